package org.wonham.internal.kernel;

import static org.wonham.internal.kernel.Kernels.STRANDS;

/**
 * A block of rows from each of {@link #WAYS} stretches of a sequence at once, in plain doubles.
 * These are the scalar twins, which the vector forms override.
 *
 * <p>An array is stored by state (or by entry of a matrix), then by step, then by stretch.
 * Likelihoods and a row's own matrices have {@code count} numbers a state. Beliefs, scores, ratios
 * and pulls have one step more, so that {@code at} is the belief before a row and {@code at + WAYS}
 * the one after. None is normalised.
 */
public class StretchKernels {
  static final StretchKernels SCALAR = new StretchKernels();

  public static final int WAYS = 32;

  /** A {@link #bell} this far below 1, in powers of two, is negligible. */
  public static final double DEEPEST_BELL = 930;

  /** Two to minus that. */
  public static final double LEAST_BELL = 0x1p-930;

  /**
   * out[k] = 2^−x, with x = depth + ((readings[k] − mean) · inverseWidth)², less what is
   * negligible.
   *
   * @param limits the most that x may be: {@link #DEEPEST_BELL}, or 0 where the reading is NaN
   */
  public void bell(
      double[] readings,
      double[] limits,
      int count,
      double mean,
      double inverseWidth,
      double depth,
      double[] out,
      int at) {
    for (int k = 0; k < count; k++) {
      double z = (readings[k] - mean) * inverseWidth;
      double x = Fused.add(z, z, depth);
      out[at + k] = Elementary.exp2(x < limits[k] ? -x : -limits[k]) - LEAST_BELL;
    }
  }

  /** Takes from each row's log densities the greatest of them, which becomes the row's peak. */
  public void relate(double[] logs, int n, int count, double[] peaks) {
    for (int k = 0; k < count; k++) {
      double peak = logs[k];
      for (int i = 1; i < n; i++) {
        peak = Math.max(peak, logs[i * count + k]);
      }
      for (int i = 0; i < n; i++) {
        logs[i * count + k] -= peak;
      }
      peaks[k] = peak;
    }
  }

  /** out[stretch] = the sum of x over the steps. The two may be one array. */
  public void addSteps(double[] x, int count, double[] out) {
    for (int way = 0; way < WAYS; way++) {
      double sum = 0;
      for (int k = way; k < count; k += WAYS) {
        sum += x[k];
      }
      out[way] = sum;
    }
  }

  /** At each step, belief[j] ← likelihood[j] Σ m[j, i] belief[i]; there are two states or more. */
  public void forward(double[] m, int n, int count, double[] likelihoods, double[] beliefs) {
    for (int at = 0; at < count; at += WAYS) {
      step(m, n, count, beliefs, at, beliefs, at + WAYS, likelihoods, at, at + WAYS);
    }
  }

  /**
   * From the last row's ratio, and for each row down to the first: the pull before it is Σ m[i, j]
   * ratio[j], and the ratio of the row before is that pull times its likelihood.
   */
  public void backward(
      double[] m, int n, int count, double[] likelihoods, double[] ratios, double[] pulls) {
    for (int at = count - WAYS; at >= 0; at -= WAYS) {
      step(m, n, count, ratios, at, pulls, at, likelihoods, earlier(at, 0), earlier(at, count));
    }
  }

  /** Returns the step before another, or a spare one if there is none. */
  protected static int earlier(int at, int spare) {
    return at == 0 ? spare : at - WAYS;
  }

  /** Multiplies a step of x by m into the sums, and those by a step of factors back into x. */
  private static void step(
      double[] m,
      int n,
      int count,
      double[] x,
      int in,
      double[] sums,
      int sumsAt,
      double[] factors,
      int by,
      int out) {
    int stride = count + WAYS;
    for (int j = 0; j < n; j++) {
      for (int way = 0; way < WAYS; way += 8) {
        double s0 = 0;
        double s1 = 0;
        double s2 = 0;
        double s3 = 0;
        double s4 = 0;
        double s5 = 0;
        double s6 = 0;
        double s7 = 0;
        for (int i = 0, k = in + way; i < n; i++, k += stride) {
          double weight = m[j * n + i];
          s0 = Fused.add(weight, x[k], s0);
          s1 = Fused.add(weight, x[k + 1], s1);
          s2 = Fused.add(weight, x[k + 2], s2);
          s3 = Fused.add(weight, x[k + 3], s3);
          s4 = Fused.add(weight, x[k + 4], s4);
          s5 = Fused.add(weight, x[k + 5], s5);
          s6 = Fused.add(weight, x[k + 6], s6);
          s7 = Fused.add(weight, x[k + 7], s7);
        }
        int own = j * stride + way;
        int factor = j * count + by + way;
        keep(s0, s1, s2, s3, sums, own + sumsAt, factors, factor, x, own + out);
        keep(s4, s5, s6, s7, sums, own + sumsAt + 4, factors, factor + 4, x, own + out + 4);
      }
    }
  }

  private static void keep(
      double s0,
      double s1,
      double s2,
      double s3,
      double[] sums,
      int at,
      double[] factors,
      int by,
      double[] x,
      int out) {
    sums[at] = s0;
    sums[at + 1] = s1;
    sums[at + 2] = s2;
    sums[at + 3] = s3;
    x[out] = s0 * factors[by];
    x[out + 1] = s1 * factors[by + 1];
    x[out + 2] = s2 * factors[by + 2];
    x[out + 3] = s3 * factors[by + 3];
  }

  /** As {@link #forward}, with a matrix for each row. */
  public final void forwardEach(
      Pattern pattern, double[] m, int count, double[] likelihoods, double[] beliefs) {
    for (int at = 0; at < count; at += WAYS) {
      stepEach(pattern, m, count, beliefs, at, beliefs, at + WAYS, likelihoods, at, at + WAYS);
    }
  }

  /** As {@link #backward}, with a matrix for each row; the pattern is the transpose's. */
  public final void backwardEach(
      Pattern pattern, double[] m, int count, double[] factors, double[] ratios, double[] pulls) {
    for (int at = count - WAYS; at >= 0; at -= WAYS) {
      stepEach(
          pattern, m, count, ratios, at, pulls, at, factors, earlier(at, 0), earlier(at, count));
    }
  }

  /**
   * Multiplies a step of x by that step's matrices into the sums, and those by a step of factors
   * back into x.
   */
  public void stepEach(
      Pattern pattern,
      double[] m,
      int count,
      double[] x,
      int in,
      double[] sums,
      int sumsAt,
      double[] factors,
      int by,
      int out) {
    int stride = count + WAYS;
    int[] starts = pattern.starts();
    for (int j = 0; j < pattern.states(); j++) {
      for (int way = 0; way < WAYS; way += 4) {
        double s0 = 0;
        double s1 = 0;
        double s2 = 0;
        double s3 = 0;
        for (int p = starts[j]; p < starts[j + 1]; p++) {
          int e = pattern.entries()[p] * count + in + way;
          int k = pattern.sources()[p] * stride + in + way;
          s0 = Fused.add(m[e], x[k], s0);
          s1 = Fused.add(m[e + 1], x[k + 1], s1);
          s2 = Fused.add(m[e + 2], x[k + 2], s2);
          s3 = Fused.add(m[e + 3], x[k + 3], s3);
        }
        int own = j * stride + way;
        keep(s0, s1, s2, s3, sums, own + sumsAt, factors, j * count + by + way, x, own + out);
      }
    }
  }

  /**
   * Adds belief[i] ratio[j] over all rows to sums stored by i, then j, then strand.
   *
   * @param m how many i there are, and n how many j; both kinds lie a stride apart
   * @param lower whether to leave out the squares of three by three that lie above the diagonal
   */
  public void pairs(
      int m,
      int n,
      boolean lower,
      int count,
      int stride,
      double[] beliefs,
      double[] ratios,
      double[] sums) {
    for (int i = 0; i < m; i++) {
      for (int j = 0; j < n && (!lower || j / 3 <= i / 3); j++) {
        for (int strand = 0; strand < STRANDS; strand += 4) {
          int at = (i * n + j) * STRANDS + strand;
          double s0 = sums[at];
          double s1 = sums[at + 1];
          double s2 = sums[at + 2];
          double s3 = sums[at + 3];
          for (int k = strand; k < count; k += STRANDS) {
            int b = i * stride + k;
            int r = j * stride + k;
            s0 = Fused.add(beliefs[b], ratios[r], s0);
            s1 = Fused.add(beliefs[b + 1], ratios[r + 1], s1);
            s2 = Fused.add(beliefs[b + 2], ratios[r + 2], s2);
            s3 = Fused.add(beliefs[b + 3], ratios[r + 3], s3);
          }
          sums[at] = s0;
          sums[at + 1] = s1;
          sums[at + 2] = s2;
          sums[at + 3] = s3;
        }
      }
    }
  }

  /**
   * At each step, score[j] ← log[j] + max(m[i, j] + score[i]), in which each sum must be negative.
   * The choice is the last i to beat those before it by more than {@link Kernels#TIE}.
   *
   * @param each whether every row has its own m; if not, m has one number an entry
   * @param choices by state and then by stretch; unless it is empty, each step's choice is shifted
   *     into it from below, in so many bits. That of a score of −∞ means nothing
   */
  public void best(
      Pattern pattern,
      double[] m,
      boolean each,
      int count,
      double[] logs,
      double[] scores,
      long[] choices,
      int bits) {
    int stride = count + WAYS;
    int[] starts = pattern.starts();
    for (int at = 0; at < count; at += WAYS) {
      for (int j = 0; j < pattern.states(); j++) {
        for (int k = at; k < at + WAYS && starts[j] < starts[j + 1]; k++) {
          double best = Double.NEGATIVE_INFINITY;
          int choice = pattern.sources()[starts[j]];
          for (int p = starts[j]; p < starts[j + 1]; p++) {
            int e = pattern.entries()[p];
            int i = pattern.sources()[p];
            double score = m[each ? e * count + k : e] + scores[i * stride + k];
            choice = score - Kernels.TIE > best ? i : choice;
            best = Math.max(best, score);
          }
          scores[j * stride + k + WAYS] = best + logs[j * count + k];
          if (choices.length > 0) {
            choices[j * WAYS + k - at] = (choices[j * WAYS + k - at] << bits) | choice;
          }
        }
      }
    }
  }
}
