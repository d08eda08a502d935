package org.wonham.internal.fit.statistics;

import java.util.Arrays;
import java.util.List;
import org.wonham.Recording;
import org.wonham.chain.Chain;
import org.wonham.internal.engine.pass.Smoother;
import org.wonham.internal.engine.step.Block;
import org.wonham.internal.engine.step.BoundSensor;
import org.wonham.internal.engine.step.Posterior;
import org.wonham.internal.engine.step.Step;
import org.wonham.internal.engine.step.Trellis;
import org.wonham.internal.fit.parameters.Layout;
import org.wonham.internal.fit.parameters.Section;
import org.wonham.internal.fit.parameters.Sparsity;
import org.wonham.internal.matrixstep.Derivatives;
import org.wonham.internal.matrixstep.StepGradient;
import org.wonham.internal.sensor.RowScore;

/**
 * The pass for a sensor whose reading depends on more than one instant, so that its step is a full
 * matrix. The slopes are exact. The weights, which only scale steps, are approximate.
 */
final class MatrixCollector implements Expectation.Collector, Posterior.Visitor {
  private final Layout layout;
  private final Totals totals;
  private final int n;
  private final Smoother smoother;
  private final StepGradient gradient;

  /** About the time spent in each state. */
  private final double[] time;

  MatrixCollector(Layout layout, BoundSensor sensor, Totals totals) {
    this.layout = layout;
    this.totals = totals;
    gradient = ((StepGradient.Source) sensor).newGradient();
    n = layout.states;
    smoother = new Smoother(sensor);
    time = new double[n];
  }

  @Override
  public double add(Recording recording) {
    return smoother.visit(recording, this);
  }

  @Override
  public void visit(Block block, Step step, Trellis trellis, Posterior posterior) {
    gradient.visit(block, step, trellis, posterior);
    for (int row = 0; row < block.count; row++) {
      double read = gradient.observes(block.readings[row]) ? 1 : 0;
      for (int state = 0; state < n; state++) {
        double probability = posterior.smoothed[(row + 1) * n + state];
        totals.occupancy[state] += read * probability;
        time[state] += block.intervals[row] * probability;
      }
    }
  }

  @Override
  public void finish() {
    Derivatives derivatives = gradient.finish();
    totals.addStarts(layout, derivatives.initial());
    for (int f = 0; f < layout.factors.size(); f++) {
      addChain(f, derivatives.matrix());
    }
    List<Section> sensor = layout.sections.stream().filter(Section::isSensor).toList();
    for (int state = 0; state < n; state++) {
      double[] score = new double[layout.parameters.size()];
      for (int p = 0, at = 0; p < sensor.size(); p++) {
        Section section = sensor.get(p);
        for (int k = state * section.width(); k < (state + 1) * section.width(); k++) {
          double link = RowScore.isByLogarithm(section.range()) ? layout.contents(section)[k] : 1;
          score[at++] = link * derivatives.sensor()[p][k];
        }
      }
      double[] information = gradient.information(state, totals.occupancy[state], time[state]);
      totals.addSensor(layout, state, score, Arrays.copyOf(information, score.length));
    }
  }

  /** Turns derivatives by the joint matrix into slopes by the logarithms of one chain's entries. */
  private void addChain(int factor, double[] joint) {
    Chain chain = layout.model.chain();
    Sparsity sparsity = layout.sparsities.get(factor);
    int size = sparsity.states;
    int stride = layout.stride(factor);
    double[][] transitions = sparsity.continuous ? new double[0][] : chain.transitionsOver(1);
    double[] sums = new double[size * size];
    for (int from = 0; from < n; from++) {
      int i = from / stride % size;
      for (int to = 0; to < n; to++) {
        int j = to / stride % size;
        if (sparsity.continuous) {
          // Independent chains never jump together.
          sums[i * size + j] += to - from == (j - i) * stride ? joint[from * n + to] : 0;
        } else if (transitions[from][to] > 0) {
          sums[i * size + j] += transitions[from][to] * joint[from * n + to];
        }
      }
    }
    double[] exposure = layout.marginal(time, factor);
    int at = layout.matrix(factor).offset();
    for (int k = 0; k < sparsity.size(); k++) {
      double sum = sums[sparsity.from[k] * size + sparsity.to[k]];
      totals.slope[at + k] += sparsity.continuous ? sparsity.values[k] * sum : sum;
      totals.weight[at + k] += exposure[sparsity.from[k]];
    }
  }
}
