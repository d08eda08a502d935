package org.wonham.internal.integrating;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.wonham.chain.Chain;
import org.wonham.internal.sensor.Forecaster;
import org.wonham.internal.sensor.StandardNormal;

/**
 * The law of an integrating sensor's average over one interval, from each start state, as a mixture
 * of Gaussians. The interval is cut into short steps, and the paths through them are pooled by end
 * state and by their average so far, keeping each pool's mean and variance. Paths that never jump
 * have a pool of their own, so that part is exact. The distribution function is good to about 1e-3:
 * enough to check a model, though not to fit one.
 */
final class Averages {
  private static final int STEPS = 48;
  private static final int POOLS = 24;

  // A pool holds its probability, and that times the mean of three things over its paths.
  private static final int WEIGHT = 0;
  private static final int AVERAGE = 1;
  private static final int SQUARE = 2;
  private static final int NOISE = 3;
  private static final int FIELDS = 4;

  private final double[] levels;
  private final double[] noise;
  private final double lowest;
  private final double[][] step;

  /** By state, those that one step leads to with a chance that counts. */
  private final int[][] ends;

  /** Made as they are needed: a large chain has few likely states. */
  private final double[] @Nullable [] byStart;

  /**
   * @param noise the square of sigma, by state
   */
  Averages(Chain chain, double[] mean, double[] noise, double interval) {
    this.lowest = Arrays.stream(mean).min().orElseThrow();
    this.levels = Arrays.stream(mean).map(level -> level - lowest).toArray();
    this.noise = noise;
    this.step = chain.transitionsOver(interval / STEPS);
    this.byStart = new double[mean.length][];
    ends =
        Arrays.stream(step)
            .map(row -> IntStream.range(0, row.length).filter(j -> row[j] > 1e-18).toArray())
            .toArray(int[][]::new);
  }

  private double[] from(int start) {
    int states = levels.length;
    double range = Arrays.stream(levels).max().orElseThrow();
    double[][] pools = new double[states][(POOLS + 1) * FIELDS];
    pools[start][POOLS * FIELDS + WEIGHT] = 1;
    for (int taken = 1; taken <= STEPS; taken++) {
      double[][] next = new double[states][(POOLS + 1) * FIELDS];
      for (int i = 0; i < states; i++) {
        for (int pool = 0; pool <= POOLS; pool++) {
          for (int end = 0; end < ends[i].length && pools[i][pool * FIELDS] > 1e-30; end++) {
            int j = ends[i][end];
            move(pools[i], pool, i, j, next[j], range * taken / STEPS);
          }
        }
      }
      pools = next;
    }
    double[] mixture = new double[(POOLS + 1) * FIELDS];
    for (double[] ending : pools) {
      Arrays.setAll(mixture, k -> mixture[k] + ending[k]);
    }
    return mixture;
  }

  private void move(double[] from, int pool, int i, int j, double[] to, double greatestSoFar) {
    int at = pool * FIELDS;
    double weight = from[at + WEIGHT];
    double gain = (levels[i] + levels[j]) / (2 * STEPS);
    double jump = (levels[j] - levels[i]) / STEPS; // at a uniform time within the step
    double average = from[at + AVERAGE] + weight * gain;
    int place = Math.min(POOLS - 1, (int) (POOLS * average / weight / greatestSoFar));
    int target = (pool == POOLS && i == j ? POOLS : place) * FIELDS;
    double p = step[i][j];
    to[target + WEIGHT] += p * weight;
    to[target + AVERAGE] += p * average;
    to[target + SQUARE] +=
        p
            * (from[at + SQUARE]
                + 2 * gain * from[at + AVERAGE]
                + weight * (gain * gain + jump * jump / 12));
    to[target + NOISE] += p * (from[at + NOISE] + weight * (noise[i] + noise[j]) / (2 * STEPS));
  }

  /**
   * The probability of an average past the given one.
   *
   * @param noiseFactor turns the squared sigmas into the variance of the average's noise
   */
  double tail(int start, double average, Forecaster.Tail tail, double noiseFactor) {
    double[] mixture = byStart[start];
    if (mixture == null) {
      mixture = from(start);
      byStart[start] = mixture;
    }
    double sum = 0;
    for (int at = 0; at < mixture.length; at += FIELDS) {
      double weight = mixture[at + WEIGHT];
      if (weight > 0) {
        double mean = mixture[at + AVERAGE] / weight;
        double spread = at == POOLS * FIELDS ? 0 : mixture[at + SQUARE] / weight - mean * mean;
        double variance = Math.max(0, spread) + noiseFactor * mixture[at + NOISE] / weight;
        double z = tail.sign * (average - lowest - mean) / Math.sqrt(variance);
        sum += weight * StandardNormal.cumulative(z);
      }
    }
    return sum;
  }
}
