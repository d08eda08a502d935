package org.wonham.cli.command;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.wonham.bounds.BoundedFilter;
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
  private final Chain chain;
  private final MathContext down;
  private final MathContext up;

  BoundsTable(Chain chain, int digits) {
    this.chain = chain;
    down = new MathContext(digits, RoundingMode.FLOOR);
    up = new MathContext(digits, RoundingMode.CEILING);
  }

  List<String> header(boolean alarm, boolean settled, boolean distances, boolean probabilities) {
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

  void writeProbabilities(TableWriter table, BoundedFilter filter) {
    double[] least = filter.probabilities(Side.LOWER);
    double[] greatest = filter.probabilities(Side.UPPER);
    for (int i = 0; i < least.length; i++) {
      table.number(rounded(least[i], down)).number(rounded(greatest[i], up));
    }
  }

  private static double rounded(double number, MathContext way) {
    return way.getPrecision() >= OutputOptions.ALL_DIGITS
        ? number
        : BigDecimal.valueOf(number).round(way).doubleValue();
  }
}
