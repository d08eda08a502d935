package org.wonham.lab.figure;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;

/** A linear or logarithmic scale that grows to hold its data, unless its range is fixed. */
final class AxisScale {
  record Tick(double value, String label) {}

  private boolean logarithmic;
  private boolean fixed;
  private double least = Double.POSITIVE_INFINITY;
  private double greatest = Double.NEGATIVE_INFINITY;

  void makeLogarithmic() {
    logarithmic = true;
  }

  void fix(double from, double to) {
    least = from;
    greatest = to;
    fixed = true;
  }

  boolean shows(double value) {
    return Double.isFinite(scaled(value));
  }

  void include(double[] values) {
    for (double value : values) {
      if (!fixed && shows(value)) {
        least = Math.min(least, value);
        greatest = Math.max(greatest, value);
      }
    }
  }

  /** Returns where the value lies, from 0 to 1; values beyond the range stay at its edge. */
  double fraction(double value) {
    double fraction = (scaled(value) - low()) / (high() - low());
    return Double.isNaN(fraction) ? 0 : Math.max(0, Math.min(1, fraction));
  }

  List<Tick> ticks() {
    return logarithmic ? logarithmicTicks() : linearTicks();
  }

  private List<Tick> linearTicks() {
    double rough = (high() - low()) / 6;
    int power = (int) Math.floor(Math.log10(rough));
    double leading = rough / Math.pow(10, power);
    BigDecimal step = BigDecimal.valueOf(leading <= 2 ? 2 : leading <= 5 ? 5 : 10, -power);
    List<Tick> ticks = new ArrayList<>();
    double size = step.doubleValue();
    for (long k = (long) Math.ceil(low() / size); k * size <= high(); k++) {
      ticks.add(tick(step.multiply(BigDecimal.valueOf(k))));
    }
    return ticks;
  }

  private List<Tick> logarithmicTicks() {
    double decades = high() - low();
    int[] leads = decades < 2.2 ? new int[] {1, 2, 5} : new int[] {1};
    List<Tick> ticks = new ArrayList<>();
    for (int power = (int) Math.floor(low()); power <= high(); power += 1 + (int) (decades / 9)) {
      for (int lead : leads) {
        Tick tick = tick(BigDecimal.valueOf(lead, -power));
        if (scaled(tick.value()) >= low() && scaled(tick.value()) <= high()) {
          ticks.add(Math.abs(power) > 4 ? new Tick(tick.value(), lead + "e" + power) : tick);
        }
      }
    }
    return ticks;
  }

  private static Tick tick(BigDecimal value) {
    return new Tick(value.doubleValue(), value.stripTrailingZeros().toPlainString());
  }

  private double scaled(double value) {
    return logarithmic ? Math.log10(value) : value;
  }

  private double low() {
    return least <= greatest ? scaled(least) - margin() : 0;
  }

  private double high() {
    return least <= greatest ? scaled(greatest) + margin() : 1;
  }

  private double margin() {
    return least == greatest ? 0.5 : 0.04 * (scaled(greatest) - scaled(least));
  }
}
