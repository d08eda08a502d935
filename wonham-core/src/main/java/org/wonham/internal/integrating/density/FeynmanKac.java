package org.wonham.internal.integrating.density;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Computes J = exp(N + A) − exp(A), where N holds the rates and A is a complex diagonal: the
 * Feynman–Kac transform of the paths that jump at least once.
 *
 * <p>A library's exponential is accurate only against the norm, and the subtraction would lose what
 * is left when jumps are rare. Here D = exp(A) and J are carried apart through a Taylor series and
 * then through squarings, J ← DJ + JD + JJ, so each entry is accurate against its own value for
 * real A. Every stage is kept, for {@link #pullBack}. One thread's workspace.
 */
final class FeynmanKac {
  /** With at most a quarter of an event a substep, the first term left out is below rounding. */
  private static final int ORDER = 11;

  /** Squaring doubles the error of D, so it is computed afresh after this many. */
  private static final int REFRESH = 4;

  private static final int DRIFT_BITS = 20;

  private static final class Stage {
    final ComplexMatrix jumps;
    final double[] stayRe;
    final double[] stayIm;
    double rescaling = 1;

    Stage(int n) {
      jumps = new ComplexMatrix(n);
      stayRe = new double[n];
      stayIm = new double[n];
    }
  }

  /** The diagonal A, which the caller fills before each {@link #run}. */
  final double[] re;

  final double[] im;

  private final UnitInterval problem;
  private final int n;

  /** N + A. */
  private final ComplexMatrix generator;

  private final List<Stage> stages = new ArrayList<>();
  private final boolean mayDrift;
  private int squarings;
  private double substep;
  private double logScale;

  FeynmanKac(UnitInterval problem) {
    this.problem = problem;
    n = problem.states;
    mayDrift = problem.fastestExit() > DRIFT_BITS * Math.log(2);
    re = new double[n];
    im = new double[n];
    generator = new ComplexMatrix(n);
    System.arraycopy(problem.rates, 0, generator.re, 0, n * n);
  }

  /** Returns J / exp({@link #logScale}), valid until the next call. */
  ComplexMatrix run() {
    double shift = UnitInterval.max(re);
    double norm = 0;
    for (int i = 0; i < n; i++) {
      re[i] -= shift;
      generator.re[i * n + i] = re[i];
      generator.im[i * n + i] = im[i];
      norm = Math.max(norm, Math.abs(re[i]) + Math.abs(im[i]) + problem.exits[i]);
    }
    // The rarest entry may need 2(n − 1) jumps, however small the norm is.
    squarings = Math.getExponent(norm + 2 * (n - 1)) + 3;
    substep = Math.scalb(1.0, -squarings);
    while (stages.size() <= ORDER + squarings) {
      stages.add(new Stage(n));
    }
    Arrays.fill(stages.get(0).stayRe, 1);
    for (int k = 0; k < ORDER; k++) {
      hornerStep(stages.get(k), hornerFactor(k), stages.get(k + 1));
    }
    logScale = 0;
    for (int level = 1; level <= squarings; level++) {
      square(stages.get(ORDER + level - 1), level, stages.get(ORDER + level));
    }
    logScale += shift;
    return stages.get(ORDER + squarings).jumps;
  }

  double logScale() {
    return logScale;
  }

  private double hornerFactor(int stage) {
    return substep / (ORDER - stage);
  }

  /** D + J ← I + factor (A + N)(D + J). */
  private void hornerStep(Stage from, double factor, Stage to) {
    to.jumps.setScaledColumns(problem.rates, from.stayRe, from.stayIm);
    to.jumps.addProduct(generator, from.jumps);
    to.jumps.multiplyBy(factor);
    for (int i = 0; i < n; i++) {
      to.stayRe[i] = 1 + factor * (re[i] * from.stayRe[i] - im[i] * from.stayIm[i]);
      to.stayIm[i] = factor * (re[i] * from.stayIm[i] + im[i] * from.stayRe[i]);
    }
  }

  private void square(Stage from, int level, Stage to) {
    to.jumps.setAnticommutator(from.stayRe, from.stayIm, from.jumps);
    to.jumps.addProduct(from.jumps, from.jumps);
    logScale *= 2;
    for (int i = 0; i < n; i++) {
      if (level % REFRESH == 0 && level < squarings) {
        double length = Math.scalb(1.0, level - squarings);
        double modulus = Math.exp(length * re[i] - logScale);
        to.stayRe[i] = modulus * Math.cos(length * im[i]);
        to.stayIm[i] = modulus * Math.sin(length * im[i]);
      } else {
        to.stayRe[i] = (from.stayRe[i] + from.stayIm[i]) * (from.stayRe[i] - from.stayIm[i]);
        to.stayIm[i] = 2 * from.stayRe[i] * from.stayIm[i];
      }
    }
    to.rescaling = 1;
    // The largest entry of D has modulus 1, and those of J grow by at most exp(leaving rate).
    int drift = mayDrift ? Math.getExponent(size(to)) : 0;
    if (Math.abs(drift) > DRIFT_BITS) {
      to.rescaling = Math.scalb(1.0, -drift);
      to.jumps.multiplyBy(to.rescaling);
      for (int i = 0; i < n; i++) {
        to.stayRe[i] *= to.rescaling;
        to.stayIm[i] *= to.rescaling;
      }
      logScale += drift * Math.log(2);
    }
  }

  private double size(Stage stage) {
    double size = stage.jumps.size();
    for (int i = 0; i < n; i++) {
      size = Math.max(size, Math.abs(stage.stayRe[i]) + Math.abs(stage.stayIm[i]));
    }
    return size;
  }

  /**
   * Differentiates trace(W · the last result) by running the stages backwards.
   *
   * @param weights W, which is overwritten
   * @param byRe receives the real parts of the derivatives by the entries of A
   * @param byIm receives their imaginary parts
   * @param byRates has the real parts of the derivatives by the positive rates added to it
   */
  void pullBack(ComplexMatrix weights, double[] byRe, double[] byIm, double[] byRates) {
    Arrays.fill(byRe, 0);
    Arrays.fill(byIm, 0);
    ComplexMatrix w = weights;
    ComplexMatrix next = new ComplexMatrix(n);
    for (int level = squarings; level > 0; level--) {
      Stage from = stages.get(ORDER + level - 1);
      w.multiplyBy(stages.get(ORDER + level).rescaling);
      double length = Math.scalb(1.0, level - 1 - squarings);
      next.clear();
      next.addProduct(w, from.jumps);
      next.addProduct(from.jumps, w);
      for (int i = 0; i < n; i++) {
        int e = i * n + i;
        byRe[i] += length * (next.re[e] * from.stayRe[i] - next.im[e] * from.stayIm[i]);
        byIm[i] += length * (next.re[e] * from.stayIm[i] + next.im[e] * from.stayRe[i]);
      }
      w.setAnticommutator(from.stayRe, from.stayIm, w);
      for (int e = 0; e < n * n; e++) {
        w.re[e] += next.re[e];
        w.im[e] += next.im[e];
      }
    }
    pullBackSeries(w, next, byRe, byIm, byRates);
  }

  private void pullBackSeries(
      ComplexMatrix weights, ComplexMatrix spare, double[] byRe, double[] byIm, double[] byRates) {
    ComplexMatrix w = weights;
    ComplexMatrix next = spare;
    // The transpose of the derivative by N + A, as it enters through J.
    ComplexMatrix byGenerator = new ComplexMatrix(n);
    double[] onStayRe = new double[n];
    double[] onStayIm = new double[n];
    for (int stage = ORDER - 1; stage >= 0; stage--) {
      Stage from = stages.get(stage);
      double factor = hornerFactor(stage);
      w.multiplyBy(factor);
      byGenerator.addProduct(from.jumps, w);
      for (int k = 0; k < n; k++) {
        double sRe = factor * onStayRe[k];
        double sIm = factor * onStayIm[k];
        double dRe = from.stayRe[k];
        double dIm = from.stayIm[k];
        byRe[k] += sRe * dRe - sIm * dIm;
        byIm[k] += sRe * dIm + sIm * dRe;
        onStayRe[k] = sRe * re[k] - sIm * im[k];
        onStayIm[k] = sRe * im[k] + sIm * re[k];
        for (int i = 0; i < n; i++) {
          double rate = problem.rates[i * n + k];
          if (rate != 0) {
            byRates[i * n + k] += w.re[k * n + i] * dRe - w.im[k * n + i] * dIm;
            onStayRe[k] += rate * w.re[k * n + i];
            onStayIm[k] += rate * w.im[k * n + i];
          }
        }
      }
      next.clear();
      next.addProduct(w, generator);
      ComplexMatrix used = w;
      w = next;
      next = used;
    }
    for (int k = 0; k < n; k++) {
      byRe[k] += byGenerator.re[k * n + k];
      byIm[k] += byGenerator.im[k * n + k];
      for (int i = 0; i < n; i++) {
        byRates[i * n + k] += problem.rates[i * n + k] != 0 ? byGenerator.re[k * n + i] : 0;
      }
    }
  }
}
