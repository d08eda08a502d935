package org.wonham.internal.kernel;

import static org.wonham.internal.kernel.StretchKernels.WAYS;

/**
 * The filter's steps over stretches in {@linkplain WideArray wide numbers}, which cannot underflow.
 * These are the scalar twins, and their arrays are laid out as for the {@link StretchKernels}.
 *
 * <p>A matrix has a number for each entry of a pattern; or, if it is said to be {@code each}, one
 * for each entry and row.
 */
public class WideKernels {
  static final WideKernels SCALAR = new WideKernels();

  private static final WideArray ONES = filled(1);
  private static final WideArray ZEROS = filled(0);

  private static WideArray filled(double value) {
    WideArray array = WideArray.of(WAYS);
    for (int way = 0; way < WAYS; way++) {
      array.set(way, value);
    }
    return array;
  }

  /** Writes exp(x), for x that is −∞ or from −1e9 to 0. */
  public void split(double[] x, int size, WideArray out) {
    for (int k = 0; k < size; k++) {
      boolean zero = x[k] < WideArray.ZERO;
      double log = zero ? 0 : x[k];
      double power = Fused.add(log, Elementary.LOG2_E, Elementary.ROUNDER) - Elementary.ROUNDER;
      out.mantissas()[k] = Elementary.expOfRemainder(log, power);
      out.exponents()[k] = zero ? WideArray.ZERO : power;
    }
  }

  /** At each step, belief[j] ← likelihood[j] Σ m[i, j] belief[i]. No belief is above 1000. */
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
        // Terms are added two at a time: the first two, and then each to the sum so far.
        for (int p = Math.min(first + 1, last); p <= last && p >= first; p++) {
          boolean opens = p <= first + 1;
          WideArray factors = p == last ? likelihoods : ONES;
          int by = p == last ? j * count + at : 0;
          add(
              beliefs,
              each,
              opens ? sources[first] * stride + at : out,
              opens ? m : ONES,
              opens ? entries[first] * apart + row : 0,
              sources[p] * stride + at,
              p == first ? ZEROS : m,
              p == first ? 0 : entries[p] * apart + row,
              out);
          scale(beliefs, out, factors, by);
        }
      }
    }
  }

  /** Sets x[out] = u x[a] + v x[b], for one step of every stretch, with mantissas of any size. */
  protected void add(
      WideArray x,
      boolean each,
      int a,
      WideArray u,
      int uAt,
      int b,
      WideArray v,
      int vAt,
      int out) {
    for (int way = 0; way < WAYS; way++) {
      int row = each ? way : 0;
      double powerA = u.exponents()[uAt + row] + x.exponents()[a + way];
      double powerB = v.exponents()[vAt + row] + x.exponents()[b + way];
      double top = Math.max(powerA, powerB);
      double termA =
          u.mantissas()[uAt + row] * x.mantissas()[a + way] * WideArray.twoTo(powerA - top);
      double termB = v.mantissas()[vAt + row] * x.mantissas()[b + way];
      x.mantissas()[out + way] = Fused.add(termB, WideArray.twoTo(powerB - top), termA);
      x.exponents()[out + way] = top;
    }
  }

  /** Multiplies a step by some factors, and brings its mantissas back to their usual size. */
  protected void scale(WideArray x, int at, WideArray factors, int by) {
    for (int way = 0; way < WAYS; way++) {
      double product = x.mantissas()[at + way] * factors.mantissas()[by + way];
      x.set(at + way, product, x.exponents()[at + way] + factors.exponents()[by + way]);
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
