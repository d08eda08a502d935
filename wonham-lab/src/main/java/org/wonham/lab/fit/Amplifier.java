package org.wonham.lab.fit;

import java.util.Arrays;
import java.util.Random;
import org.wonham.Recording;

/**
 * A channel that opens and closes at any instant, seen with white noise through a Bessel filter.
 */
final class Amplifier {
  private static final int STEPS_A_ROW = 20;

  /** The four-pole filter's denominator, from the constant term, and where it is 3 dB down. */
  private static final double[] BESSEL = {105, 105, 45, 10};

  private static final double HALF_POWER = 2.113917674904;

  private Amplifier() {}

  /**
   * Returns a recording whose closed level is 0 and open level 1.
   *
   * @param dwells the mean rows closed, and open
   * @param cutoff in cycles a row
   * @param noise its deviation after the filter
   */
  static Recording record(double[] dwells, double cutoff, double noise, int rows, Random random) {
    double step = 2 * Math.PI * cutoff / HALF_POWER / STEPS_A_ROW;
    double[] signal = new double[BESSEL.length];
    double[] hiss = new double[BESSEL.length];
    double[] levels = new double[rows];
    double[] noises = new double[rows];
    int state = 0;
    double left = dwells[0] * random.nextExponential();
    for (int row = 0; row < rows; row++) {
      for (int k = 0; k < STEPS_A_ROW; k++) {
        for (left -= 1.0 / STEPS_A_ROW;
            left < 0;
            left += dwells[state] * random.nextExponential()) {
          state = 1 - state;
        }
        advance(signal, state, step);
        advance(hiss, random.nextGaussian(), step);
      }
      levels[row] = signal[0];
      noises[row] = hiss[0];
    }
    double scale = noise / Math.sqrt(Arrays.stream(noises).map(e -> e * e).sum() / rows);
    Arrays.setAll(levels, row -> levels[row] + scale * noises[row]);
    return Recording.of(levels);
  }

  /**
   * Moves the output and its derivatives on by their Taylor series, while the input holds still.
   */
  private static void advance(double[] derivatives, double input, double step) {
    int order = BESSEL.length;
    double[] all = Arrays.copyOf(derivatives, order + 5);
    all[0] -= input;
    for (int k = 0; k < (all.length - order) * order; k++) {
      all[order + k / order] -= BESSEL[k % order] * all[k / order + k % order];
    }
    for (int k = 0; k < order; k++) {
      double change = 0;
      for (int m = all.length - 1; m > k; m--) {
        change = (change + all[m]) * step / (m - k);
      }
      derivatives[k] += change;
    }
  }
}
