package org.wonham.internal.baseline;

import java.util.Arrays;
import org.wonham.Recording;
import org.wonham.internal.kernel.Vectors;

/** Finds the frequency of a line in a recording's spectrum. */
final class Hum {
  private static final int MOST_HARMONICS = 7;

  /** The share by which the frequency may differ from the nominal. */
  static final double LEEWAY = 0.025;

  private static final int MOST_CYCLES = 1000;
  private static final int PARTS_A_CYCLE = 2;

  /** The mains, in cycles a second and a millisecond. */
  private static final double[] MAINS = {50, 60, 0.05, 0.06};

  private static final int LONGEST_SEGMENT = 1 << 14;
  private static final int MOST_SEGMENTS = 16;
  private static final int FEWEST_CYCLES = 8;

  /** A line is judged against the frequencies so many to each side. */
  private static final int NEIGHBOURS = 24;

  private Hum() {}

  /** Returns how many harmonics the rows can tell apart. The first counts even if it is aliased. */
  static int harmonics(double frequency, double interval) {
    return (int) Math.max(1, Math.min(MOST_HARMONICS, 0.49 / (frequency * interval)));
  }

  /** Returns the frequency near a nominal one whose harmonics have the most power. */
  static double refine(double[] times, Residue residue, double nominal) {
    double cycles = Math.min(MOST_CYCLES, (times[times.length - 1] - times[0]) * nominal);
    if (!(cycles > 2)) {
      return nominal;
    }
    int harmonics = harmonics(nominal, (times[times.length - 1] - times[0]) / (times.length - 1));
    double[][] parts = new double[harmonics][2 * ((int) (cycles * PARTS_A_CYCLE) + 1)];
    for (int row = 0; row < times.length && (times[row] - times[0]) * nominal <= cycles; row++) {
      double turn = (times[row] - times[0]) * nominal;
      int at = 2 * (int) (turn * PARTS_A_CYCLE);
      double cosine = Math.cos(2 * Math.PI * turn);
      double sine = Math.sin(2 * Math.PI * turn);
      double real = residue.weights()[row] * residue.values()[row];
      double imaginary = 0;
      for (double[] part : parts) {
        double next = real * cosine - imaginary * sine;
        imaginary = real * sine + imaginary * cosine;
        real = next;
        part[at] += real;
        part[at + 1] += imaginary;
      }
    }
    double best = 0;
    double reach = LEEWAY;
    for (double step = Math.min(reach, 0.1 / cycles);
        step > 1e-5 / cycles;
        reach = step, step /= 4) {
      double centre = best;
      double most = power(parts, best);
      for (int k = (int) -Math.rint(reach / step); k <= Math.rint(reach / step); k++) {
        double power = power(parts, centre + k * step);
        best = power > most ? centre + k * step : best;
        most = Math.max(most, power);
      }
    }
    return nominal * (1 + best);
  }

  /**
   * Sums the parts, which were taken at the nominal frequency, at one that is off by some share.
   */
  private static double power(double[][] parts, double share) {
    double power = 0;
    for (int h = 0; h < parts.length; h++) {
      double angle = 2 * Math.PI * (h + 1) * share / PARTS_A_CYCLE;
      double cosine = Math.cos(angle);
      double sine = Math.sin(angle);
      double real = 0;
      double imaginary = 0;
      for (int at = parts[h].length - 2; at >= 0; at -= 2) {
        double next = real * cosine - imaginary * sine + parts[h][at];
        imaginary = real * sine + imaginary * cosine + parts[h][at + 1];
        real = next;
      }
      power += real * real + imaginary * imaginary;
    }
    return power;
  }

  /**
   * Returns the frequency of the strongest line that stands out beyond chance, or of the hum whose
   * harmonic it is; or 0.
   *
   * @param least the amplitude below which a line is of no interest
   */
  static double find(Recording recording, double least) {
    double interval =
        (recording.time(recording.rows() - 1) - recording.time(0)) / (recording.rows() - 1);
    int length = Math.min(LONGEST_SEGMENT, Integer.highestOneBit(recording.rows() - 1));
    int segments = Math.min(MOST_SEGMENTS, (recording.rows() - 1) / length);
    double[] power = Periodogram.ofChanges(recording, length, segments);
    // Chance gives a mean of so many exponentials, which passes this once in many millions.
    double chance = 1.5 * (1 + 6 / Math.sqrt(segments) + 18.0 / segments);
    double[] amplitudes = new double[power.length];
    for (int k = FEWEST_CYCLES; k < power.length - 1; k++) {
      int reach = Math.min(NEIGHBOURS, k - 1);
      double[] around = Arrays.copyOfRange(power, k - reach, Math.min(power.length, k + reach + 1));
      Arrays.sort(around);
      if (power[k] >= Math.max(power[k - 1], power[k + 1])
          && power[k] > chance * around[around.length / 2]) {
        amplitudes[k] = Math.sqrt(power[k]) / (2 * Math.sin(Math.PI * k / length));
      }
    }
    int line = Vectors.argMax(amplitudes, 0, amplitudes.length);
    if (!(amplitudes[line] > least) || !(interval > 0)) {
      return 0;
    }
    double offset =
        2
            * (Math.sqrt(power[line + 1]) - Math.sqrt(power[line - 1]))
            / (Math.sqrt(power[line - 1])
                + 2 * Math.sqrt(power[line])
                + Math.sqrt(power[line + 1]));
    double place = line + offset;
    double frequency = place / (length * interval);
    for (int h = 1; h <= MOST_HARMONICS && interval != 1; h++) {
      for (double mains : MAINS) {
        if (Math.abs(frequency / h / mains - 1) < LEEWAY / 2) {
          return mains;
        }
      }
    }
    for (int h = MOST_HARMONICS; h > 1; h--) {
      if (amplitudes[(int) (place / h)] + amplitudes[(int) (place / h) + 1] > 0) {
        return Spacings.rounded(frequency / h, 4);
      }
    }
    return Spacings.rounded(frequency, 4);
  }
}
