package org.wonham.internal.integrating.density;

import java.util.Arrays;

/**
 * A chain, levels and noise over one unit of time. The same shape holds derivatives with respect to
 * each of these numbers.
 */
public final class UnitInterval {
  public final int states;

  /** The rate from i to j at {@code i * states + j}, with zeros on the diagonal. */
  public final double[] rates;

  /** Each state's leaving rate, which counts moves to states left out by {@link #restrictedTo}. */
  public final double[] exits;

  public final double[] means;
  public final double[] variances;

  /** Makes one that is all zeros. */
  UnitInterval(int states) {
    this.states = states;
    rates = new double[states * states];
    exits = new double[states];
    means = new double[states];
    variances = new double[states];
  }

  public static UnitInterval of(double[][] generator, double[] means, double[] sigmas) {
    int n = generator.length;
    UnitInterval problem = new UnitInterval(n);
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < n; j++) {
        problem.rates[i * n + j] = i == j ? 0 : generator[i][j];
        problem.exits[i] += problem.rates[i * n + j];
      }
      problem.means[i] = means[i];
      problem.variances[i] = sigmas[i] * sigmas[i];
    }
    return problem;
  }

  /** Returns a copy with its rates and its means multiplied. */
  UnitInterval scaled(double rateFactor, double meanFactor) {
    UnitInterval scaled = new UnitInterval(states);
    Arrays.setAll(scaled.rates, e -> rates[e] * rateFactor);
    Arrays.setAll(scaled.exits, i -> exits[i] * rateFactor);
    Arrays.setAll(scaled.means, i -> means[i] * meanFactor);
    Arrays.setAll(scaled.variances, i -> variances[i]);
    return scaled;
  }

  /** Returns the problem of the paths that stay among some states. */
  UnitInterval restrictedTo(int[] kept) {
    int n = kept.length;
    UnitInterval part = new UnitInterval(n);
    Arrays.setAll(part.rates, e -> rates[kept[e / n] * states + kept[e % n]]);
    Arrays.setAll(part.exits, i -> exits[kept[i]]);
    Arrays.setAll(part.means, i -> means[kept[i]]);
    Arrays.setAll(part.variances, i -> variances[kept[i]]);
    return part;
  }

  /** Adds the numbers of a part, whose states are the {@code kept} ones here. */
  void add(UnitInterval part, int[] kept) {
    for (int i = 0; i < kept.length; i++) {
      for (int j = 0; j < kept.length; j++) {
        rates[kept[i] * states + kept[j]] += part.rates[i * kept.length + j];
      }
      exits[kept[i]] += part.exits[i];
      means[kept[i]] += part.means[i];
      variances[kept[i]] += part.variances[i];
    }
  }

  public double lowestMean() {
    return min(means);
  }

  public double highestMean() {
    return max(means);
  }

  double span() {
    return max(means) - min(means);
  }

  double leastVariance() {
    return min(variances);
  }

  public double widestDeviation() {
    return Math.sqrt(max(variances));
  }

  double fastestExit() {
    return max(exits);
  }

  /** Returns how far x lies outside the range of the means, in widest deviations. */
  double excess(double x) {
    return Math.max(0, Math.max(lowestMean() - x, x - highestMean())) / widestDeviation();
  }

  public static double min(double[] values) {
    double least = Double.POSITIVE_INFINITY;
    for (double value : values) {
      least = value < least ? value : least;
    }
    return least;
  }

  public static double max(double[] values) {
    double greatest = Double.NEGATIVE_INFINITY;
    for (double value : values) {
      greatest = Math.max(greatest, value);
    }
    return greatest;
  }
}
