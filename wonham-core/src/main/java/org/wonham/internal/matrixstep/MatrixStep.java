package org.wonham.internal.matrixstep;

import java.util.Arrays;
import org.wonham.internal.engine.step.Block;
import org.wonham.internal.engine.step.FewStates;
import org.wonham.internal.engine.step.Posterior;
import org.wonham.internal.engine.step.Step;
import org.wonham.internal.engine.step.Trellis;
import org.wonham.internal.kernel.Kernels;
import org.wonham.internal.transition.Transition;

/**
 * A step with one matrix a row. The diagonal holds only the matrix's scale, the same for every
 * state, so that a far outlier's huge logarithm never meets the differences between states.
 */
public final class MatrixStep implements Step {
  /** Up to this size a matrix takes no more room than the rest of a trellis does. */
  private static final int MOST_KEPT = 3;

  private final int n;
  private final RowMatrices source;
  private final double[] logs;
  private final double[] entries;
  private final double[] scales;
  private final RowMatrix matrix;
  private Block block = new Block(0, 0);
  private boolean filled;

  public MatrixStep(int states, int capacity, RowMatrices source) {
    this.n = states;
    this.source = source;
    logs = new double[capacity * states * states];
    entries = new double[logs.length];
    scales = new double[capacity];
    matrix = new RowMatrix(states, logs, entries);
  }

  @Override
  public void load(Block next) {
    block = next;
    filled = false;
  }

  private void fill() {
    if (!filled) {
      int length = block.count * n * n;
      source.fill(block, logs, scales);
      Kernels.get().exp(logs, 0, 0, entries, 0, length);
      filled = true;
    }
  }

  @Override
  public int forward(int from, Trellis trellis) {
    fill();
    if (from == 0 && n <= MOST_KEPT) {
      int length = block.count * n * n;
      trellis.matrices =
          trellis.matrices.length < length ? new double[entries.length] : trellis.matrices;
      System.arraycopy(entries, 0, trellis.matrices, 0, length);
    }
    int stop =
        switch (n) {
          case 2 -> forwardTwo(from, trellis);
          case 3 -> forwardThree(from, trellis);
          default -> forwardAny(from, trellis);
        };
    System.arraycopy(scales, from, trellis.logScales, from, stop - from);
    return stop;
  }

  private int forwardAny(int from, Trellis trellis) {
    Kernels kernels = Kernels.get();
    for (int r = from; r < block.count; r++) {
      int at = r * n;
      kernels.product(trellis.beliefs, at, entries, at * n, n, n, trellis.predictions, at);
      if (!trellis.normalise(r)) {
        return r;
      }
    }
    return block.count;
  }

  // The two smallest sizes keep the belief in registers.

  private int forwardTwo(int from, Trellis trellis) {
    double[] k = entries;
    double[] beliefs = trellis.beliefs;
    double b0 = beliefs[2 * from];
    double b1 = beliefs[2 * from + 1];
    for (int r = from; r < block.count; r++) {
      double p0 = b0 * k[4 * r] + b1 * k[4 * r + 2];
      double p1 = b0 * k[4 * r + 1] + b1 * k[4 * r + 3];
      double evidence = p0 + p1;
      if (!(evidence >= Trellis.LEAST_EVIDENCE && isSafe(p0) && isSafe(p1))) {
        return r;
      }
      b0 = p0 / evidence;
      b1 = p1 / evidence;
      trellis.predictions[2 * r] = p0;
      trellis.predictions[2 * r + 1] = p1;
      beliefs[2 * r + 2] = b0;
      beliefs[2 * r + 3] = b1;
      trellis.evidence[r] = evidence;
    }
    return block.count;
  }

  private int forwardThree(int from, Trellis trellis) {
    double[] k = entries;
    double[] beliefs = trellis.beliefs;
    double b0 = beliefs[3 * from];
    double b1 = beliefs[3 * from + 1];
    double b2 = beliefs[3 * from + 2];
    for (int r = from; r < block.count; r++) {
      double p0 = b0 * k[9 * r] + b1 * k[9 * r + 3] + b2 * k[9 * r + 6];
      double p1 = b0 * k[9 * r + 1] + b1 * k[9 * r + 4] + b2 * k[9 * r + 7];
      double p2 = b0 * k[9 * r + 2] + b1 * k[9 * r + 5] + b2 * k[9 * r + 8];
      double evidence = p0 + p1 + p2;
      if (!(evidence >= Trellis.LEAST_EVIDENCE && isSafe(p0) && isSafe(p1) && isSafe(p2))) {
        return r;
      }
      double inverse = 1 / evidence;
      b0 = p0 * inverse;
      b1 = p1 * inverse;
      b2 = p2 * inverse;
      trellis.predictions[3 * r] = p0;
      trellis.predictions[3 * r + 1] = p1;
      trellis.predictions[3 * r + 2] = p2;
      beliefs[3 * r + 3] = b0;
      beliefs[3 * r + 4] = b1;
      beliefs[3 * r + 5] = b2;
      trellis.evidence[r] = evidence;
    }
    return block.count;
  }

  private static boolean isSafe(double prediction) {
    return prediction >= Trellis.LEAST_PREDICTION;
  }

  @Override
  public boolean backward(int count, Trellis trellis, Posterior posterior) {
    for (int r = 0; r < count; r++) {
      if (trellis.extended[r]) {
        return false;
      }
    }
    double[] k = entriesFor(trellis);
    for (int r = count - 1; r >= 0; r--) {
      // A constant size lets the compiler unroll the loops.
      switch (n) {
        case 2 -> FewStates.backward(k, 4 * r, 2, 2 * r, trellis, posterior);
        case 3 -> FewStates.backward(k, 9 * r, 3, 3 * r, trellis, posterior);
        default -> FewStates.backward(k, n * n * r, n, n * r, trellis, posterior);
      }
    }
    return true;
  }

  private double[] entriesFor(Trellis trellis) {
    if (n <= MOST_KEPT) {
      return trellis.matrices;
    }
    fill();
    return entries;
  }

  @Override
  public Transition matrix(int row) {
    fill();
    return matrix.at(row);
  }

  @Override
  public void logLikelihoods(int row, double[] out) {
    fill();
    Arrays.fill(out, 0, n, scales[row]);
  }

  /** Writes the posterior probability of each pair of states, before and after a row. */
  public void pairs(int row, Trellis trellis, double[] ratios, double[] out) {
    int at = row * n;
    if (trellis.extended[row]) {
      fill();
      for (int e = 0; e < n * n; e++) {
        out[e] = Math.exp(trellis.logBeliefs[at + e / n] + logs[at * n + e] + ratios[at + e % n]);
      }
      return;
    }
    double[] k = entriesFor(trellis);
    switch (n) {
      case 2 -> scaledPairs(2, k, at, trellis.beliefs, ratios, out);
      case 3 -> scaledPairs(3, k, at, trellis.beliefs, ratios, out);
      default -> scaledPairs(n, k, at, trellis.beliefs, ratios, out);
    }
  }

  private static void scaledPairs(
      int size, double[] k, int at, double[] beliefs, double[] ratios, double[] out) {
    for (int i = 0; i < size; i++) {
      for (int j = 0; j < size; j++) {
        out[i * size + j] = beliefs[at + i] * k[(at + i) * size + j] * ratios[at + j];
      }
    }
  }
}
