package org.wonham.internal.stretch;

import static org.wonham.internal.kernel.Kernels.STRANDS;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.wonham.InvalidReadingException;
import org.wonham.Recording;
import org.wonham.internal.engine.step.Block;
import org.wonham.internal.engine.step.PointwiseSensor;
import org.wonham.internal.engine.step.Trellis;
import org.wonham.internal.kernel.Elementary;
import org.wonham.internal.kernel.Kernels;
import org.wonham.internal.kernel.Products;
import org.wonham.internal.kernel.Vectors;
import org.wonham.internal.transition.DenseMatrices;

/**
 * Two lanes, for a recording too short to cut and a full matrix too large for the cache: the filter
 * from the first row, and the likelihood of later rows from the last. One reading of the matrix
 * moves both. The two meet in the middle, and to smooth they go on past each other.
 */
final class BothEnds {
  /** The rows whose moves are counted in one product of matrices. */
  private static final int BATCH = 128;

  private static final double[] NONE = {};

  private final PointwiseSensor law;
  private final Recording recording;
  private final int n;
  private final Block block;

  private final DenseMatrices matrix;
  private final double[] packed;

  private final double[] belief;
  private final double[] prediction;

  /** The likelihood of the rows after one, by the state there; and of those from it on. */
  private final double[] later;

  private final double[] onward;
  private final double[] strands;
  private final double[] likelihoods;

  /** Where moves are counted: each row's filtered belief, onward likelihood, and their scale. */
  private double[] beliefs = NONE;

  private double[] onwards = NONE;
  private double[] scales = NONE;

  BothEnds(PointwiseSensor sensor, Recording recording, DenseMatrices matrix) {
    law = sensor.workspace();
    this.recording = recording;
    n = matrix.size();
    block = new Block(1, law.width());
    this.matrix = matrix;
    packed = matrix.interleaved();
    int size = (n + STRANDS - 1) & -STRANDS;
    belief = new double[size];
    prediction = Arrays.copyOf(law.chain().initial(), size);
    later = new double[size];
    Arrays.fill(later, 0, n, 1);
    onward = new double[size];
    strands = new double[size * STRANDS];
    likelihoods = new double[n];
  }

  /**
   * Returns the log-likelihood, or null if the row-by-row algorithm must take the job.
   *
   * @param table gets the smoothed beliefs, unless it is empty
   */
  double @Nullable [] run(double[] table) {
    int last = recording.rows() - 1;
    double behind = 0;
    double ahead = 0;
    for (int early = 0, late = last; early <= last; early++, late--) {
      behind += weigh(early, prediction, belief);
      if (table.length > 0) {
        combine(table, early, belief, early > late);
        combine(table, late, later, early >= late);
      } else if (early + 1 >= late) {
        // The middle row is one more of the filter's, or has one last move into it.
        return meet(behind + ahead, early < late ? late : -1);
      }
      ahead += weigh(late, later, onward);
      if (!Double.isFinite(behind + ahead)) {
        return null;
      }
      if (beliefs.length > 0) {
        System.arraycopy(belief, 0, beliefs, early * n, n);
        System.arraycopy(onward, 0, onwards, late * n, n);
      }
      move(early % 2 == 0);
    }
    return new double[] {behind};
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
    double[] readings = new double[BATCH * law.width()];
    double[] byState = new double[BATCH * n];
    double[] product = new double[n * n];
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
      if (moves > 0) {
        Vectors.transpose(beliefs, from * n, moves, n, byState, 0, moves);
        Products.get().multiply(n, moves, n, byState, 0, onwards, (from + 1) * n, product, 0);
        kernels.add(pairs, 0, product, 0, 0, pairs, 0, n * n);
      }
    }
    for (int i = 0; i < n; i++) {
      tally.addStarts(i, table[i]);
    }
    kernels.multiply(pairs, 0, matrix.entries(), 0, pairs, 0, n * n);
    tally.addMoves(pairs);
    return logLikelihood;
  }

  private double @Nullable [] meet(double logs, int rowLeft) {
    double total = logs;
    if (rowLeft >= 0) {
      total += weigh(rowLeft, later, onward);
      move(true);
    }
    Kernels.get().multiply(belief, 0, later, 0, onward, 0, n);
    total += Elementary.log(Kernels.get().sum(onward, 0, n));
    return Double.isFinite(total) ? new double[] {total} : null;
  }

  /**
   * Multiplies by a row's likelihoods and normalises. Returns the logarithm of what was taken out,
   * or NaN if the row is invalid or out of range.
   */
  private double weigh(int row, double[] in, double[] out) {
    Kernels kernels = Kernels.get();
    block.count = 1;
    recording.copyReadings(row, 1, block.readings);
    try {
      law.logDensities(block, likelihoods, n, 1);
    } catch (InvalidReadingException outOfOrder) {
      return Double.NaN;
    }
    double peak = Math.max(kernels.max(likelihoods, 0, n), -Double.MAX_VALUE);
    kernels.exp(likelihoods, 0, -peak, likelihoods, 0, n);
    kernels.multiply(in, 0, likelihoods, 0, out, 0, n);
    double evidence = kernels.sum(out, 0, n);
    kernels.scale(out, 0, 1 / evidence, n);
    return evidence >= Trellis.LEAST_EVIDENCE ? peak + Elementary.log(evidence) : Double.NaN;
  }

  /** Reads the matrix up and down in turn, so that each pass starts on what is in the cache. */
  private void move(boolean up) {
    Kernels kernels = Kernels.get();
    Arrays.fill(prediction, 0);
    for (int k = 0; k < belief.length; k += 4) {
      kernels.bothWays(belief, packed, onward, up ? k : belief.length - 4 - k, prediction, strands);
    }
    for (int i = 0, at = 0; i < n; i++, at += STRANDS) {
      double near = (strands[at] + strands[at + 1]) + (strands[at + 2] + strands[at + 3]);
      later[i] = near + ((strands[at + 4] + strands[at + 5]) + (strands[at + 6] + strands[at + 7]));
    }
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
