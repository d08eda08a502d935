package org.wonham.internal.integrating.occupation;

import org.wonham.internal.kernel.Elementary;
import org.wonham.internal.kernel.Kernels;

/**
 * The likelihood for two levels with a noise each. The average level then tells the time at each,
 * and so the noise's variance, which runs straight from one to the other. The exponent is convex.
 */
final class TwoNoises extends AverageLikelihood {
  /** The rule's size is known up to this ratio of variances, this exponent and this width. */
  static final double MOST_RATIO = 36;

  private static final double MOST_EXPONENT = 450;
  private static final double WIDEST = 1e5;

  private final double first;
  private final double rise;
  private double residual;
  private double width;
  private double least;

  TwoNoises(UniformisedChain chain) {
    super(chain);
    first = chain.variances[0];
    rise = chain.variances[1] - first;
  }

  /** Returns r²/2v when a share x of the time is spent at the upper level. */
  private double exponent(double x) {
    double r = residual - width * x;
    return 0.5 * r * r / (first + rise * x);
  }

  private double exponentWithin(double x) {
    return exponent(x > 0 ? x < 1 ? x : 1 : 0);
  }

  @Override
  boolean place() {
    residual = (average - chain.levels[0]) * resolution;
    width = (chain.levels[1] - chain.levels[0]) * resolution;
    // The exponent has two turning points.
    least =
        Math.min(
            Math.min(exponent(0), exponent(1)),
            Math.min(
                exponentWithin(residual / width),
                exponentWithin(-residual / width - 2 * first / rise)));
    logScale -= least;
    for (int level = 0; level < 2; level++) {
      logAtLevel[level] = least - exponent(level) - 0.5 * Elementary.log(chain.variances[level]);
    }
    return least <= MOST_EXPONENT && width <= WIDEST && resolution > 0;
  }

  @Override
  GaussLegendre cover(int piece, int terms) {
    // The window's ends are the roots of a quadratic, each in the form that does not cancel.
    double edge = least + fall(terms);
    double centre = residual * width + edge * rise;
    double root =
        Math.sqrt(
            edge * (2 * residual * width * rise + edge * rise * rise + 2 * width * width * first));
    double one = (centre + Math.copySign(root, centre)) / (width * width);
    double other =
        (residual * residual - 2 * edge * first) / (centre + Math.copySign(root, centre));
    below = exponent(0) <= edge ? 0 : Math.min(one, other);
    double top = exponent(1) <= edge ? 1 : Math.max(one, other);
    above = 1 - top;
    within = top - below;
    // The least rule that gave 4e-12 in every integral, over 3,000 random pieces, was never larger.
    double bend = Math.abs(exponent(below) + exponent(top) - 2 * exponent(below + 0.5 * within));
    double tilt = 0.5 * Math.abs(exponent(top) - exponent(below));
    double ratio = (first + rise * top) / (first + rise * below);
    GaussLegendre rule =
        GaussLegendre.of(
            3.7 * Math.sqrt(terms)
                + 3.6 * Math.sqrt(bend)
                + 2.9 * Math.sqrt(tilt)
                + 8.8 * (Math.sqrt(ratio > 1 ? ratio : 1 / ratio) - 1));
    for (int node = 0; node < rule.size; node++) {
      double x = below + within * rule.nodes[node];
      residuals[node] = residual - width * x;
      precisions[node] = 1 / (first + rise * x);
      values[node] = least - 0.5 * residuals[node] * residuals[node] * precisions[node];
    }
    Kernels.get().exp(values, 0, 0, values, 0, rule.size);
    for (int node = 0; node < rule.size; node++) {
      values[node] *= Math.sqrt(precisions[node]);
    }
    return rule;
  }
}
