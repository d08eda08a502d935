package org.wonham.internal.fit.starts;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.wonham.Model;
import org.wonham.internal.fit.parameters.DataSummary;
import org.wonham.internal.fit.starts.WorstStretches.Stretch;
import org.wonham.internal.sensor.SensorLaw;
import org.wonham.sensor.Family.Timing;
import org.wonham.sensor.ParameterSpec.Range;
import org.wonham.sensor.ParameterSpec.Role;
import org.wonham.sensor.Support;

/**
 * Tells of a level that a model has no state for. Even at the highest maximum there may be one: the
 * states may gain more elsewhere, and a wide state hides the level from the residuals.
 */
public final class FarRows {
  /** In deviations of the usual state, or for counts, of the state in question. */
  private static final double FAR = 5;

  /** Fewer rows together may be outliers. */
  private static final int FEWEST_ROWS = 4;

  /** By how much a stretch must outscore the logarithm of the rows, which noise alone reaches. */
  private static final double BEYOND_CHANCE = 12;

  private FarRows() {}

  /** Whether a model's readings are single numbers, and its states few enough to name a gap. */
  public static boolean appliesTo(Model model) {
    return model.states() > 1
        && model.states() <= 64
        && model.sensor().width() == 1
        && model.sensor().codes().isEmpty()
        && model.sensor().parts().isEmpty()
        && !SensorLaw.of(model).varies()
        && model.sensor().symbols().isEmpty()
        && model.sensor().family().timing() != Timing.EVENT
        && model.sensor().family().parameters().stream()
            .anyMatch(spec -> spec.role() == Role.LEVEL && spec.range() != Range.ANGLE);
  }

  /** Returns a sentence on the worst of the stretches that is far from every level, if any is. */
  public static Optional<String> note(
      Model model, double[] occupancy, List<Stretch> worst, DataSummary data) {
    StateLevels levels = new StateLevels(model, data);
    double logs = 0;
    for (int state = 0; state < occupancy.length; state++) {
      logs += occupancy[state] * Math.log(levels.deviation(state, 0));
    }
    boolean real = model.sensor().family().support() == Support.REAL;
    double usual =
        real ? Math.exp(logs / Arrays.stream(occupancy).sum()) : Double.POSITIVE_INFINITY;
    for (Stretch stretch : worst) {
      double[] sorted =
          IntStream.range(stretch.from(), stretch.to())
              .mapToDouble(row -> data.level(stretch.recording(), row, 0))
              .filter(Double::isFinite)
              .sorted()
              .toArray();
      if (sorted.length < FEWEST_ROWS
          || stretch.score() < Math.log((double) data.rows) + BEYOND_CHANCE) {
        continue;
      }
      double level = sorted[sorted.length / 2];
      if (IntStream.range(0, model.states())
          .allMatch(
              s ->
                  Math.abs(level - levels.mean(s, 0))
                      > FAR * Math.min(usual, levels.deviation(s, 0)))) {
        return Optional.of(
            "rows far from every level remain: the readings stay for a while near "
                + new BigDecimal(level)
                    .round(new MathContext(2 + digitsToSpare(level, levels)))
                    .toPlainString()
                + ", where the model has no state; fit more states, or give a start with one there");
      }
    }
    return Optional.empty();
  }

  /** The leading digits that a level has in common with the model's. */
  private static int digitsToSpare(double level, StateLevels levels) {
    return (int) Math.max(0, Math.log10(Math.abs(level / (level - levels.mean(0, 0)))) + 0.5);
  }
}
