package org.wonham.internal.moves;

import java.util.stream.IntStream;
import org.wonham.internal.covariate.Predictor;
import org.wonham.internal.covariate.Regression;
import org.wonham.internal.covariate.RegressionSums;
import org.wonham.internal.engine.step.Block;

/** One chain's moves into each row, and what the rows say about them. One thread's workspace. */
abstract class OwnMoves {
  final Predictor predictor;
  final Regression regression;
  final RegressionSums sums;
  final int n;

  /** The places, from × n + to, of the entries that are not always zero. */
  final int[] cells;

  OwnMoves(Predictor predictor) {
    this.predictor = predictor;
    regression = predictor.regression();
    sums = new RegressionSums(regression);
    n = regression.target.rows();
    cells = IntStream.range(0, n * n).filter(cell -> regression.base[cell] > 0).toArray();
  }

  /** Takes the numbers of one copy of a chain, for so many joint states. */
  OwnMoves(OwnMoves one, int states) {
    predictor = one.predictor;
    regression = one.regression;
    sums = one.sums;
    cells = one.cells;
    n = states;
  }

  /** Returns the law of the chain's state, given that of each of its copies. */
  double[] jointLaw(double[] law) {
    return law;
  }

  /** Returns the expected copies in each state, given the law of the chain's. */
  double[] byCopy(double[] law) {
    return law;
  }

  /** Returns the rates into a row, with no diagonal, valid until the next call. */
  double[] rates(Block block, int row) {
    throw new UnsupportedOperationException("a chain in discrete time has no rates");
  }

  /** Does what the rows of a new block share. */
  void open(Block block) {}

  /** Writes the matrix into a row that is not a sequence's first. */
  abstract void write(Block block, int row, double[] out);

  /** Corrects the logarithms of that matrix where its entries have underflowed. */
  abstract void mend(Block block, int row, double[] logs);

  /** Adds a row, given the probability of each pair of states before it and at it. */
  abstract void add(Block block, int row, double[] pairs);

  /** Adds to the sums whatever has been kept back. */
  void finish() {}
}
