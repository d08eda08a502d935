package org.wonham.internal.kernel;

import static org.wonham.internal.kernel.StretchKernels.WAYS;

/** The wide kernels, each behind its own {@link Gate}. Rows with their own matrices open none. */
final class GatedWide extends WideKernels {
  private final Gate split = new Gate((k, a, n) -> k.wide().split(a.negative, WAYS, made(a)));
  private final Gate forward =
      new Gate((k, a, n) -> k.wide().forward(a.pattern, given(a), false, WAYS, given(a), made(a)));
  private final Gate settle = new Gate((k, a, n) -> k.wide().settle(made(a), WAYS));
  private final Gate share =
      new Gate(
          (k, a, n) -> k.wide().share(given(a), false, 0, 0, 1, WAYS, given(a), given(a), a.out));

  private static WideArray given(WarmUp arrays) {
    return new WideArray(arrays.positive, arrays.depths);
  }

  private static WideArray made(WarmUp arrays) {
    return new WideArray(arrays.out, arrays.scores);
  }

  @Override
  public void split(double[] x, int size, WideArray out) {
    split.forWork(15L * size).wide().split(x, size, out);
  }

  @Override
  public void forward(
      Pattern pattern,
      WideArray m,
      boolean each,
      int count,
      WideArray likelihoods,
      WideArray beliefs) {
    Kernels kernels = each ? Kernels.scalar() : forward.forWork(15L * pattern.size() * count);
    kernels.wide().forward(pattern, m, each, count, likelihoods, beliefs);
  }

  @Override
  public void settle(WideArray x, int size) {
    settle.forWork(8L * size).wide().settle(x, size);
  }

  @Override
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
    Kernels kernels = each ? Kernels.scalar() : share.forWork(15L * count);
    kernels.wide().share(m, each, entry, from, to, count, likelihoods, beliefs, shares);
  }
}
