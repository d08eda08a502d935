package org.wonham.internal.fit.uncertainty;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.wonham.Model;
import org.wonham.internal.covariate.Link;
import org.wonham.internal.covariate.Target;
import org.wonham.internal.covariate.TermSurvey;
import org.wonham.internal.fit.optimiser.Coordinates;
import org.wonham.internal.fit.optimiser.Slot;
import org.wonham.internal.fit.parameters.DataSummary;
import org.wonham.internal.fit.parameters.Layout;
import org.wonham.internal.fit.parameters.Names;
import org.wonham.internal.fit.parameters.ParameterMap;
import org.wonham.internal.fit.parameters.Section;
import org.wonham.internal.fit.statistics.Evaluation;
import org.wonham.internal.fit.uncertainty.JudgedEstimate.Verdict;
import org.wonham.internal.sensor.RowScore;
import org.wonham.sensor.ParameterSpec.Range;

/** Judges each estimated number: its standard error and interval, or why it has none. */
public final class StandardErrors {
  /** Half the width of a 95% interval, in standard errors. */
  public static final double Z_95 = 1.959963984540054;

  /** A state with fewer expected rows than this says nothing about its own parameters. */
  static final double NO_ROWS = 0.5;

  /** On a logarithm or log-odds, an effect or an error beyond this says "all or nothing". */
  private static final double EXTREME = 6;

  /** A file holds the covariance of at most so many of the chain's numbers. */
  private static final int MOST_IN_COVARIANCE = 120;

  private final ParameterMap map;
  private final Coordinates coordinates;
  private final Layout layout;
  private final Evaluation point;
  private final @Nullable ObservedInformation information;
  private final boolean[] vanished;
  private final double[] sensorRows;

  private final DataSummary data;
  private final Names names;

  /**
   * Of the numbers that were fitted, and of those that are given, whose terms may have other
   * centres.
   */
  private final DeltaMethod fitted;

  private final DeltaMethod published;
  private final double[] values;

  /** By index in the layout; null for a number that is not free. */
  private final @Nullable JudgedEstimate[] byNumber;

  public StandardErrors(
      ParameterMap map,
      Evaluation point,
      @Nullable ObservedInformation information,
      DataSummary data,
      UnaryOperator<Model> publishing) {
    this.data = data;
    this.map = map;
    this.point = point;
    this.information = information;
    coordinates = map.coordinates;
    layout = map.layout;
    vanished = coordinates.vanished(point);
    sensorRows = map.rowsBehind(point.totals.occupancy);
    byNumber = new JudgedEstimate[layout.size()];
    names = new Names(layout);
    boolean plain = layout.model.effects().isEmpty();
    UnaryOperator<double[]> given =
        plain
            ? map::numbers
            : x -> new Layout(publishing.apply(layout.build(map.numbers(x)))).numbers();
    fitted = new DeltaMethod(layout, point, information, map::numbers, false);
    published = plain ? fitted : new DeltaMethod(layout, point, information, given, true);
    values = given.apply(point.x);
    for (Slot slot : coordinates.slots) {
      for (int k = 0; k < slot.places.length; k++) {
        int place = slot.places[k];
        byNumber[place] = estimate(place, judge(slot, k, fitted.error(place, place + 1)));
      }
    }
    for (int place : map.followers().toArray()) {
      Verdict known =
          Double.isFinite(fitted.error(place, place + 1))
              ? Verdict.DETERMINED
              : Verdict.UNDETERMINED;
      byNumber[place] = estimate(place, information == null ? Verdict.NOT_COMPUTED : known);
    }
    judgeBalanced();
    for (Section section : layout.sections) {
      int end = layout.isShared(section) ? section.offset() + section.width() : section.end();
      for (int place = section.offset(); place < end; place++) {
        JudgedEstimate source = byNumber[map.source(place)];
        if (source != null && byNumber[place] == null) {
          byNumber[place] = estimate(place, source.verdict());
        }
      }
    }
  }

  private void judgeBalanced() {
    BitSet atZero = new BitSet();
    coordinates.slots.stream()
        .filter(slot -> vanished[slot.at])
        .forEach(slot -> atZero.set(slot.places[0]));
    for (int place : map.balanced().toArray()) {
      Section section = layout.sectionAt(place);
      double value = point.numbers[place];
      double error = fitted.error(place, place + 1);
      Verdict verdict =
          atZero.get(map.scale(place))
              ? Verdict.AT_ZERO
              : section.isEffect() && isUnbounded(section, value, error)
                  ? Verdict.UNBOUNDED
                  : rowsBehind(place) < NO_ROWS
                      ? Verdict.UNDETERMINED
                      : section.range() == Range.SIMPLEX && value > 1 - 1e-12
                          ? Verdict.AT_ONE
                          : byWidth(section, value, error);
      byNumber[place] = estimate(place, verdict);
    }
  }

  /**
   * The covariance of the chain's numbers and the effects on them, as a model file holds it; empty
   * if there is none, or it would be too large.
   */
  public Map<String, Object> covariance() {
    int[] places =
        IntStream.range(0, byNumber.length)
            .filter(
                place -> {
                  JudgedEstimate one = byNumber[place];
                  return one != null
                      && one.verdict() != Verdict.AT_ZERO
                      && !one.section().isValues()
                      && !names.target(one.section()).isSensor();
                })
            .limit(MOST_IN_COVARIANCE + 1)
            .toArray();
    Map<String, Object> covariance = new LinkedHashMap<>();
    if (information != null && places.length > 0 && places.length <= MOST_IN_COVARIANCE) {
      covariance.put("parameters", Arrays.stream(places).mapToObj(names::of).toList());
      covariance.put("matrix", published.covariance(places, values));
    }
    return Collections.unmodifiableMap(covariance);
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
    return information == null ? Map.of() : new ErrorTables(layout, names, this).build();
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
    double error = published.error(from, to);
    boolean determined = IntStream.range(from, to).anyMatch(place -> errorAt(place) > 0);
    return determined && Double.isFinite(error) ? error : Double.NaN;
  }

  /** The standard deviation of an effect's term; 0 if the effect is in the parameter's own unit. */
  private double spreadOfTerm(Section section) {
    Target target = names.target(section);
    TermSurvey terms = data.terms(layout.model, target);
    return target.link() == Link.IDENTITY
        ? 0
        : terms.sd(terms.place(layout.effect(section).term()));
  }

  /**
   * Whether an effect is so large, and so loosely held, that the likelihood is highest at infinity.
   */
  private boolean isUnbounded(Section section, double value, double error) {
    Target target = names.target(section);
    TermSurvey terms = data.terms(layout.model, target);
    int term = terms.place(layout.effect(section).term());
    double size = Math.abs(value) * terms.range(term);
    return target.link() != Link.IDENTITY
        && (information == null
            ? size > 2.5 * EXTREME
            : size > EXTREME && !(error < Math.abs(value) || error * terms.range(term) < EXTREME));
  }

  private Verdict judge(Slot slot, int k, double error) {
    Section section = map.section(slot);
    double value = point.numbers[slot.places[k]];
    if (section.isEffect()
        && (coordinates.atLimit(point.x, slot.at) || isUnbounded(section, value, error))) {
      return Verdict.UNBOUNDED;
    }
    if (rowsBehind(slot.places[0]) < NO_ROWS) {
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
          && slot.places.length > 1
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
    return byWidth(section, value, error);
  }

  private Verdict byWidth(Section section, double value, double error) {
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
          case REAL -> section.isEffect() && error * spreadOfTerm(section) > EXTREME;
          case COVARIANCE -> false;
        };
    return tooWide || !(error > 0 && Double.isFinite(error))
        ? Verdict.UNDETERMINED
        : Verdict.DETERMINED;
  }

  /** Whether a column at the floor varies by itself, and only not given the columns before it. */
  private boolean hasDependentColumn(Slot slot) {
    int width = layout.model.sensor().width();
    for (int i = 0; i < width; i++) {
      int diagonal = slot.at + i * (i + 3) / 2;
      double own = Math.sqrt(point.numbers[slot.places[i * (width + 1)]]);
      if (coordinates.atLimit(point.x, diagonal) && own > 2 * Math.exp(point.x[diagonal])) {
        return true;
      }
    }
    return false;
  }

  /** The expected rows in the state or states that a number describes. */
  private double rowsBehind(int place) {
    Section section = layout.sectionAt(place);
    if (section.isSensor()) {
      return sensorRows[place];
    }
    if (!section.isMatrix() || layout.isProduct()) {
      return point.totals.observations();
    }
    int from = layout.sparsities.get(0).from[place - section.offset()];
    return point.totals.occupancy[from];
  }

  private JudgedEstimate estimate(int place, Verdict verdict) {
    double error = published.error(place, place + 1);
    Section section = layout.sectionAt(place);
    double value = values[place];
    double[] interval = interval(section, place, value, error);
    if (verdict != Verdict.DETERMINED) {
      Arrays.fill(interval, Double.NaN);
    }
    ParameterName name = ParameterName.of(layout, names, section, place - section.offset());
    return new JudgedEstimate(
        section,
        name.index(),
        names.of(place),
        name.label(),
        section.isEffect() ? names.target(section).ratio() : "",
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
    if (value != point.numbers[place]
        && RowScore.isByLogarithm(range)
        && value < (range == Range.SIMPLEX ? 0.1 : Double.POSITIVE_INFINITY)) {
      // Carried far from the data, a number is known only to a factor, however large.
      double upper = value * Math.exp(margin / value);
      return new double[] {
        value * Math.exp(-margin / value),
        range == Range.SIMPLEX ? upper / (1 - value + upper) : upper
      };
    }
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
