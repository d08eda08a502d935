package org.wonham.internal.fit.online;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.chain.Chain;
import org.wonham.internal.engine.step.BoundSensor;
import org.wonham.internal.fit.parameters.Layout;
import org.wonham.internal.fit.statistics.Expectation;
import org.wonham.internal.fit.statistics.Totals;
import org.wonham.internal.sensor.SensorLaw;

/**
 * The fit's pass over some pieces of sequences, given their leads: the totals of each piece less
 * those of its lead. So lags, correlated noise and running integrals carry over from block to
 * block, with no code for each.
 */
final class BlockPass implements Function<Model, double[]> {
  final List<Recording> recordings;
  final int rows;

  private final List<Piece> pieces;

  /** The pieces that open their sequences and their leads; and then the other pieces and theirs. */
  private final List<@Nullable Expectation> passes = new ArrayList<>();

  BlockPass(List<Piece> pieces) {
    this.pieces = pieces;
    recordings = pieces.stream().map(Piece::rows).toList();
    rows = pieces.stream().mapToInt(Piece::fresh).sum();
    for (boolean opens : new boolean[] {true, false}) {
      List<Piece> own = pieces.stream().filter(piece -> piece.opens() == opens).toList();
      add(own.stream().map(Piece::rows).toList());
      add(
          own.stream()
              .filter(piece -> piece.lead() > 0)
              .map(piece -> piece.first(0).rows())
              .toList());
    }
  }

  private void add(List<Recording> group) {
    passes.add(group.isEmpty() ? null : new Expectation(group));
  }

  /** Returns the pass over at most so many of the rows. */
  BlockPass first(int count) {
    List<Piece> some = new ArrayList<>();
    for (int k = 0, left = count; k < pieces.size() && left > 0; left -= pieces.get(k++).fresh()) {
      some.add(pieces.get(k).first(left));
    }
    return count >= rows ? this : new BlockPass(some);
  }

  @Override
  public double[] apply(Model model) {
    return apply(model, SensorLaw.of(model));
  }

  /** Takes the model as it is bound already, with whatever tables that has built. */
  double[] apply(Model model, BoundSensor bound) {
    Layout layout = new Layout(model);
    double[] opening = given(layout, bound, passes.get(0), passes.get(1));
    if (passes.get(2) == null) {
      return opening;
    }
    Model later = midway(layout);
    double[] rest =
        later.equals(model)
            ? given(layout, bound, passes.get(2), passes.get(3))
            : Totals.withoutStarts(
                layout,
                given(new Layout(later), SensorLaw.of(later), passes.get(2), passes.get(3)));
    return Expectation.sum(opening, rest);
  }

  private static double[] given(
      Layout layout, BoundSensor bound, @Nullable Expectation whole, @Nullable Expectation leads) {
    double[] totals = whole == null ? Totals.none(layout) : whole.apply(layout, bound);
    return leads == null ? totals : Totals.less(layout, totals, leads.apply(layout, bound));
  }

  /**
   * An initial law that was given says nothing of the middle of a sequence, and may rule it out.
   */
  private static Model midway(Layout layout) {
    double[] numbers = layout.numbers();
    boolean any = false;
    for (int f = 0; f < layout.factors.size(); f++) {
      Chain chain = layout.factors.get(f);
      if (chain.start() == Chain.Start.GIVEN) {
        double[] law =
            (chain.isIrreducible() ? chain.withStationaryInitial() : chain.withUniformInitial())
                .initial();
        System.arraycopy(law, 0, numbers, layout.initial(f).offset(), law.length);
        any = true;
      }
    }
    return any ? layout.build(numbers) : layout.model;
  }
}
