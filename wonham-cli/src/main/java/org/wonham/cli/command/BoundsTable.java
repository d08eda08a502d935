package org.wonham.cli.command;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.stream.DoubleStream;
import org.wonham.bounds.BoundedFilter;
import org.wonham.bounds.BoundedModel;
import org.wonham.bounds.Bounds;
import org.wonham.bounds.Monitor.Decision;
import org.wonham.bounds.Side;
import org.wonham.chain.Chain;
import org.wonham.cli.option.OutputOptions;
import org.wonham.io.TableWriter;

/**
 * The columns of {@code bounds}. Numbers are rounded outward, so that as printed they still hold.
 */
final class BoundsTable {
  /** The powers of ten that a double holds exactly. */
  private static final double[] TENS = DoubleStream.iterate(1, ten -> 10 * ten).limit(23).toArray();

  /** A whole number of so many digits is exact in a double, and so is the next. */
  private static final int EXACT_DIGITS = 15;

  private final Chain chain;
  private final double range;
  private final MathContext down;
  private final MathContext up;

  BoundsTable(Chain chain, int digits) {
    this.chain = chain;
    DoubleSummaryStatistics values = Arrays.stream(chain.values()).summaryStatistics();
    range = values.getMax() - values.getMin();
    down = new MathContext(digits, RoundingMode.FLOOR);
    up = new MathContext(digits, RoundingMode.CEILING);
  }

  List<String> header(
      boolean alarm, boolean settled, boolean distances, boolean errors, boolean probabilities) {
    List<String> columns =
        new ArrayList<>(
            List.of("time", "mean_lower", "mean_upper", "map_lower", "map_upper", "certified"));
    if (alarm) {
      columns.add("alarm");
    }
    if (settled) {
      columns.add("settled");
    }
    if (distances) {
      columns.addAll(List.of("distance_lower", "distance_upper"));
    }
    if (errors) {
      columns.addAll(List.of("step_error_lower", "step_error_upper"));
    }
    for (int i = 0; probabilities && i < chain.states(); i++) {
      columns.addAll(
          List.of("p_" + chain.stateName(i) + "_lower", "p_" + chain.stateName(i) + "_upper"));
    }
    return columns;
  }

  void writeBounds(TableWriter table, Bounds bounds) {
    table.number(rounded(bounds.meanLower(), down)).number(rounded(bounds.meanUpper(), up));
    table.text(chain.stateName(bounds.mapLower())).text(chain.stateName(bounds.mapUpper()));
    table.flag(bounds.certified());
  }

  void writeVerdict(TableWriter table, Decision decision, boolean settled) {
    table.text(decision.verdict().name().toLowerCase(Locale.ROOT));
    if (settled) {
      table.flag(decision.settled());
    }
  }

  void writeDistances(TableWriter table, BoundedFilter filter) {
    for (Side side : Side.values()) {
      table.number(rounded(filter.distance(side), up));
    }
  }

  /** Writes the expected errors, and returns a note for each kind of bound that is at its cap. */
  List<String> writeErrors(TableWriter table, BoundedModel model, BoundedFilter filter) {
    List<String> notes = new ArrayList<>();
    for (Side side : Side.values()) {
      double error = model.expectedError(filter.belief(side), side);
      table.number(rounded(error, up));
      if (filter.distance(side) >= 2) {
        notes.add("a distance of 2 is the cap, which holds of any two beliefs and says nothing");
      }
      if (error >= range) {
        notes.add("a step error as large as the range of the values is the cap, and says nothing");
      }
    }
    return notes;
  }

  void writeProbabilities(TableWriter table, BoundedFilter filter) {
    double[] least = filter.probabilities(Side.LOWER);
    double[] greatest = filter.probabilities(Side.UPPER);
    for (int i = 0; i < least.length; i++) {
      table.number(rounded(least[i], down)).number(rounded(greatest[i], up));
    }
  }

  private static double rounded(double number, MathContext way) {
    int digits = way.getPrecision();
    if (digits >= OutputOptions.ALL_DIGITS || number == 0) {
      return number;
    }
    int shift = digits - 1 - (int) Math.floor(Math.log10(Math.abs(number)));
    if (digits <= EXACT_DIGITS && shift >= 0 && shift < TENS.length) {
      // A rounded product that is not whole lies between the same whole numbers as the exact one.
      double scaled = number * TENS[shift];
      double below = Math.floor(scaled);
      if (below != scaled
          && Math.abs(scaled) > TENS[digits - 1]
          && Math.abs(scaled) < TENS[digits]) {
        return (way.getRoundingMode() == RoundingMode.FLOOR ? below : below + 1) / TENS[shift];
      }
    }
    return BigDecimal.valueOf(number).round(way).doubleValue();
  }
}
