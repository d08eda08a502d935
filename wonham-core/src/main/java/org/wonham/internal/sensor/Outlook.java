package org.wonham.internal.sensor;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.wonham.Recording;
import org.wonham.internal.covariate.Design;
import org.wonham.internal.covariate.Predictor;
import org.wonham.internal.covariate.Target;
import org.wonham.internal.engine.step.Block;
import org.wonham.internal.engine.step.Cursor;
import org.wonham.internal.transition.Dynamics;
import org.wonham.internal.transition.IdentityTransition;
import org.wonham.internal.transition.Transition;
import org.wonham.sensor.Distribution;
import org.wonham.sensor.ParameterSpec;
import org.wonham.sensor.ParameterSpec.Range;
import org.wonham.sensor.ParameterSpec.Role;
import org.wonham.sensor.ParameterSpec.Unit;
import org.wonham.sensor.ReadingColumn;
import org.wonham.sensor.Support;

/**
 * Forecasts of a model that varies. A term that is a reading yet to come is replaced, state by
 * state, by its mean given that state. That is exact where the expected reading is linear in it,
 * and any other use of such a term is refused.
 */
final class Outlook {
  private final RowLaw law;
  private final Cursor cursor;
  private final Dynamics dynamics;
  private final Block block;
  private final List<Support> supports;
  private double[] belief;

  /** For each row so far, the latest first, and each mean of it: E[mean × 1(hidden state now)]. */
  private final List<double[][]> moments = new ArrayList<>();

  Outlook(RowLaw law, Cursor cursor, double[] belief) {
    this.law = law;
    this.cursor = cursor;
    this.belief = belief;
    dynamics = law.newDynamics();
    block = new Block(1, law.width());
    supports = Means.supports(law.parameters.sensor());
  }

  void run(Recording future, BiConsumer<double[], double[]> results) {
    int n = belief.length;
    for (int row = 0; row < future.rows(); row++) {
      cursor.fillAhead(block, future, row);
      List<Design.Use> feedback = law.design().feedback(cursor.memory);
      refuseNonlinear(feedback.stream().filter(use -> use.back() <= moments.size()).toList());
      Transition move =
          block.intervals[0] == 0 && dynamics.restsInNoTime()
              ? new IdentityTransition(n)
              : dynamics.into(block, 0);
      belief = moved(move, belief);
      moments.forEach(earlier -> Arrays.setAll(earlier, k -> moved(move, earlier[k])));
      Distribution[] laws = new Distribution[n];
      double[][] means = new double[supports.size()][n];
      for (int state = 0; state < n; state++) {
        for (Design.Use use : feedback) {
          if (use.back() <= moments.size()) {
            block.terms.set(
                use,
                0,
                belief[state] > 0
                    ? moments
                            .get(use.back() - 1)[
                            firstMean(law.design().source(use, cursor.memory))][state]
                        / belief[state]
                    : 0);
          }
        }
        laws[state] = law.at(block, 0, state);
        for (int column = 0; column < law.width(); column++) {
          for (int k = firstMean(column); k < firstMean(column + 1); k++) {
            means[k][state] = law.counts(block, 0, column) ? laws[state].mean(k) : Double.NaN;
          }
        }
      }
      double[] expected = new double[means.length];
      Arrays.setAll(
          expected,
          k ->
              Means.mix(
                  supports.get(k),
                  belief,
                  state -> means[k][state],
                  state -> laws[state].variance(k)));
      results.accept(belief, expected);
      for (double[] own : means) {
        Arrays.setAll(own, state -> belief[state] > 0 ? own[state] * belief[state] : 0);
      }
      moments.add(0, means);
      moments
          .subList(
              Math.min(
                  moments.size(), feedback.stream().mapToInt(Design.Use::back).max().orElse(0)),
              moments.size())
          .clear();
    }
  }

  private int firstMean(int column) {
    return law.parameters.sensor().firstMean(column);
  }

  private static double[] moved(Transition move, double[] vector) {
    double[] out = new double[vector.length];
    move.forward(vector, 0, out, 0);
    return out;
  }

  private void refuseNonlinear(List<Design.Use> unknown) {
    List<ReadingColumn> columns = law.parameters.sensor().readingColumns();
    for (Predictor one :
        Stream.concat(law.predictors.matrices.stream(), law.predictors.sensor.stream()).toList()) {
      Target target = one.regression().target;
      ParameterSpec spec = target.spec();
      boolean onReals =
          target.isSensor() && columns.get(Math.max(0, spec.column())).support() == Support.REAL;
      boolean isLevel = spec.range() == Range.REAL && spec.unit() == Unit.READING;
      for (int t = 0; t < one.uses().length; t++) {
        Design.Use use = one.uses()[t];
        if (unknown.contains(use)
            && !(onReals
                && law.design().isPlain(use)
                && !law.parameters.sensor().namesStates()
                && (isLevel || spec.role() == Role.SPREAD))) {
          throw new IllegalArgumentException(
              "the effect of "
                  + one.regression().effects.get(t).term()
                  + " on "
                  + target.key()
                  + " needs a reading that is itself forecast, and is not linear in it; forecast at most "
                  + use.back()
                  + " step(s), or simulate");
        }
      }
    }
  }
}
