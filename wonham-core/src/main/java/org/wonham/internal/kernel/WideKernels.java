package org.wonham.internal.kernel;

import static org.wonham.internal.kernel.StretchKernels.WAYS;

import java.util.Arrays;

/**
 * The filter's steps over stretches in {@linkplain WideArray wide numbers}, which cannot underflow.
 * These are the scalar twins, and their arrays are laid out as for the {@link StretchKernels}.
 *
 * <p>A matrix has a number for each entry of a pattern; or, if it is said to be {@code each}, one
 * for each entry and row.
 */
public class WideKernels {
  static final WideKernels SCALAR = new WideKernels();

  /** Beyond this, a log density's power of two would swamp those of the other rows. */
  public static final double DEEPEST_LOG = -1e9;

  /** Its mantissas are 1, so that they add nothing to the drift of others. */
  private static final WideArray ONES = WideArray.of(WAYS);

  static {
    Arrays.fill(ONES.mantissas(), 1);
  }

  /** Writes exp(x), for x that is −∞ or from {@link #DEEPEST_LOG} to 0. */
  public void split(double[] x, int size, WideArray out) {
    for (int k = 0; k < size; k++) {
      double given = x[k] < WideArray.ZERO ? WideArray.ZERO : x[k];
      double log = given < DEEPEST_LOG ? DEEPEST_LOG : given;
      double power = Fused.add(log, Elementary.LOG2_E, Elementary.ROUNDER) - Elementary.ROUNDER;
      out.mantissas()[k] = Elementary.expOfRemainder(log, power);
      out.exponents()[k] = (given - log) + power;
    }
  }

  /**
   * At each step, belief[j] ← likelihood[j] Σ m[i, j] belief[i]. No belief is above 1000. Mantissas
   * may grow at each step by 2¹² times the number of terms, until they are {@linkplain #settle
   * settled}.
   */
  public void forward(
      Pattern pattern,
      WideArray m,
      boolean each,
      int count,
      WideArray likelihoods,
      WideArray beliefs) {
    int stride = count + WAYS;
    int[] starts = pattern.starts();
    int[] sources = pattern.sources();
    int[] entries = pattern.entries();
    int apart = each ? count : 1;
    for (int at = 0; at < count; at += WAYS) {
      int row = each ? at : 0;
      for (int j = 0; j < pattern.states(); j++) {
        int out = j * stride + at + WAYS;
        int first = starts[j];
        int last = starts[j + 1] - 1;
        if (first == last) {
          int entry = entries[first] * apart + row;
          int from = sources[first] * stride + at;
          multiply(beliefs, each, from, m, entry, likelihoods, j * count + at, out);
        }
        // Terms are added two at a time: the first two, and then each to the sum so far.
        for (int p = first + 1; p <= last; p++) {
          boolean opens = p == first + 1;
          add(
              beliefs,
              each,
              opens ? sources[first] * stride + at : out,
              opens ? m : ONES,
              opens ? entries[first] * apart + row : 0,
              sources[p] * stride + at,
              m,
              entries[p] * apart + row,
              p == last ? likelihoods : ONES,
              p == last ? j * count + at : 0,
              out);
        }
      }
    }
  }

  /** Sets x[out] = (u x[a] + v x[b]) factors[by], for one step of every stretch. */
  protected void add(
      WideArray x,
      boolean each,
      int a,
      WideArray u,
      int uAt,
      int b,
      WideArray v,
      int vAt,
      WideArray factors,
      int by,
      int out) {
    for (int way = 0; way < WAYS; way++) {
      int row = each ? way : 0;
      double powerA = u.exponents()[uAt + row] + x.exponents()[a + way];
      double powerB = v.exponents()[vAt + row] + x.exponents()[b + way];
      double top = Math.max(powerA, powerB);
      double termA =
          u.mantissas()[uAt + row] * x.mantissas()[a + way] * WideArray.twoTo(powerA - top);
      double termB = v.mantissas()[vAt + row] * x.mantissas()[b + way];
      double sum = Fused.add(termB, WideArray.twoTo(powerB - top), termA);
      x.mantissas()[out + way] = sum * factors.mantissas()[by + way];
      x.exponents()[out + way] = top + factors.exponents()[by + way];
    }
  }

  /** The same with one term. */
  protected void multiply(
      WideArray x, boolean each, int a, WideArray u, int uAt, WideArray factors, int by, int out) {
    for (int way = 0; way < WAYS; way++) {
      int entry = each ? uAt + way : uAt;
      x.mantissas()[out + way] =
          x.mantissas()[a + way] * u.mantissas()[entry] * factors.mantissas()[by + way];
      x.exponents()[out + way] =
          x.exponents()[a + way] + u.exponents()[entry] + factors.exponents()[by + way];
    }
  }

  /** Brings some mantissas back to their usual size; their number is a multiple of the ways. */
  public void settle(WideArray x, int size) {
    for (int k = 0; k < size; k++) {
      x.set(k, x.mantissas()[k], x.exponents()[k]);
    }
  }

  /**
   * After {@link #forward}, writes one entry's share, in each row, of the prediction that it adds
   * to. Where the belief after the row is zero, the share is finite but means nothing.
   */
  public void share(
      WideArray m,
      boolean each,
      int entry,
      int from,
      int to,
      int count,
      WideArray likelihoods,
      WideArray beliefs,
      double[] shares) {
    int before = from * (count + WAYS);
    int after = to * (count + WAYS) + WAYS;
    for (int k = 0; k < count; k++) {
      int e = each ? entry * count + k : entry;
      double power = beliefs.exponents()[before + k] - beliefs.exponents()[after + k];
      power = power + likelihoods.exponents()[to * count + k] + m.exponents()[e];
      double term =
          beliefs.mantissas()[before + k]
              * likelihoods.mantissas()[to * count + k]
              * m.mantissas()[e];
      shares[entry * count + k] =
          term / beliefs.mantissas()[after + k] * WideArray.twoTo(power > 0 ? 0 : power);
    }
  }
}
