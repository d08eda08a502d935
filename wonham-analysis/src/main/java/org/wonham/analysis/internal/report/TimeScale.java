package org.wonham.analysis.internal.report;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.wonham.io.DataSet;

/**
 * The unit in which a report gives dwells and rates.
 *
 * @param length its length in the recording's own time
 */
record TimeScale(String singular, String plural, double length) {
  private static final Pattern UNIT_IN_NAME =
      Pattern.compile("(?i).*[(\\[_ ](s|sec|ms|us|µs|μs|ns|min|h|d)[)\\]]?");
  private static final Pattern NAME_IS_UNIT =
      Pattern.compile("(?i)(second|minute|hour|day|week|month|year|frame)s?");
  private static final List<TimeScale> CALENDAR =
      List.of(
          new TimeScale("year", "years", 365.25 * 86400),
          new TimeScale("day", "days", 86400),
          new TimeScale("hour", "hours", 3600),
          new TimeScale("minute", "minutes", 60),
          new TimeScale("s", "s", 1),
          new TimeScale("ms", "ms", 1e-3));

  /** For dates, the unit that suits a typical dwell; otherwise what the time column's name says. */
  static TimeScale of(DataSet data, double secondsPerUnit, double typicalDwell) {
    if (data.hasDates()) {
      TimeScale unit =
          CALENDAR.stream()
              .filter(clock -> typicalDwell * secondsPerUnit >= 2 * clock.length)
              .findFirst()
              .orElse(CALENDAR.get(CALENDAR.size() - 1));
      return new TimeScale(unit.singular, unit.plural, unit.length / secondsPerUnit);
    }
    String column = data.timeColumn();
    if (column == null) {
      return new TimeScale("row", "rows", 1);
    }
    Matcher symbol = UNIT_IN_NAME.matcher(column);
    Matcher word = NAME_IS_UNIT.matcher(column);
    if (symbol.matches()) {
      return new TimeScale(symbol.group(1), symbol.group(1), 1);
    }
    String unit = word.matches() ? word.group(1) : "time unit";
    return new TimeScale(unit, unit + "s", 1);
  }
}
