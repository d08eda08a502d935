package org.wonham.internal.fit;

import java.util.Arrays;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.wonham.internal.fit.optimiser.Coordinates;
import org.wonham.internal.fit.optimiser.Guide;
import org.wonham.internal.fit.optimiser.Point;
import org.wonham.internal.fit.statistics.Likelihood;
import org.wonham.internal.fit.uncertainty.ObservedInformation;

/**
 * Takes the curvature of a long recording's likelihood from a sample of its rows. The share of the
 * information that hidden states lose is much the same in both, and costs far less to find there.
 * The gradient is always that of all the rows, so the sample changes the way but not the maximum.
 */
final class SampledCurvature implements Guide {
  /** With more, the sample's errors swamp the smallest shares. */
  private static final int MOST_PARAMETERS = 40;

  /** A sample cannot tell a share below this from none. */
  private static final double LEAST_SHARE = 0.01;

  /** A sample with this many times its part of a state, or as many times less, would mislead. */
  private static final double UNTYPICAL = 2;

  private final Likelihood whole;
  private final Passes passes;

  private SampledCurvature(Likelihood whole, Passes passes) {
    this.whole = whole;
    this.passes = passes;
  }

  /** Returns null where a sample would not help. */
  static @Nullable Guide of(Likelihood whole, Passes passes) {
    Coordinates coordinates = whole.coordinates();
    return passes.hasSample() && coordinates.freedom() <= MOST_PARAMETERS && !coordinates.hasKinks()
        ? new SampledCurvature(whole, passes)
        : null;
  }

  @Override
  public @Nullable UnaryOperator<double[]> near(Point point) {
    Likelihood sample = new Likelihood(whole.map(), passes.sample(), whole.stop());
    Point there = sample.tryAt(point.x);
    ObservedInformation information =
        there != null && isTypical(there, point)
            ? ObservedInformation.at(sample, there, true, unused -> {})
            : null;
    if (there == null || information == null) {
      return null;
    }
    boolean[] vanished = whole.coordinates().vanished(there);
    return gradient -> {
      double[] scaled = new double[gradient.length];
      Arrays.setAll(scaled, k -> gradient[k] * Math.sqrt(there.curvature[k] / point.curvature[k]));
      double[] step = information.ascent(scaled, LEAST_SHARE);
      for (int k = 0; k < step.length; k++) {
        // The information leaves out what is on a boundary.
        step[k] =
            vanished[k] || whole.coordinates().atLimit(point.x, k)
                ? gradient[k] / point.curvature[k]
                : step[k] * Math.sqrt(there.curvature[k] / point.curvature[k]);
      }
      return step;
    };
  }

  /** Whether the sample has its part of what the rows say about each coordinate. */
  private static boolean isTypical(Point sample, Point all) {
    double part = (double) sample.observations / all.observations;
    return IntStream.range(0, all.x.length)
        .mapToDouble(k -> sample.curvature[k] / all.curvature[k] / part)
        .allMatch(ratio -> ratio > 1 / UNTYPICAL && ratio < UNTYPICAL);
  }
}
