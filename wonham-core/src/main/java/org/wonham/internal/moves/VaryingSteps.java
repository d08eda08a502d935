package org.wonham.internal.moves;

import java.util.Arrays;
import org.wonham.internal.covariate.Predictor;
import org.wonham.internal.engine.step.Block;
import org.wonham.internal.kernel.Kernels;
import org.wonham.internal.kernel.Vectors;

/** Transition probabilities whose log-odds are linear in some terms, a block of rows at a time. */
final class VaryingSteps extends OwnMoves {
  /** Log-odds are cut off at this, so that their exponentials can be added. */
  private static final double EXTREME = 600;

  private final double[] logBase;
  private final double[] slope;
  private final double[] weight;
  private final double[] terms;

  /** By cell, and then by row. */
  private double[][] entries = {};

  private double[] shared = {};

  VaryingSteps(Predictor predictor) {
    super(predictor);
    logBase = Arrays.stream(regression.base).map(Math::log).toArray();
    slope = new double[n * n];
    weight = new double[n * n];
    terms = new double[predictor.uses().length];
  }

  @Override
  void open(Block block) {
    int count = block.count;
    if (shared.length < count) {
      shared = new double[block.times.length];
      entries = new double[cells.length][shared.length];
    }
    for (int first = 0, end; first < cells.length; first = end) {
      for (end = first + 1; end < cells.length && cells[end] / n == cells[first] / n; end++) {
        odds(block, cells[end], cells[first], entries[end]);
      }
      normalise(block, first, end);
    }
  }

  /** Writes a move's odds against another from the same state. */
  private void odds(Block block, int cell, int against, double[] out) {
    int count = block.count;
    Arrays.fill(out, 0, count, logBase[cell] - logBase[against]);
    for (int t = 0; t < terms.length; t++) {
      double coefficient = regression.coefficients[t][cell] - regression.coefficients[t][against];
      double centre = regression.centres[t];
      // With one index for both arrays, the compiler turns the loop into vector code.
      System.arraycopy(
          block.terms.array(predictor.uses()[t]),
          block.terms.offset(predictor.uses()[t]),
          shared,
          0,
          count);
      double[] values = shared;
      for (int r = 0; r < count; r++) {
        out[r] += coefficient * (values[r] - centre);
      }
    }
    Kernels kernels = Kernels.get();
    if (Double.isNaN(kernels.sum(out, 0, count)) || kernels.max(out, 0, count) > EXTREME) {
      for (int r = 0; r < count; r++) {
        out[r] = out[r] < EXTREME ? out[r] : EXTREME;
      }
    }
    kernels.exp(out, 0, 0, out, 0, count);
  }

  /** Turns the odds of one state's moves into probabilities. */
  private void normalise(Block block, int first, int end) {
    Kernels kernels = Kernels.get();
    int count = block.count;
    double[] share = entries[first];
    Arrays.fill(share, 0, count, 1);
    Arrays.fill(shared, 0, count, 1);
    for (int e = first + 1; e < end; e++) {
      kernels.add(entries[e], 0, shared, 0, 0, shared, 0, count);
    }
    kernels.divide(share, 0, shared, 0, share, 0, count);
    for (int e = first + 1; e < end; e++) {
      kernels.multiply(entries[e], 0, share, 0, entries[e], 0, count);
    }
    // Rows with extreme odds, or with a term that has no value, are done again with more care.
    double least = Math.exp(1 - EXTREME);
    for (int r = kernels.min(share, 0, count) < least ? 0 : count; r < count; r++) {
      if (share[r] < least) {
        double[] matrix = regression.at(predictor.terms(block.terms, r), new double[n * n]);
        for (int e = first; e < end; e++) {
          entries[e][r] = matrix[cells[e]];
        }
      }
    }
  }

  @Override
  void write(Block block, int row, double[] out) {
    if (cells.length < out.length) {
      Arrays.fill(out, 0);
    }
    for (int e = 0; e < cells.length; e++) {
      out[cells[e]] = entries[e][row];
    }
  }

  @Override
  void mend(Block block, int row, double[] logs) {
    predictor.terms(block.terms, row, terms, 0);
    for (int e = 0; e < cells.length; e++) {
      if (entries[e][row] < 1e-250) {
        int cell = cells[e];
        int likeliest = cell / n * n + Vectors.argMax(logs, cell / n * n, n);
        logs[cell] = logs[likeliest] + logBase[cell] - logBase[likeliest];
        for (int t = 0; t < terms.length; t++) {
          logs[cell] +=
              (regression.coefficients[t][cell] - regression.coefficients[t][likeliest])
                  * (terms[t] - regression.centres[t]);
        }
      }
    }
  }

  @Override
  void add(Block block, int row, double[] pairs) {
    double leaving = 0;
    for (int e = 0, from = -1; e < cells.length; e++) {
      int cell = cells[e];
      if (cell >= (from + 1) * n) {
        from = cell / n;
        leaving = 0;
        for (int k = from * n; k < (from + 1) * n; k++) {
          leaving += pairs[k];
        }
      }
      weight[cell] = leaving * entries[e][row];
      slope[cell] = pairs[cell] - weight[cell];
    }
    predictor.terms(block.terms, row, terms, 0);
    sums.add(terms, slope, weight);
  }
}
