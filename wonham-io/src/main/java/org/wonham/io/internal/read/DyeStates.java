package org.wonham.io.internal.read;

import java.util.Arrays;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.chain.Chain;
import org.wonham.sensor.Family;
import org.wonham.sensor.Sensor;
import org.wonham.sensor.Support;

/**
 * Tells the frames in which a dye is off from the rest, by Viterbi training of three states: off,
 * and two for whatever the molecule does while it is on. The moves are learned too, so frames that
 * are in no order are judged one by one, and are given none.
 */
final class DyeStates {
  private static final int ROUNDS = 8;
  private static final double FIRST_MOVE = 0.005;

  /** The least noise, for a signal of order 1 that has none. */
  private static final double LEAST_NOISE = 0.005;

  /** A run is off if it lasts so many frames, or its mean is so many standard errors too low. */
  private static final int LASTING = 20;

  private static final double SIGNIFICANT = 4.5;

  private DyeStates() {}

  /**
   * Returns whether each frame is off. Missing frames are not.
   *
   * @param signal of order 1
   * @param off the level at which to look for the off state
   * @param offAtMost the highest that it may have
   * @param onAtLeast the lowest that the others may have
   */
  static boolean[] off(double[] signal, double off, double offAtMost, double onAtLeast) {
    double[] on = Arrays.stream(signal).filter(y -> y > onAtLeast).sorted().toArray();
    double[] levels =
        on.length == 0
            ? new double[] {off, onAtLeast, onAtLeast}
            : new double[] {off, on[on.length / 5], on[on.length * 4 / 5]};
    double noise = Math.max(LEAST_NOISE, noise(signal));
    double[][] moves = new double[3][3];
    Recording frames = Recording.of(signal);
    int[] path = {};
    boolean[] dim = {true, false, false};
    for (int round = 0; round < ROUNDS; round++) {
      Chain chain = Chain.withTransitions(transitions(moves)).withUniformInitial();
      int[] next =
          Model.of(chain, Sensor.of(Family.forReadings(Support.REAL), levels, new double[] {noise}))
              .decode(frames)
              .states();
      if (Arrays.equals(next, path)) {
        break;
      }
      path = next;
      moves = new double[3][3];
      double[] sums = new double[3];
      int[] counts = new int[3];
      double squares = 0;
      for (int row = 0; row < path.length; row++) {
        if (!Double.isNaN(signal[row])) {
          sums[path[row]] += signal[row];
          counts[path[row]]++;
          squares += Math.pow(signal[row] - levels[path[row]], 2);
          if (row > 0) {
            moves[path[row - 1]][path[row]]++;
          }
        }
      }
      for (int state = 0; state < 3; state++) {
        double mean = counts[state] == 0 ? levels[state] : sums[state] / counts[state];
        dim[state] = state == 0 || mean <= offAtMost;
        levels[state] = state == 0 ? Math.min(mean, offAtMost) : Math.max(mean, onAtLeast);
      }
      noise = Math.max(LEAST_NOISE, Math.sqrt(squares / Math.max(1, Arrays.stream(counts).sum())));
    }
    boolean[] isOff = new boolean[signal.length];
    for (int row = 0; row < isOff.length; row++) {
      isOff[row] = dim[path[row]] && !Double.isNaN(signal[row]);
    }
    double clear = onAtLeast + noise / 2;
    double lowest =
        Arrays.stream(path)
            .filter(state -> levels[state] > clear)
            .mapToDouble(state -> levels[state])
            .min()
            .orElse(Double.POSITIVE_INFINITY);
    if (isOrdered(signal)) {
      forgiveDips(isOff, signal, lowest, noise);
    }
    return isOff;
  }

  /** To leave out the dips that noise makes in the lowest state would bias its dwells. */
  private static void forgiveDips(boolean[] isOff, double[] signal, double lowest, double noise) {
    for (int from = 0, to = 0; from < isOff.length; from = ++to) {
      double shortfall = 0;
      for (; to < isOff.length && isOff[to]; to++) {
        shortfall += lowest - signal[to];
      }
      if (to - from < LASTING && shortfall < SIGNIFICANT * noise * Math.sqrt(to - from)) {
        Arrays.fill(isOff, from, to, false);
      }
    }
  }

  /** Whether neighbouring frames are more alike than chance would make them. */
  private static boolean isOrdered(double[] signal) {
    double[] present = Arrays.stream(signal).filter(Double::isFinite).toArray();
    double mean = Arrays.stream(present).average().orElse(0);
    double squares = 0;
    double products = 0;
    for (int row = 1; row < present.length; row++) {
      squares += Math.pow(present[row] - mean, 2);
      products += (present[row] - mean) * (present[row - 1] - mean);
    }
    return products * Math.sqrt(present.length) > 3 * squares;
  }

  private static double[][] transitions(double[][] moves) {
    double[][] matrix = new double[3][3];
    for (int from = 0; from < 3; from++) {
      double total = Arrays.stream(moves[from]).sum() + 1;
      for (int to = 0; to < 3; to++) {
        matrix[from][to] =
            (moves[from][to] + (from == to ? 1 - 2 * FIRST_MOVE : FIRST_MOVE)) / total;
      }
    }
    return matrix;
  }

  /** The deviation of white noise that has the same median step between frames. */
  static double noise(double[] signal) {
    double[] present = Arrays.stream(signal).filter(Double::isFinite).toArray();
    double[] steps = new double[Math.max(1, present.length - 1)];
    for (int row = 1; row < present.length; row++) {
      steps[row - 1] = Math.abs(present[row] - present[row - 1]);
    }
    return median(steps) / 0.954;
  }

  /** Of the numbers that are not missing; NaN if all are. */
  static double median(double[] values) {
    double[] sorted = Arrays.stream(values).filter(Double::isFinite).sorted().toArray();
    return sorted.length == 0 ? Double.NaN : sorted[sorted.length / 2];
  }
}
