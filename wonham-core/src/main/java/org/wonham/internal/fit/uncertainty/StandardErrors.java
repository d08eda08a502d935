package org.wonham.internal.fit.uncertainty;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.wonham.internal.fit.optimiser.Coordinates;
import org.wonham.internal.fit.optimiser.Slot;
import org.wonham.internal.fit.parameters.Layout;
import org.wonham.internal.fit.parameters.ParameterMap;
import org.wonham.internal.fit.parameters.Section;
import org.wonham.internal.fit.statistics.Evaluation;
import org.wonham.internal.fit.uncertainty.JudgedEstimate.Verdict;
import org.wonham.sensor.ParameterSpec.Range;

/** Judges each estimated number: its standard error and interval, or why it has none. */
public final class StandardErrors {
  private static final double Z_95 = 1.959963984540054;

  /** A state with fewer expected rows than this says nothing about its own parameters. */
  static final double NO_ROWS = 0.5;

  private final ParameterMap map;
  private final Coordinates coordinates;
  private final Layout layout;
  private final Evaluation point;
  private final @Nullable ObservedInformation information;
  private final boolean[] vanished;
  private final double[] sensorRows;

  /** Each free number's derivatives by the coordinates, by its index in the layout. */
  private final Map<Integer, double[]> jacobian = new HashMap<>();

  /** By index in the layout; null for a number that is not free. */
  private final @Nullable JudgedEstimate[] byNumber;

  public StandardErrors(
      ParameterMap map, Evaluation point, @Nullable ObservedInformation information) {
    this.map = map;
    this.point = point;
    this.information = information;
    coordinates = map.coordinates;
    layout = map.layout;
    vanished = coordinates.vanished(point);
    sensorRows = map.rowsBehind(point.totals.occupancy);
    byNumber = new JudgedEstimate[layout.size()];
    for (int c = 0; information != null && c < point.x.length; c++) {
      differentiateBy(c);
    }
    for (Slot slot : coordinates.slots) {
      for (int k = 0; k < slot.places.length; k++) {
        int place = slot.places[k];
        double error = error(place, place + 1);
        byNumber[place] = estimate(place, judge(slot, k, error), error);
      }
    }
    for (int place : map.followers().toArray()) {
      double error = error(place, place + 1);
      Verdict known = Double.isFinite(error) ? Verdict.DETERMINED : Verdict.UNDETERMINED;
      byNumber[place] = estimate(place, information == null ? Verdict.NOT_COMPUTED : known, error);
    }
    for (Section section : layout.sections) {
      boolean listed = !layout.isShared(section);
      for (int place = section.offset(); listed && place < section.end(); place++) {
        JudgedEstimate source = byNumber[map.source(place)];
        if (source != null && byNumber[place] == null) {
          byNumber[place] = estimate(place, source.verdict(), source.error());
        }
      }
    }
  }

  /** Every estimated number, in the order of a model file. */
  public List<JudgedEstimate> all() {
    List<JudgedEstimate> all = new ArrayList<>();
    for (JudgedEstimate estimate : byNumber) {
      if (estimate != null) {
        all.add(estimate);
      }
    }
    return all;
  }

  /** The standard errors in the shape of a model file; empty if they were not computed. */
  public Map<String, @Nullable Object> standardErrors() {
    return information == null ? Map.of() : new ErrorTables(layout, this).build();
  }

  /** Sentences on whatever the estimates leave in doubt. */
  public List<String> notes() {
    return FitNotes.about(all(), point);
  }

  /** Why there are no standard errors although they were wanted and the fit converged, or null. */
  public @Nullable String whyNoErrors() {
    if (information != null) {
      return null;
    }
    return coordinates.freedom() > ObservedInformation.MOST_PARAMETERS
        ? "standard errors were not computed, because the model has more than "
            + (ObservedInformation.MOST_PARAMETERS + " free parameters")
        : "standard errors were not computed, because the likelihood could not be evaluated"
            + " beside the maximum";
  }

  /** The standard error of one number: 0 if it is not free, NaN if it has none. */
  double errorAt(int place) {
    JudgedEstimate estimate = byNumber[place];
    return estimate == null ? 0 : estimate.error();
  }

  boolean hasFree(Section section) {
    return Arrays.stream(byNumber, section.offset(), section.end()).anyMatch(Objects::nonNull);
  }

  /** The same for a sum of numbers, such as the rate of leaving a state. */
  double errorOfSum(int from, int to) {
    if (Arrays.stream(byNumber, from, to).allMatch(Objects::isNull)) {
      return 0;
    }
    double error = error(from, to);
    boolean determined = IntStream.range(from, to).anyMatch(place -> errorAt(place) > 0);
    return determined && Double.isFinite(error) ? error : Double.NaN;
  }

  /** Adds a column to the Jacobian by differencing the whole map, which is cheap and smooth. */
  private void differentiateBy(int c) {
    double[] above = point.x.clone();
    double[] below = point.x.clone();
    double step = Math.max(1e-4 / Math.sqrt(point.curvature[c]), 4 * Math.ulp(above[c]));
    above[c] += step;
    below[c] -= step;
    double[] high = map.numbers(above);
    double[] low = map.numbers(below);
    for (int place = 0; place < high.length; place++) {
      if (map.source(place) == place && high[place] != low[place]) {
        double rise = high[place] - low[place];
        boolean circular = layout.sectionAt(place).range() == Range.ANGLE;
        jacobian.computeIfAbsent(place, unused -> new double[above.length])[c] =
            (circular ? Math.IEEEremainder(rise, 2 * Math.PI) : rise) / (above[c] - below[c]);
      }
    }
  }

  /** The standard error of a sum of numbers by the delta method, whatever it is worth. */
  private double error(int from, int to) {
    if (information == null) {
      return Double.NaN;
    }
    double[] gradient = new double[point.x.length];
    for (int place = from; place < to; place++) {
      double[] row = jacobian.get(map.source(place));
      for (int c = 0; row != null && c < row.length; c++) {
        gradient[c] += row[c];
      }
    }
    return Math.sqrt(information.variance(gradient));
  }

  private Verdict judge(Slot slot, int k, double error) {
    Section section = map.section(slot);
    double value = point.numbers[slot.places[k]];
    if (rowsBehind(slot) < NO_ROWS) {
      return Verdict.UNDETERMINED;
    }
    // The slot of a chain's first value may hold the least of the means in its stead.
    boolean itself =
        !section.isValues() || Arrays.stream(section.of(point.numbers)).allMatch(v -> v >= value);
    if (slot.transform.isSquareRoot() && itself) {
      if (vanished[slot.at + k]) {
        return Verdict.AT_ZERO;
      }
      if (section.range() == Range.SIMPLEX
          && IntStream.range(slot.at, slot.end()).filter(c -> !vanished[c]).count() == 1) {
        return Verdict.AT_ONE;
      }
    }
    if (map.isAtNoiseFloor(slot, point.x)) {
      return section.range() == Range.COVARIANCE && hasDependentColumn(slot)
          ? Verdict.COLLINEAR
          : Verdict.AT_NOISE_FLOOR;
    }
    if (coordinates.atLimit(point.x, slot.at)) {
      return Verdict.AT_LIMIT;
    }
    if (information == null) {
      return Verdict.NOT_COMPUTED;
    }
    boolean tooWide =
        switch (section.range()) {
          // No law on [0, 1] has a deviation above a half.
          case SIMPLEX, PROBABILITY -> error > 0.5;
          case CORRELATION -> error > 1;
          case POSITIVE -> error > 2 * value;
          case RATE ->
              section.isMatrix() && error > 2 * value && error * point.totals.meanInterval() > 1;
          case ANGLE -> error > Math.PI;
          case REAL, COVARIANCE -> false;
        };
    return tooWide || !(error > 0 && Double.isFinite(error))
        ? Verdict.UNDETERMINED
        : Verdict.DETERMINED;
  }

  /** Whether a column at the floor varies by itself, and only not given the columns before it. */
  private boolean hasDependentColumn(Slot slot) {
    int width = layout.parameters.dimension();
    for (int i = 0; i < width; i++) {
      int diagonal = slot.at + i * (i + 3) / 2;
      double own = Math.sqrt(point.numbers[slot.places[i * (width + 1)]]);
      if (coordinates.atLimit(point.x, diagonal) && own > 2 * Math.exp(point.x[diagonal])) {
        return true;
      }
    }
    return false;
  }

  /** The expected rows in the state or states that a slot describes. */
  private double rowsBehind(Slot slot) {
    Section section = map.section(slot);
    if (section.isSensor()) {
      return sensorRows[slot.places[0]];
    }
    if (!section.isMatrix() || layout.isProduct()) {
      return point.totals.observations();
    }
    int from = layout.sparsities.get(0).from[slot.places[0] - section.offset()];
    return point.totals.occupancy[from];
  }

  private JudgedEstimate estimate(int place, Verdict verdict, double error) {
    Section section = layout.sectionAt(place);
    double value = point.numbers[place];
    double[] interval = interval(section, place, value, error);
    if (verdict != Verdict.DETERMINED) {
      Arrays.fill(interval, Double.NaN);
    }
    ParameterName names = ParameterName.of(layout, section, place - section.offset());
    return new JudgedEstimate(
        section,
        names.index(),
        names.label(),
        value,
        verdict == Verdict.DETERMINED ? error : Double.NaN,
        interval[0],
        interval[1],
        verdict);
  }

  /** Symmetric on a scale where the number is unbounded, so that it stays within its range. */
  private double[] interval(Section section, int place, double value, double error) {
    double margin = Z_95 * error;
    Range range = section.range();
    if (range == Range.COVARIANCE) {
      int entry = (place - section.offset()) % section.width();
      range = entry % (layout.model.sensor().width() + 1) == 0 ? Range.POSITIVE : Range.REAL;
    }
    return switch (range) {
      case SIMPLEX, PROBABILITY -> {
        double[] odds = positive(value / (1 - value), margin / ((1 - value) * (1 - value)));
        yield new double[] {odds[0] / (1 + odds[0]), 1 - 1 / (1 + odds[1])};
      }
      case CORRELATION -> {
        double centre = 0.5 * Math.log((1 + value) / (1 - value));
        double half = margin / (1 - value * value);
        yield new double[] {Math.tanh(centre - half), Math.tanh(centre + half)};
      }
      case RATE, POSITIVE -> positive(value, margin);
      case REAL, ANGLE, COVARIANCE -> new double[] {value - margin, value + margin};
    };
  }

  /** By the logarithm; or by the square root, for a number so near zero that a factor misleads. */
  private static double[] positive(double value, double margin) {
    double relative = margin / value;
    return relative <= 2
        ? new double[] {value * Math.exp(-relative), value * Math.exp(relative)}
        : new double[] {0, value * Math.max(Math.exp(2), (1 + relative / 2) * (1 + relative / 2))};
  }
}
