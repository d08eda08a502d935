package org.wonham.internal.baseline;

import java.util.Arrays;
import org.wonham.Recording;

/** Welch's estimate of a spectrum. */
final class Periodogram {
  private Periodogram() {}

  /**
   * Returns the spectrum of the changes from row to row, which drift and switching leave nearly
   * flat. A sine's peak is about its squared amplitude.
   *
   * @param length of a segment: a power of two
   */
  static double[] ofChanges(Recording recording, int length, int segments) {
    double[] power = new double[length / 2];
    double[] real = new double[length];
    double[] imaginary = new double[length];
    for (int segment = 0; segment < segments; segment++) {
      int from = (int) ((long) segment * (recording.rows() - 1) / segments);
      Arrays.fill(imaginary, 0);
      for (int k = 0; k < length; k++) {
        double change = recording.reading(from + k + 1) - recording.reading(from + k);
        double window = 2 * (1 - Math.cos(2 * Math.PI * k / length)) / length;
        int reversed = Integer.reverse(k) >>> (Integer.numberOfLeadingZeros(length) + 1);
        real[reversed] = Double.isNaN(change) ? 0 : change * window;
      }
      transform(real, imaginary);
      for (int k = 0; k < power.length; k++) {
        power[k] += (real[k] * real[k] + imaginary[k] * imaginary[k]) / segments;
      }
    }
    return power;
  }

  /** Cooley and Tukey's butterflies, on input in bit-reversed order. */
  private static void transform(double[] real, double[] imaginary) {
    for (int half = 1; half < real.length; half *= 2) {
      for (int k = 0; k < half; k++) {
        double cosine = Math.cos(Math.PI * k / half);
        double sine = Math.sin(Math.PI * k / half);
        for (int a = k, b = k + half; b < real.length; a += 2 * half, b += 2 * half) {
          double re = real[b] * cosine + imaginary[b] * sine;
          double im = imaginary[b] * cosine - real[b] * sine;
          real[b] = real[a] - re;
          imaginary[b] = imaginary[a] - im;
          real[a] += re;
          imaginary[a] += im;
        }
      }
    }
  }
}
