package org.wonham.internal.stretch;

import static org.wonham.internal.kernel.Kernels.STRANDS;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.wonham.Recording;
import org.wonham.internal.engine.step.PointwiseSensor;
import org.wonham.internal.kernel.Elementary;
import org.wonham.internal.kernel.Kernels;
import org.wonham.internal.kernel.OuterProducts;
import org.wonham.internal.kernel.Vectors;
import org.wonham.internal.transition.DenseMatrices;

/**
 * Two lanes, for a recording too short to cut and a large, full matrix: the filter from the first
 * row, and the likelihood of later rows from the last. One reading of the matrix moves both. The
 * two meet in the middle, and to smooth they go on past each other.
 */
final class BothEnds {
  /** The rows whose moves are counted in one product of matrices. */
  private static final int BATCH = 128;

  private static final double[] NONE = {};

  private final Recording recording;
  private final int n;
  private final End behind;
  private final End ahead;

  private final DenseMatrices matrix;
  private final double[] packed;

  private final double[] belief;
  private final double[] prediction;

  /** The likelihood of the rows after one, by the state there; and of those from it on. */
  private final double[] later;

  private final double[] onward;
  private final double[] strands;

  /** Where moves are counted: each row's filtered belief, onward likelihood, and their scale. */
  private double[] beliefs = NONE;

  private double[] onwards = NONE;
  private double[] scales = NONE;

  BothEnds(PointwiseSensor sensor, Recording recording, DenseMatrices matrix) {
    behind = new End(sensor, recording);
    ahead = new End(sensor, recording);
    this.recording = recording;
    n = matrix.size();
    this.matrix = matrix;
    packed = matrix.interleaved();
    int size = (n + STRANDS - 1) & -STRANDS;
    belief = new double[size];
    prediction = Arrays.copyOf(sensor.chain().initial(), size);
    later = new double[size];
    Arrays.fill(later, 0, n, 1);
    onward = new double[size];
    strands = new double[size * STRANDS];
  }

  /**
   * Returns the log-likelihood, or null if the row-by-row algorithm must take the job.
   *
   * @param table gets the smoothed beliefs, unless it is empty
   */
  double @Nullable [] run(double[] table) {
    int last = recording.rows() - 1;
    for (int early = 0, late = last; early <= last; early++, late--) {
      if (!behind.weigh(early, prediction, belief)) {
        return null;
      }
      if (table.length > 0) {
        combine(table, early, belief, early > late);
        combine(table, late, later, early >= late);
      } else if (early + 1 >= late) {
        // The middle row is one more of the filter's, or has one last move into it.
        return meet(early < late ? late : -1);
      }
      if (!ahead.weigh(late, later, onward)) {
        return null;
      }
      if (beliefs.length > 0) {
        System.arraycopy(belief, 0, beliefs, early * n, n);
        System.arraycopy(onward, 0, onwards, late * n, n);
      }
      move(early % 2 == 0);
    }
    return ifFinite(behind.logEvidence());
  }

  /** The same, and adds the recording to a tally unless it returns null. */
  double @Nullable [] count(Tally tally) {
    int rows = recording.rows();
    if (3L * Double.BYTES * rows * n > Math.min(1L << 32, Runtime.getRuntime().maxMemory() / 8)) {
      return null;
    }
    double[] table = new double[rows * n];
    beliefs = new double[table.length];
    onwards = new double[table.length];
    scales = new double[rows];
    double[] logLikelihood = run(table);
    if (logLikelihood == null) {
      return null;
    }
    Kernels kernels = Kernels.get();
    double[] readings = new double[BATCH * recording.width()];
    double[] byState = new double[BATCH * n];
    OuterProducts products = new OuterProducts(n, BATCH);
    double[] pairs = new double[n * n];
    for (int from = 0; from < rows; from += BATCH) {
      int count = Math.min(BATCH, rows - from);
      recording.copyReadings(from, count, readings);
      Vectors.transpose(table, from * n, count, n, byState, 0, count);
      tally.addReadings(readings, count, byState, 0, count);
      int moves = Math.min(count, rows - 1 - from);
      for (int row = from; row < from + moves; row++) {
        kernels.scale(beliefs, row * n, scales[row], n);
      }
      products.add(beliefs, from * n, onwards, (from + 1) * n, moves, pairs);
    }
    for (int i = 0; i < n; i++) {
      tally.addStarts(i, table[i]);
    }
    kernels.multiply(pairs, 0, matrix.entries(), 0, pairs, 0, n * n);
    tally.addMoves(pairs);
    return logLikelihood;
  }

  private double @Nullable [] meet(int rowLeft) {
    if (rowLeft >= 0) {
      if (!ahead.weigh(rowLeft, later, onward)) {
        return null;
      }
      move(true);
    }
    Kernels.get().multiply(belief, 0, later, 0, onward, 0, n);
    double overlap = Elementary.log(Kernels.get().sum(onward, 0, n));
    return ifFinite(behind.logEvidence() + ahead.logEvidence() + overlap);
  }

  private static double @Nullable [] ifFinite(double logLikelihood) {
    return Double.isFinite(logLikelihood) ? new double[] {logLikelihood} : null;
  }

  /** Reads the matrix up and down in turn, so that each pass starts on what is in the cache. */
  private void move(boolean up) {
    Kernels.get().bothWays(belief, packed, onward, up, prediction, later, strands);
  }

  /** The first end to reach a row leaves its factor there, and the second completes it. */
  private void combine(double[] table, int row, double[] factor, boolean isSecond) {
    Kernels kernels = Kernels.get();
    if (isSecond) {
      kernels.multiply(table, row * n, factor, 0, table, row * n, n);
      double scale = 1 / kernels.sum(table, row * n, n);
      kernels.scale(table, row * n, scale, n);
      if (scales.length > 0) {
        scales[row] = scale;
      }
    } else {
      System.arraycopy(factor, 0, table, row * n, n);
    }
  }
}
