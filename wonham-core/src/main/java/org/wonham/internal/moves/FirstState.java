package org.wonham.internal.moves;

import java.util.Arrays;
import org.wonham.chain.Chain;
import org.wonham.internal.chain.structure.StationaryGradient;
import org.wonham.internal.covariate.Link;
import org.wonham.internal.covariate.Predictor;
import org.wonham.internal.covariate.Regression;
import org.wonham.internal.covariate.RegressionSums;
import org.wonham.internal.covariate.Target;
import org.wonham.internal.engine.step.Block;

/**
 * One chain's law at a sequence's first row. A stationary start is that of the matrix at the first
 * row's terms.
 */
final class FirstState {
  final RegressionSums sums;
  private final Predictor initial;
  private final OwnMoves moves;
  private final boolean followsMoves;

  FirstState(Predictor initial, OwnMoves moves) {
    this.initial = initial;
    this.moves = moves;
    sums = new RegressionSums(initial.regression());
    followsMoves =
        moves.regression.target.chain().start() == Chain.Start.STATIONARY
            && moves.predictor.uses().length > 0;
  }

  double[] law(Block block) {
    if (followsMoves) {
      return stationary(matrix(block));
    }
    Regression own = initial.regression();
    return own.effects.isEmpty()
        ? own.base
        : own.at(initial.terms(block.terms, 0), new double[moves.n]);
  }

  private double[] matrix(Block block) {
    return moves.regression.at(
        moves.predictor.terms(block.terms, 0), new double[moves.n * moves.n]);
  }

  private double[] stationary(double[] matrix) {
    return moves
        .regression
        .target
        .chain()
        .withMatrix(moves.regression.target.matrix(matrix))
        .stationary();
  }

  /** Adds a sequence, given the law of its first state. */
  void add(Block block, double[] starts) {
    int n = moves.n;
    double[] law = law(block);
    if (!followsMoves) {
      double[] slope = starts.clone();
      double[] weight = new double[n];
      Link.convert(Target.INITIAL, false, law, slope, weight, 0, n);
      sums.add(initial.terms(block.terms, 0), slope, weight);
      return;
    }
    double[] matrix = matrix(block);
    int[] cells = moves.cells;
    double[] byLog =
        StationaryGradient.of(
            Arrays.stream(cells).map(cell -> cell / n).toArray(),
            Arrays.stream(cells).map(cell -> cell % n).toArray(),
            Arrays.stream(cells).mapToDouble(cell -> matrix[cell]).toArray(),
            law,
            starts);
    double[] slope = new double[n * n];
    for (int e = 0; e < cells.length; e++) {
      slope[cells[e]] = byLog[e];
    }
    for (int at = 0; at < slope.length; at += n) {
      Link.convert(moves.regression.target.spec(), false, matrix, slope, new double[n * n], at, n);
    }
    moves.sums.add(moves.predictor.terms(block.terms, 0), slope, new double[n * n]);
  }
}
