package org.wonham.internal.integrating.occupation;

import java.util.Arrays;

/**
 * The derivatives of a log-likelihood by the rates, the levels and the sigmas.
 *
 * <p>Only the chances of the moves are ever differentiated by. The derivative by the chance of
 * staying weighs each path by its time in that state, and so, with the likelihood's own derivative
 * in its place, gives those by the state's level and by its sigma, even where levels are equal.
 */
public final class OccupationGradient {
  private final double[] byRates;
  private final double[] byMeans;
  private final double[] bySigmas;

  private final UniformisedChain chain;
  private final OccupationLaw[] by;

  /** Adds to the derivatives of a sum by an {@link OccupationLaw}. */
  interface Seed {
    void addTo(OccupationLaw derivatives, int order);
  }

  public OccupationGradient(UniformisedChain chain) {
    this.chain = chain;
    byRates = new double[chain.states * chain.states];
    byMeans = new double[chain.states];
    bySigmas = new double[chain.states];
    by = new OccupationLaw[] {new OccupationLaw(chain), new OccupationLaw(chain)};
  }

  /** Adds the derivatives to those by rate (with the diagonal moving too), by mean and by sigma. */
  public void addTo(double[] rates, double[] means, double[] sigmas) {
    Arrays.setAll(rates, e -> rates[e] + byRates[e]);
    Arrays.setAll(means, i -> means[i] + byMeans[i]);
    Arrays.setAll(
        sigmas, i -> sigmas[i] + bySigmas[i] * Math.sqrt(chain.variances[chain.levelOf[i]]));
  }

  /** Returns what a row's weights of an order are to be multiplied by. */
  static double unit(int order, double interval, double noise) {
    return order == 0 ? 1 : 1 / (noise * (order == 1 ? Math.sqrt(interval) : interval));
  }

  /** Differentiates a sum that is linear in the laws after 0, 1, 2 and more events. */
  void add(OccupationLaw[] laws, Seed seed) {
    int n = chain.states;
    double[][] byChances = new double[n][];
    for (int order = 0; order < RowWeights.ORDERS; order++) {
      Arrays.setAll(byChances, j -> new double[chain.sources[j].length]);
      int depth = laws.length - 1;
      by[depth % 2].zerosLike(laws[depth]);
      for (int k = depth; k > 0; k--) {
        seed.addTo(by[k % 2], order);
        by[k % 2].pullBack(laws[k - 1], by[1 - k % 2].zerosLike(laws[k - 1]), byChances);
      }
      for (int j = 0; j < n; j++) {
        if (order > 0) {
          (order == 1 ? byMeans : bySigmas)[j] += byChances[j][0] / chain.rate;
        }
        for (int s = 1; order == 0 && s < byChances[j].length; s++) {
          int i = chain.sources[j][s];
          byRates[i * n + j] += (byChances[j][s] - byChances[i][0]) / chain.rate;
        }
      }
    }
  }
}
