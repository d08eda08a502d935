package org.wonham.analysis.internal.search;

import java.util.Arrays;
import java.util.List;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.analysis.internal.search.Segmentation.Level;
import org.wonham.fit.Constraints;
import org.wonham.fit.Fit;
import org.wonham.fit.Fitter;

/** Fits made only to be compared, and the standards by which they are. */
final class TrialFits {
  /** The fall in BIC that is conventionally very strong evidence: odds of 150 to 1. */
  static final double DECISIVE = 10;

  private TrialFits() {}

  static Fitter rough(Fitter fitter) {
    return fitter.withoutStandardErrors().withMaxIterations(40).withTolerance(1e-2);
  }

  /** A rough fit that climbs from its start alone. */
  static Fitter near(Model start, Constraints constraints) {
    return rough(Fitter.from(start, constraints)).withRestarts(1);
  }

  /** Long enough to show where a climb is heading. */
  static Fit brief(Model start, List<Recording> recordings) {
    return near(start, Constraints.none()).withMaxIterations(20).fit(recordings);
  }

  static Fit rough(Model start, List<Recording> recordings) {
    return rough(start, Constraints.none(), recordings);
  }

  static Fit rough(Model start, Constraints constraints, List<Recording> recordings) {
    return near(start, constraints).fit(recordings);
  }

  /**
   * Whether each fitted mean lies among the readings that the model gives to its state. Correlated
   * noise can explain rounded edges by drawing the levels together, at a far higher likelihood.
   */
  static boolean sitsOnItsReadings(Model model, Segmentation states) {
    double[] means = model.sensor().parameter("mean");
    if (states.count() != means.length) {
      return false;
    }
    Arrays.sort(means);
    for (int k = 0; k < means.length; k++) {
      Level level = states.level(k);
      double slack = level.spread() * (0.2 + 3 / Math.sqrt(level.rows())) + 1e-6 * range(means);
      double miss =
          Math.min(Math.abs(means[k] - level.mean()), Math.abs(means[k] - level.centre()));
      if (miss > slack) {
        return false;
      }
    }
    return true;
  }

  private static double range(double[] sorted) {
    return sorted[sorted.length - 1] - sorted[0];
  }
}
