package org.wonham.internal.kernel;

/** The stretch kernels, each behind its own {@link Gate}. */
final class GatedStretches extends StretchKernels {
  private final Gate bell =
      new Gate((k, a, n) -> k.stretches().bell(a.gappy, a.positive, WAYS, 1, 1, 0, a.out, 0));
  private final Gate relate =
      new Gate((k, a, n) -> k.stretches().relate(a.out, few(n), WAYS, a.spare));
  private final Gate addSteps =
      new Gate((k, a, n) -> k.stretches().addSteps(a.positive, few(n) * WAYS, a.out));
  private final Gate forward =
      new Gate((k, a, n) -> k.stretches().forward(a.positive, few(n), WAYS, a.positive, a.out));
  private final Gate backward =
      new Gate(
          (k, a, n) ->
              k.stretches()
                  .backward(
                      a.positive, 2 + n % 2, (1 + n % 3 / 2) * WAYS, a.gappy, a.out, a.spare));
  private final Gate stepEach =
      new Gate(
          (k, a, n) ->
              k.stretches()
                  .stepEach(
                      a.pattern, a.positive, WAYS, a.out, 0, a.spare, 0, a.positive, 0, WAYS));
  private final Gate pairs =
      new Gate(
          (k, a, n) ->
              k.stretches().pairs(few(n), 3, n > 8, WAYS, WAYS, a.gappy, a.positive, a.out));
  private final Gate best = Gate.reluctant((k, a, n) -> exerciseBest(k, a, a.choices));
  private final Gate bestScores = Gate.reluctant((k, a, n) -> exerciseBest(k, a, new long[0]));

  private static void exerciseBest(Kernels k, WarmUp a, long[] choices) {
    k.stretches().best(a.pattern, a.negative, false, WAYS, a.negative, a.scores, choices, 4);
  }

  private static int few(int size) {
    return 2 + size % 3;
  }

  @Override
  public void bell(
      double[] readings,
      double[] limits,
      int count,
      double mean,
      double inverseWidth,
      double depth,
      double[] out,
      int at) {
    bell.forWork(15L * count)
        .stretches()
        .bell(readings, limits, count, mean, inverseWidth, depth, out, at);
  }

  @Override
  public void relate(double[] logs, int n, int count, double[] peaks) {
    relate.forWork(5L * n * count).stretches().relate(logs, n, count, peaks);
  }

  @Override
  public void addSteps(double[] x, int count, double[] out) {
    addSteps.forWork(2L * count).stretches().addSteps(x, count, out);
  }

  @Override
  public void forward(double[] m, int n, int count, double[] likelihoods, double[] beliefs) {
    forward.forWork((n + 3L) * n * count).stretches().forward(m, n, count, likelihoods, beliefs);
  }

  @Override
  public void backward(
      double[] m, int n, int count, double[] likelihoods, double[] ratios, double[] pulls) {
    backward
        .forWork((n + 3L) * n * count)
        .stretches()
        .backward(m, n, count, likelihoods, ratios, pulls);
  }

  @Override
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
    stepEach
        .forWork(3L * pattern.size() * WAYS)
        .stretches()
        .stepEach(pattern, m, count, x, in, sums, sumsAt, factors, by, out);
  }

  @Override
  public void pairs(
      int m,
      int n,
      boolean lower,
      int count,
      int stride,
      double[] beliefs,
      double[] ratios,
      double[] sums) {
    pairs
        .forWork(2L * m * n * count)
        .stretches()
        .pairs(m, n, lower, count, stride, beliefs, ratios, sums);
  }

  @Override
  public void best(
      Pattern pattern,
      double[] m,
      boolean each,
      int count,
      double[] logs,
      double[] scores,
      long[] choices,
      int bits) {
    (choices.length == 0 ? bestScores : best)
        .forWork(each ? 0 : 6L * pattern.size() * count)
        .stretches()
        .best(pattern, m, each, count, logs, scores, choices, bits);
  }
}
