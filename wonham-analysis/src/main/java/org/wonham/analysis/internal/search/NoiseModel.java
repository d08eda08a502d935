package org.wonham.analysis.internal.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import org.wonham.analysis.internal.search.Segmentation.Level;
import org.wonham.sensor.Family;
import org.wonham.sensor.Sensor;

/** One family of noise about the levels. */
record NoiseModel(Family family, boolean byState, boolean correlated) {
  private static final double UNEQUAL_SPREADS = 1.12;
  private static final double HEAVY_TAILS = 15;
  private static final double NOTICEABLE_CORRELATION = 0.1;

  /** The families that the options leave open, simplest first. */
  static List<NoiseModel> families(SearchOptions options, int levels) {
    Family asked = options.family();
    List<NoiseModel> plain = new ArrayList<>();
    if (!options.correlation()) {
      plain.add(new NoiseModel(asked == null ? Candidates.NORMAL : asked, false, false));
    }
    if (asked == null && !options.correlation()) {
      plain.add(new NoiseModel(Candidates.HEAVY_TAILED, false, false));
    }
    if (asked == null || asked.equals(Candidates.NORMAL)) {
      plain.add(new NoiseModel(Candidates.NORMAL, false, true));
    }
    Boolean spread = levels == 1 ? Boolean.FALSE : options.spreadByState();
    List<NoiseModel> families = new ArrayList<>();
    for (boolean byState : spread == null ? List.of(false, true) : List.of(spread)) {
      plain.forEach(noise -> families.add(new NoiseModel(noise.family, byState, noise.correlated)));
    }
    return families;
  }

  /** A sensor to start a fit from. */
  Sensor start(Segmentation levels) {
    return start(levels, levels.spread());
  }

  /** The same, with this spread for the levels taken together. */
  Sensor start(Segmentation levels, double pooled) {
    double[] mean = levels.levels().stream().mapToDouble(Level::centre).toArray();
    double[] sd =
        byState
            ? levels.levels().stream()
                .mapToDouble(l -> Math.max(l.spread(), pooled / 100))
                .toArray()
            : new double[] {pooled};
    return start(mean, sd);
  }

  /** The same, at these levels and with these spreads. */
  Sensor start(double[] mean, double[] sd) {
    // The third parameter is the correlation, or the degrees of freedom.
    return correlated || family.equals(Candidates.HEAVY_TAILED)
        ? Sensor.of(family, mean, sd, new double[] {correlated ? 0.3 : 8})
        : Sensor.of(family, mean, sd);
  }

  static String spreadName(Family family) {
    return family.parameters().get(1).name();
  }

  /**
   * Whether what this family adds to another came out too small to matter. In a long recording the
   * slightest departure is significant.
   */
  boolean addsLittleTo(NoiseModel simpler, Sensor fitted) {
    boolean student = family.equals(Candidates.HEAVY_TAILED);
    if (student && !simpler.family.equals(family) && fitted.parameter("df")[0] > HEAVY_TAILS) {
      return true;
    }
    if (correlated
        && !simpler.correlated
        && Math.abs(fitted.parameter("correlation")[0]) < NOTICEABLE_CORRELATION) {
      return true;
    }
    var spreads = Arrays.stream(fitted.parameter(spreadName(family))).summaryStatistics();
    return byState && !simpler.byState && !differ(spreads);
  }

  /** Whether some spreads are unequal enough to matter. */
  static boolean differ(DoubleSummaryStatistics spreads) {
    return spreads.getMax() >= UNEQUAL_SPREADS * spreads.getMin();
  }
}
