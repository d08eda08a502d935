package org.wonham.cli.command;

import java.time.LocalDate;
import java.time.YearMonth;
import java.time.format.DateTimeParseException;
import java.time.temporal.ChronoUnit;
import org.jspecify.annotations.Nullable;

/**
 * Continues monthly, quarterly or yearly dates, which a fixed number of days would drift from.
 *
 * @param clock what follows each date: its time of day and offset
 */
record Months(LocalDate last, String clock, long step, boolean monthEnds) {
  /** The calendar that two ISO 8601 dates with times of day follow; null if they follow none. */
  static @Nullable Months of(String earlier, String later) {
    int split = later.indexOf('T');
    if (split < 0 || earlier.indexOf('T') != split || !earlier.endsWith(later.substring(split))) {
      return null;
    }
    LocalDate before;
    LocalDate last;
    try {
      before = LocalDate.parse(earlier.substring(0, split));
      last = LocalDate.parse(later.substring(0, split));
    } catch (DateTimeParseException notDates) {
      return null;
    }
    long step = ChronoUnit.MONTHS.between(YearMonth.from(before), YearMonth.from(last));
    boolean monthEnds = isMonthEnd(before) && isMonthEnd(last);
    return step > 0 && (monthEnds || before.getDayOfMonth() == last.getDayOfMonth())
        ? new Months(last, later.substring(split), step, monthEnds)
        : null;
  }

  String after(int steps) {
    LocalDate date = last.plusMonths(steps * step);
    return (monthEnds ? YearMonth.from(date).atEndOfMonth() : date) + clock;
  }

  private static boolean isMonthEnd(LocalDate date) {
    return date.getDayOfMonth() == date.lengthOfMonth();
  }
}
