package org.wonham.internal.diagnostics;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.wonham.Model;
import org.wonham.internal.family.Catalogue;
import org.wonham.internal.sensor.FamilySensor;
import org.wonham.internal.sensor.SensorLaw;
import org.wonham.internal.sensor.StandardNormal;
import org.wonham.sensor.Family;
import org.wonham.sensor.Sensor;
import org.wonham.sensor.Support;

/**
 * Says what is wrong with a model. A fault must be both beyond chance and large enough to matter,
 * since in a long recording the slightest one is significant.
 */
public final class Warnings {
  private static final double CHANCE = 3.5;
  private static final double NOTICEABLE_CORRELATION = 0.1;
  private static final double NOTICEABLE_BIAS = 0.3;
  private static final double NOTICEABLE_DISTANCE = 0.1;
  private static final double OUTLIER = 4;

  /** Jumps a row beyond which a point sensor on averaged readings errs by over a tenth. */
  private static final double FAST = 0.2;

  private final Model model;
  private final List<String> sentences = new ArrayList<>();

  public Warnings(Model model) {
    this.model = model;
  }

  public List<String> sentences() {
    return List.copyOf(sentences);
  }

  public void checkResiduals(Residuals residuals) {
    Sensor sensor = model.sensor();
    boolean plain =
        sensor.family().equals(Family.forReadings(Support.REAL))
            && ((FamilySensor) sensor).memory().isEmpty()
            && model.effects().isEmpty();
    double[] byLag = residuals.autocorrelation(10);
    int worst = 0;
    double largest = NOTICEABLE_CORRELATION;
    for (int lag = 1; lag < byLag.length; lag++) {
      double size = Math.abs(byLag[lag]);
      if (size > largest && size > CHANCE / Math.sqrt((double) residuals.pairs(lag))) {
        worst = lag;
        largest = size;
      }
    }
    if (worst > 0) {
      sentences.add(
          "the residuals are correlated ("
              + figures(byLag[worst])
              + " at lag "
              + worst
              + "): the noise is coloured or drifts, or a state is missing. Intervals may be too"
              + " narrow, and brief states may be noise"
              + (plain
                  ? "; `analyze` tries drift, hum, an amplifier's response and coloured noise"
                  : ""));
    }
    Residuals.Summary summary = residuals.summary(OUTLIER);
    long count = summary.count();
    double bias = summary.mean();
    if (Math.abs(bias) > Math.max(NOTICEABLE_BIAS, CHANCE / Math.sqrt((double) count))) {
      sentences.add(
          "readings lie "
              + figures(Math.abs(bias))
              + (bias > 0 ? " deviations above" : " deviations below")
              + " their forecasts on average: the model's levels do not match this recording's");
    }
    long outliers = summary.beyond();
    double expected = 2 * count * StandardNormal.cumulative(-OUTLIER);
    if (outliers >= 3 + 10 * expected) {
      sentences.add(
          String.format(Locale.ROOT, "%,d", outliers)
              + " readings lie over 4 deviations from their forecasts, where "
              + (expected < 1 ? "under 1 is" : "about " + figures(expected) + " are")
              + " expected: the noise has heavy tails, or a rare state is missing"
              + (plain ? "; a `" + Catalogue.ROBUST + "` sensor resists outliers" : ""));
    }
  }

  /** Returns whether the readings are levels in noise, which an instrument may have averaged. */
  public boolean checksSpeed() {
    Family family = model.sensor().family();
    return family.support() == Support.REAL
        && !family.parameters().isEmpty()
        && model.sensor().parts().isEmpty()
        && !SensorLaw.of(model).varies();
  }

  /** Takes the class that the chain leaves soonest, and its mean stay in rows. */
  public void checkSpeed(List<Integer> states, double meanRows) {
    if (isFast(meanRows)) {
      sentences.add(
          name(states)
              + " lasts only "
              + figures(meanRows)
              + " rows on average. If the instrument averages over each row, these rates come out"
              + (" too slow, and the sensor should be `"
                  + Family.forReadings(Support.INTEGRAL)
                  + "`"));
    }
  }

  private boolean isFast(double meanRows) {
    return checksSpeed() && meanRows < -1 / Math.expm1(-FAST);
  }

  /** Returns whether a class's dwells would pass both checks with room to spare. */
  public boolean isFarFromDoubt(double meanRows, double distance) {
    return !isFast(0.8 * meanRows) && distance < NOTICEABLE_DISTANCE / 2;
  }

  public void checkDwells(List<Integer> states, double distance, int stays) {
    // Kolmogorov's 0.1% point.
    if (distance > Math.max(NOTICEABLE_DISTANCE, 1.95 / Math.sqrt(stays))) {
      sentences.add(
          "the dwells in "
              + name(states)
              + " do not follow the model's law (the two distributions differ by up to "
              + figures(100 * distance)
              + "%): the level may hide several states, or its rates may be wrong or changing");
    }
  }

  private String name(List<Integer> states) {
    return states.stream()
        .map(model.chain()::stateName)
        .collect(Collectors.joining("+", "state ", ""));
  }

  private static String figures(double value) {
    return new BigDecimal(value).round(new MathContext(2)).toPlainString();
  }
}
