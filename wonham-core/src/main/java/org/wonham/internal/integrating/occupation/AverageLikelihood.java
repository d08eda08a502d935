package org.wonham.internal.integrating.occupation;

import java.util.Arrays;
import org.wonham.internal.kernel.Elementary;

/**
 * The likelihood of a row's reading as a function of the average level. One thread's workspace.
 *
 * <p>Lengths are in the least noise deviation. With r the reading less the average level, and v the
 * noise's variance there, the likelihood is exp(−r²/2v) / √v. Gradients also need it times r/v and
 * times (r²/v − 1)/v, which are <em>orders</em> 1 and 2.
 */
abstract class AverageLikelihood {
  /** A piece's integrals leave out tails of under exp(−this) of them. */
  static final double DEPTH = 28;

  /** The log-likelihood at each level, less {@link #logScale}. */
  final double[] logAtLevel;

  /** A close bound on the log-likelihood in each piece, less {@link #logScale}. */
  final double[] logPeak;

  /** The same bound over all pieces, on the log density of the average reading. */
  double logScale;

  /** The piece nearest to the reading. */
  int nearest;

  /** At the nodes of the last rule: the likelihood over its piece's peak, r and 1/v. */
  final double[] values = new double[GaussLegendre.MOST_NODES];

  final double[] residuals = new double[GaussLegendre.MOST_NODES];
  final double[] precisions = new double[GaussLegendre.MOST_NODES];

  /** The shares of the piece that lie below the last rule's window, in it and above it. */
  double below;

  double within;
  double above;

  final UniformisedChain chain;
  double average;

  /** One over the least noise deviation of the average. */
  double resolution;

  AverageLikelihood(UniformisedChain chain) {
    this.chain = chain;
    logAtLevel = new double[chain.levels.length];
    logPeak = new double[chain.pieces()];
    Arrays.fill(precisions, 1);
  }

  /** Takes a row, and returns whether its integrals can be had. */
  final boolean open(double interval, double noise, double reading) {
    average = reading;
    resolution = Math.sqrt(interval) / noise;
    logScale = Elementary.log(resolution) - Elementary.LOG_ROOT_TWO_PI;
    return place();
  }

  /** Sets the logarithms, adding its part to {@link #logScale}. */
  abstract boolean place();

  /**
   * Returns a rule that integrates the likelihood times polynomials of so many terms, and fills its
   * nodes.
   */
  abstract GaussLegendre cover(int piece, int terms);

  /** Returns how far the likelihood must fall before t^terms times it has a negligible tail. */
  static double fall(int terms) {
    return terms + DEPTH + Math.sqrt(2 * DEPTH * terms);
  }

  /** Returns the factor of an order at a level. */
  final double factor(int order, int level) {
    return factor(order, (average - chain.levels[level]) * resolution, 1 / chain.variances[level]);
  }

  static double factor(int order, double residual, double precision) {
    double slope = residual * precision;
    return order == 0 ? 1 : order == 1 ? slope : slope * slope - precision;
  }
}
