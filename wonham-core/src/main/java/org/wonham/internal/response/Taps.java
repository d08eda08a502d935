package org.wonham.internal.response;

import java.util.Arrays;
import org.wonham.internal.sensor.StandardNormal;
import org.wonham.sensor.Lowpass;

/**
 * A low-pass filter as weights on the states at the last few rows. A jump is equally likely
 * anywhere between two rows, so the share of it that shows j rows on is the filter's step response
 * averaged from j to j + 1 intervals.
 */
final class Taps {
  /** A tail of the step response that is smaller than this goes into the last tap. */
  private static final double SETTLED = 0.01;

  private static final int STEPS_A_RADIAN = 64;

  /** In radians of the cutoff. Every filter here has settled long before. */
  private static final int SPAN = 16;

  /** A Gaussian filter looks ahead, and is delayed by so many of its deviations. */
  private static final double DELAY = 3;

  private Taps() {}

  /** Returns the taps, or none if there would be more than so many. */
  static double[] of(Lowpass filter, double interval, int most) {
    double[] step = filter.poles() == 0 ? gaussianStep() : besselStep(filter.poles());
    double[] integral = new double[step.length];
    for (int k = 1; k < step.length; k++) {
      integral[k] = integral[k - 1] + (step[k - 1] + step[k]) / 2;
    }
    double row = 2 * Math.PI * filter.cutoff() * interval * STEPS_A_RADIAN;
    if (!(row * (most + 1) > STEPS_A_RADIAN)) {
      return new double[0];
    }
    double[] shown = new double[(int) (step.length / row) + 2];
    Arrays.setAll(shown, j -> (at(integral, (j + 1) * row) - at(integral, j * row)) / row);
    int last = shown.length - 1;
    while (last > 0 && Math.abs(shown[last - 1] - 1) < SETTLED) {
      last--;
    }
    shown[last] = 1;
    double[] taps = new double[last < most ? last + 1 : 0];
    Arrays.setAll(taps, j -> shown[j] - (j == 0 ? 0 : shown[j - 1]));
    return taps;
  }

  /** Reads the integral of a step response, which beyond its table is 1. */
  private static double at(double[] integral, double place) {
    int last = integral.length - 1;
    int k = (int) Math.min(place, last);
    return integral[k] + (place - k) * (k == last ? 1 : integral[k + 1] - integral[k]);
  }

  /** The gain exp(−ω²σ²/2) is 1/√2 at ω = 1. */
  private static double[] gaussianStep() {
    double sigma = Math.sqrt(Math.log(2)) * STEPS_A_RADIAN;
    double[] step = new double[SPAN * STEPS_A_RADIAN];
    Arrays.setAll(step, k -> StandardNormal.cumulative(k / sigma - DELAY));
    return step;
  }

  /** Solves Σ a(k) y⁽ᵏ⁾ = a(0), for the reverse Bessel polynomial a, by Taylor series. */
  private static double[] besselStep(int poles) {
    double[] a = new double[poles + 1];
    a[poles] = 1;
    for (int k = poles - 1; k >= 0; k--) {
      a[k] = a[k + 1] * (2 * poles - k) * (k + 1) / (2 * (poles - k));
    }
    double length = 1 / (halfPower(a) * STEPS_A_RADIAN);
    double[] derivatives = new double[poles + 12];
    derivatives[0] = -1; // of y − 1, which obeys the equation with no right side
    double[] step = new double[SPAN * STEPS_A_RADIAN];
    for (int s = 1; s < step.length; s++) {
      for (int m = poles; m < derivatives.length; m++) {
        derivatives[m] = 0;
        for (int k = 0; k < poles; k++) {
          derivatives[m] -= a[k] * derivatives[m - poles + k];
        }
      }
      for (int k = 0; k < poles; k++) {
        double sum = 0;
        for (int m = derivatives.length - 1; m > k; m--) {
          sum = (sum + derivatives[m]) * length / (m - k);
        }
        derivatives[k] += sum;
      }
      step[s] = 1 + derivatives[0];
    }
    return step;
  }

  /** Bisects for the frequency at which a(0) / |a(iω)| is 1/√2. */
  private static double halfPower(double[] a) {
    double low = 0;
    double high = a.length;
    for (int round = 0; round < 60; round++) {
      double omega = (low + high) / 2;
      double real = 0;
      double imaginary = 0;
      for (int k = a.length - 1; k >= 0; k--) {
        double next = a[k] - omega * imaginary;
        imaginary = omega * real;
        real = next;
      }
      if (Math.hypot(real, imaginary) < Math.sqrt(2) * a[0]) {
        low = omega;
      } else {
        high = omega;
      }
    }
    return low;
  }
}
