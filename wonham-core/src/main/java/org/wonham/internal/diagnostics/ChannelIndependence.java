package org.wonham.internal.diagnostics;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.numbers.gamma.Erfc;

/**
 * Tests whether n channels are independent and identical, by the correlation between two of them,
 * which the variance of the number open gives.
 *
 * <p>If they are, then whatever their kinetics each has the autocorrelation ρ(t) of the number
 * open, and the product of two, standardised, has ρ(t)². So over T rows the correlation has a
 * variance of Σρ(t)² / T for each of the n(n − 1)/2 pairs, and those are uncorrelated.
 */
public final class ChannelIndependence {
  /** An autocorrelation below this ends the sum. */
  private static final double FADED = 0.01;

  /** Lags grow by this factor, and those between are interpolated. */
  private static final double GROWTH = 1.15;

  /** The test needs so many independent stretches of rows. */
  private static final double LEAST_STRETCHES = 10;

  private final double correlation;
  private final double pValue;

  /**
   * Takes the share of the rows with each number open.
   *
   * @param open the mean number open, over n
   * @param memory Σρ(t)² / T
   */
  public ChannelIndependence(double[] shares, double open, double memory) {
    int n = shares.length - 1;
    double variance =
        IntStream.rangeClosed(0, n)
            .mapToDouble(k -> shares[k] * (k - n * open) * (k - n * open))
            .sum();
    correlation = (variance / (n * open * (1 - open)) - 1) / (n - 1);
    // Overlaps of the rarer state are few and of exponential length, so their total is skewed, and
    // its square root is nearly normal.
    double odds = Math.max(open, 1 - open) / Math.min(open, 1 - open);
    double root = Math.sqrt(Math.max(0, 1 + odds * correlation));
    double z = 2 * (root - 1) / (odds * Math.sqrt(2 * memory / n / (n - 1)));
    pValue = memory * LEAST_STRETCHES <= 1 ? Erfc.value(Math.abs(z) / Math.sqrt(2)) : Double.NaN;
  }

  /**
   * Returns Σρ(t)² / T over all lags, positive and negative; NaN if the paths never vary.
   *
   * @param paths the number open in each row, or −1 for a row to leave out
   */
  public static double memory(List<int[]> paths) {
    double mean =
        paths.stream().flatMapToInt(Arrays::stream).filter(k -> k >= 0).average().orElse(0);
    double[] own = products(paths, mean, 0);
    double variance = own[0] / own[1];
    double sum = variance > 0 ? 1 : Double.NaN;
    double last = 1;
    int longest = paths.stream().mapToInt(path -> path.length).max().orElse(0);
    for (int before = 0, lag = 1;
        lag < longest;
        before = lag, lag = (int) Math.ceil(GROWTH * lag)) {
      double[] lagged = products(paths, mean, lag);
      double rho = lagged[1] > 0 ? lagged[0] / lagged[1] / variance : 0;
      double term = rho * rho * lagged[1] / own[1];
      sum += (lag - before - 1) * (last + term) + 2 * term;
      last = term;
      if (lagged[1] > 0 && !(rho > FADED)) {
        break;
      }
    }
    return sum / own[1];
  }

  /** The sum of the products of deviations so many rows apart, and how many there are. */
  private static double[] products(List<int[]> paths, double mean, int lag) {
    double sum = 0;
    long pairs = 0;
    for (int[] path : paths) {
      for (int row = lag; row < path.length; row++) {
        if (path[row] >= 0 && path[row - lag] >= 0) {
          sum += (path[row] - mean) * (path[row - lag] - mean);
          pairs++;
        }
      }
    }
    return new double[] {sum, (double) pairs};
  }

  /** The correlation between two channels' being open. */
  public double correlation() {
    return correlation;
  }

  /** Two-sided; NaN if the rows are too few. */
  public double pValue() {
    return pValue;
  }
}
