package org.wonham.internal.kernel;

import static org.wonham.internal.kernel.Kernels.STRANDS;

import java.util.Arrays;

/**
 * A block of rows from each of {@link #WAYS} stretches of a sequence at once. These are the scalar
 * twins, which the vector forms override.
 *
 * <p>An array is stored by state, then by step, then by stretch. Likelihoods have {@code count}
 * entries a state. Beliefs, scores and ratios have one step more, so that {@code at} is the belief
 * before a row and {@code at + WAYS} the one after. None is normalised.
 */
public class StretchKernels {
  static final StretchKernels SCALAR = new StretchKernels();

  public static final int WAYS = 32;

  /** A choice of predecessor for each state is packed into a long, at this many bits each. */
  public static final int CHOICE_BITS = 4;

  public static final long CHOICE_MASK = (1 << CHOICE_BITS) - 1;

  /**
   * out[k] = 2^(−depth − ((readings[k] − mean) · inverseWidth)²), or 1 where the reading is NaN.
   */
  public void bell(
      double[] readings,
      int count,
      double mean,
      double inverseWidth,
      double depth,
      double[] out,
      int at) {
    for (int k = 0; k < count; k++) {
      double z = (readings[k] - mean) * inverseWidth;
      out[at + k] = Double.isNaN(z) ? 1 : Elementary.exp2(-Fused.add(z, z, depth));
    }
  }

  /** Takes from each row's log densities the greatest of them, which becomes the row's peak. */
  public void relate(double[] logs, int n, int count, double[] peaks) {
    System.arraycopy(logs, 0, peaks, 0, count);
    for (int i = 1; i < n; i++) {
      for (int k = 0; k < count; k++) {
        peaks[k] = Math.max(peaks[k], logs[i * count + k]);
      }
    }
    for (int i = 0; i < n; i++) {
      for (int k = 0; k < count; k++) {
        logs[i * count + k] -= peaks[k];
      }
    }
  }

  /** Sets each stretch's total to the sum over the states of one step, which are a stride apart. */
  public void total(double[] x, int at, int stride, int n, double[] totals) {
    System.arraycopy(x, at, totals, 0, WAYS);
    for (int i = 1; i < n; i++) {
      for (int way = 0; way < WAYS; way++) {
        totals[way] += x[at + i * stride + way];
      }
    }
  }

  /** Multiplies the states of one step by the inverse of their stretch's total. */
  public void normalise(double[] x, int at, int stride, int n, double[] totals) {
    for (int way = 0; way < WAYS; way++) {
      double inverse = 1 / totals[way];
      for (int i = 0; i < n; i++) {
        x[at + i * stride + way] *= inverse;
      }
    }
  }

  /** Sets next[j] = likelihood[j] Σ m[j, i] belief[i]. */
  public void forward(
      double[] m, int n, int count, int at, double[] likelihoods, double[] beliefs) {
    int stride = count + WAYS;
    for (int j = 0; j < n; j++) {
      for (int k = at; k < at + WAYS; k++) {
        beliefs[j * stride + k + WAYS] =
            dot(m, j * n, beliefs, k, stride, n) * likelihoods[j * count + k];
      }
    }
  }

  /**
   * With pull[i] = Σ m[i, j] ratio[j] from the next row, sets this row's ratio[i] = pull[i]
   * likelihood[i], and smoothed[i] = pull[i] times the belief after the row; those go to an index,
   * with the states some way apart.
   */
  public void backward(
      double[] m,
      int n,
      int count,
      int at,
      double[] likelihoods,
      double[] beliefs,
      double[] ratios,
      double[] smoothed,
      int to,
      int apart) {
    int stride = count + WAYS;
    for (int i = 0; i < n; i++) {
      for (int k = at; k < at + WAYS; k++) {
        double pull = dot(m, i * n, ratios, k + WAYS, stride, n);
        ratios[i * stride + k] = pull * likelihoods[i * count + k];
        smoothed[to + i * apart + k - at] = pull * beliefs[i * stride + k + WAYS];
      }
    }
  }

  private static double dot(double[] m, int mAt, double[] x, int xAt, int stride, int n) {
    double sum = m[mAt] * x[xAt];
    for (int i = 1; i < n; i++) {
      sum = Fused.add(m[mAt + i], x[xAt + i * stride], sum);
    }
    return sum;
  }

  /** Sums belief[i] ratio[j] over all rows, in strands: stored by i, then j, then strand. */
  public void pairs(int n, int count, double[] beliefs, double[] ratios, double[] sums) {
    int stride = count + WAYS;
    Arrays.fill(sums, 0, n * n * STRANDS, 0);
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < n; j++) {
        for (int k = 0; k < count; k++) {
          int at = (i * n + j) * STRANDS + (k & (STRANDS - 1));
          sums[at] = Fused.add(beliefs[i * stride + k], ratios[j * stride + k], sums[at]);
        }
      }
    }
  }

  /**
   * Sets next[j] = log[j] + max(m[j, i] + score[i]), and packs the i of each maximum into the row's
   * choice. A later i must win by more than {@link Kernels#TIE}.
   */
  public void best(
      double[] m, int n, int count, int at, double[] logs, double[] scores, long[] choices) {
    int stride = count + WAYS;
    for (int k = at; k < at + WAYS; k++) {
      long packed = 0;
      for (int j = n - 1; j >= 0; j--) {
        double best = m[j * n] + scores[k];
        int choice = 0;
        for (int i = 1; i < n; i++) {
          double score = m[j * n + i] + scores[i * stride + k];
          boolean wins = score - Kernels.TIE > best;
          best = wins ? score : best;
          choice = wins ? i : choice;
        }
        scores[j * stride + k + WAYS] = best + logs[j * count + k];
        packed = (packed << CHOICE_BITS) | choice;
      }
      choices[k] = packed;
    }
  }
}
