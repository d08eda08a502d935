package org.wonham.analysis.internal.report;

import java.util.ArrayList;
import java.util.List;

/** One axis of a {@link Plot}: its range, how values are spread along it, and its ticks. */
record PlotAxis(String label, Scale scale, double low, double high, List<Tick> ticks) {
  enum Scale {
    LINEAR,
    ROOT,
    LOG
  }

  record Tick(double value, String text) {}

  static PlotAxis linear(String label, double low, double high) {
    double rough = (high - low) / 6;
    double power = Math.pow(10, Math.floor(Math.log10(rough)));
    double step = power * (rough > 5 * power ? 10 : rough > 2 * power ? 5 : 2);
    List<Tick> ticks = new ArrayList<>();
    for (int i = 0; i < 12; i++) {
      double value = (Math.ceil(low / step) + i) * step;
      if (value <= high) {
        ticks.add(new Tick(value, Numerals.resolving(value, step)));
      }
    }
    return new PlotAxis(label, Scale.LINEAR, low, high, ticks);
  }

  /** Counts by their square roots: rare levels show, and every bar has about the same error. */
  static PlotAxis counts(String label, double most) {
    double high = 1.08 * Math.max(1, most);
    List<Tick> ticks = new ArrayList<>(List.of(new Tick(0, "0")));
    double last = 0;
    for (double value : roundNumbers(1, high, 1, 2, 5)) {
      if (Math.sqrt(value) - Math.sqrt(last) > 0.12 * Math.sqrt(high)) {
        ticks.add(new Tick(value, Numerals.of(value)));
        last = value;
      }
    }
    return new PlotAxis(label, Scale.ROOT, 0, high, ticks);
  }

  static PlotAxis log(String label, double low, double high) {
    List<Double> values =
        high / low > 300 ? roundNumbers(low, high, 1) : roundNumbers(low, high, 1, 2, 5);
    List<Tick> ticks = values.stream().map(value -> new Tick(value, Numerals.of(value))).toList();
    return new PlotAxis(label, Scale.LOG, low, high, ticks);
  }

  private static List<Double> roundNumbers(double low, double high, int... digits) {
    List<Double> values = new ArrayList<>();
    for (int power = (int) Math.floor(Math.log10(low)); power <= Math.log10(high); power++) {
      for (int digit : digits) {
        double value = digit * Math.pow(10, power);
        if (value >= low && value <= high) {
          values.add(value);
        }
      }
    }
    return values;
  }

  /** How far along the axis a value lies, held between 0 and 1. */
  double fraction(double value) {
    double held = Math.max(low, Math.min(high, value));
    return switch (scale) {
      case LINEAR -> (held - low) / (high - low);
      case ROOT -> Math.sqrt(held / high);
      case LOG -> Math.log(held / low) / Math.log(high / low);
    };
  }
}
