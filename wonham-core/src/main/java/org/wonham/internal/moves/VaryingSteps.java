package org.wonham.internal.moves;

import java.util.Arrays;
import org.wonham.internal.covariate.Predictor;
import org.wonham.internal.engine.step.Block;
import org.wonham.internal.kernel.Kernels;
import org.wonham.internal.kernel.Vectors;

/** Transition probabilities whose log-odds are linear in some terms, a block of rows at a time. */
final class VaryingSteps extends OwnMoves {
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
      for (end = first; end < cells.length && cells[end] / n == cells[first] / n; end++) {
        logOdds(block, cells[end], entries[end]);
      }
      normalise(first, end, count);
    }
  }

  private void logOdds(Block block, int cell, double[] out) {
    Arrays.fill(out, 0, block.count, logBase[cell]);
    for (int t = 0; t < terms.length; t++) {
      double coefficient = regression.coefficients[t][cell];
      double centre = regression.centres[t];
      double[] values = block.terms.array(predictor.uses()[t]);
      int at = block.terms.offset(predictor.uses()[t]);
      for (int r = 0, count = coefficient == 0 ? 0 : block.count; r < count; r++) {
        double x = values[at + r] - centre;
        out[r] += Double.isNaN(x) ? 0 : coefficient * x;
      }
    }
  }

  /** Turns the log-odds of one state's moves into probabilities. */
  private void normalise(int first, int end, int count) {
    Kernels kernels = Kernels.get();
    double[] sum = shared;
    Arrays.fill(sum, 0, count, Double.POSITIVE_INFINITY);
    for (int e = first; e < end; e++) {
      double[] own = entries[e];
      for (int r = 0; r < count; r++) {
        sum[r] = Math.min(sum[r], -own[r]);
      }
    }
    for (int e = first; e < end; e++) {
      kernels.add(entries[e], 0, sum, 0, 0, entries[e], 0, count);
      kernels.exp(entries[e], 0, 0, entries[e], 0, count);
    }
    System.arraycopy(entries[first], 0, sum, 0, count);
    for (int e = first + 1; e < end; e++) {
      kernels.add(entries[e], 0, sum, 0, 0, sum, 0, count);
    }
    for (int e = first; e < end; e++) {
      kernels.divide(entries[e], 0, sum, 0, entries[e], 0, count);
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
