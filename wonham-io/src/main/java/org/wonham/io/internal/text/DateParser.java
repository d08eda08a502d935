package org.wonham.io.internal.text;

/**
 * Reads dates, times of day, both together, and durations from bytes, with no allocation. The
 * fields describe the last cell that was read.
 */
public final class DateParser {
  /** Whether a date that ends in its year begins with the day or the month. */
  public enum Order {
    UNKNOWN,
    DAY_FIRST,
    MONTH_FIRST
  }

  /** What a cell turned out to be. */
  public enum Found {
    NOTHING,
    DATE,
    /** A time of day, or a duration, with no date. */
    CLOCK,
    /** A date whose day and month could be either way round. */
    AMBIGUOUS
  }

  private static final String[] MONTHS = {
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december"
  };
  private static final String[] WEEKDAYS = {
    "monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"
  };
  private static final int NAMED = -1;

  /** Seconds since 1970 (in UTC if there is an offset), or since midnight for a clock. */
  public long seconds;

  /** The fraction of a second. */
  public double fraction;

  public boolean hasOffset;
  public int offsetSeconds;

  /** The order of day and month that this cell proves. */
  public Order proven = Order.UNKNOWN;

  private final int[] fields = new int[3];
  private final int[] lengths = new int[3];
  private final CellCursor in = new CellCursor();

  /** Reads a cell, taking day and month in the given order. */
  public Found parse(byte[] cell, int from, int to, Order order) {
    in.start(cell, from, to);
    seconds = 0;
    fraction = 0;
    hasOffset = false;
    offsetSeconds = 0;
    proven = Order.UNKNOWN;
    boolean counted = in.digits(8) >= 0;
    int next = in.peek();
    in.at = from;
    if (counted && next == ':') {
      return clock(false) && in.isDone() ? Found.CLOCK : Found.NOTHING;
    }
    if ((!counted || next == ' ') && duration()) {
      return in.isDone() ? Found.CLOCK : Found.NOTHING;
    }
    in.at = from;
    Found found = date(order);
    if (found == Found.NOTHING || in.isDone()) {
      return found;
    }
    boolean separated = in.take("t") || in.take('_') || in.skip(", ") || in.digitsAhead() > 0;
    return separated && clock(true) && zone() && in.isDone() ? found : Found.NOTHING;
  }

  /** As pandas and Python print one (-1 days +23:59:59), or in ISO 8601 (P1DT2H0M3.5S). */
  private boolean duration() {
    if (in.take('P')) {
      boolean days = isoPart('D', 86400);
      if (!in.take('T')) {
        return days;
      }
      boolean hours = isoPart('H', 3600);
      boolean minutes = isoPart('M', 60);
      return isoPart('S', 1) || hours || minutes;
    }
    int sign = in.take('-') ? -1 : 1;
    int days = in.digits(8);
    if (days < 0 || !in.take(' ') || !in.take("day")) {
      return false;
    }
    in.take("s");
    seconds = 86400L * sign * days;
    return in.isDone() || (in.skip(", +") && clock(false));
  }

  private boolean isoPart(char letter, long length) {
    int start = in.at;
    int sign = letter == 'D' && in.take('-') ? -1 : 1;
    int count = in.digits(9);
    double part = letter == 'S' ? in.fraction() : 0;
    if (count < 0 || Double.isNaN(part) || !in.take(letter)) {
      in.at = start;
      return false;
    }
    seconds += length * sign * count;
    fraction = part;
    return true;
  }

  private Found date(Order order) {
    if (in.word(WEEKDAYS) > 0) {
      in.skip(", ");
    }
    if (!field(0)) {
      return Found.NOTHING;
    }
    int first = fields[0];
    if (lengths[0] >= 6) {
      return lengths[0] == 8
          ? day(first / 10000, first / 100 % 100, first % 100)
          : lengths[0] == 7
              ? day(Days.ofYear(first / 1000, first % 1000))
              : in.isDone() ? day(first / 100, first % 100, 1) : Found.NOTHING;
    }
    int separator = in.peek();
    boolean separated = in.skip("-/., ");
    if (lengths[0] == 4) {
      int digits = in.digitsAhead();
      if (digits == 3 && (separator == '-' || separator == '/')) {
        return day(Days.ofYear(first, in.digits(3)));
      } else if (digits == 0 && in.take("q")) {
        return day(first, 3 * in.digits(1) - 2, 1);
      } else if (digits == 0 && in.take("w")) {
        return week(first);
      } else if (!separated && in.end - in.at == 3 && in.take('M')) {
        return day(first, in.digits(2), 1);
      }
    }
    if (!(separated || lengths[0] != NAMED) || !field(1)) {
      return Found.NOTHING;
    }
    int second = fields[1];
    boolean named = lengths[0] == NAMED || lengths[1] == NAMED;
    if (in.isDone() && (named || separator == '-' || separator == '/')) {
      if (lengths[0] == 4 && lengths[1] <= 2) {
        return day(first, second, 1);
      }
      return lengths[0] <= 2 && lengths[1] == 4 ? day(second, first, 1) : Found.NOTHING;
    }
    if ((!named && (in.peek() != separator || separator == ' ' || separator == ','))
        || !(in.skip("-/., ") || named)
        || !field(2)
        || lengths[2] == NAMED) {
      return Found.NOTHING;
    }
    if (lengths[0] == 4) {
      return day(first, second, fields[2]);
    }
    if (lengths[2] != 4 && lengths[2] != 2) {
      return Found.NOTHING;
    }
    int year = lengths[2] == 4 ? fields[2] : fields[2] + (fields[2] < 69 ? 2000 : 1900);
    if (named) {
      return lengths[0] == NAMED ? day(year, first, second) : day(year, second, first);
    }
    return dayAndMonth(year, first, second, order);
  }

  private Found week(int year) {
    int week = in.digits(2);
    return day(Days.ofWeek(year, week, in.take('-') || in.digitsAhead() > 0 ? in.digits(1) : 1));
  }

  private Found dayAndMonth(int year, int first, int second, Order order) {
    // 24/01/31 may also begin with its year, so it proves nothing.
    if (second > 12) {
      proven = Order.MONTH_FIRST;
    } else if (first > 12 && lengths[2] == 4) {
      proven = Order.DAY_FIRST;
    }
    Order used = order == Order.UNKNOWN ? proven : order;
    Found found = used == Order.MONTH_FIRST ? day(year, first, second) : day(year, second, first);
    return found == Found.DATE && used == Order.UNKNOWN && first != second
        ? Found.AMBIGUOUS
        : found;
  }

  private Found day(int year, int month, int day) {
    return day(Days.ofMonth(year, month, day));
  }

  private Found day(long days) {
    seconds = days == Days.NONE ? 0 : 86400 * days;
    return days == Days.NONE ? Found.NOTHING : Found.DATE;
  }

  private boolean clock(boolean ofDate) {
    int before = ofDate ? in.bytes[in.at - 1] : 0;
    int hour = in.digits(6);
    int length = in.length;
    int minute = 0;
    int second = 0;
    boolean hasSeconds = ofDate && length == 6;
    if (length > 0 && !hasSeconds && in.take(':')) {
      minute = in.digits(2);
      hasSeconds = in.take(':');
      second = hasSeconds ? in.digits(2) : 0;
    } else if (hasSeconds) {
      second = hour % 100;
      minute = hour / 100 % 100;
      hour /= 10000;
    } else if (ofDate && length == 4) {
      minute = hour % 100;
      hour /= 100;
    } else if (!(before == 'T' ? length == 1 || length == 2 : isDigit(before) && length == 2)) {
      return false;
    }
    if (in.peek() == '.' || in.peek() == ',') {
      fraction = in.fraction();
      if (Double.isNaN(fraction) || (ofDate && !hasSeconds)) {
        return false;
      }
      if (!hasSeconds) {
        // A stopwatch's 75:30.5 is minutes and seconds.
        seconds += 60L * hour + minute;
        return minute >= 0 && minute < 60;
      }
    } else if (ofDate && length == 6 && in.digitsAhead() == 3) {
      fraction = in.digits(3) / 1000.0;
    }
    in.skipSpaces();
    boolean afternoon = in.take("pm");
    if (afternoon || in.take("am")) {
      if (hour < 1 || hour > 12) {
        return false;
      }
      hour = hour % 12 + (afternoon ? 12 : 0);
    }
    long sinceMidnight = 3600L * hour + 60L * minute + second;
    seconds += sinceMidnight;
    return minute >= 0
        && minute < 60
        && second >= 0
        && second <= 60
        && (!ofDate || sinceMidnight <= 86400);
  }

  private static boolean isDigit(int c) {
    return c >= '0' && c <= '9';
  }

  private boolean zone() {
    in.skipSpaces();
    hasOffset = in.take("z") || in.take("utc") || in.take("gmt");
    boolean west = in.take('-');
    if (west || in.take('+')) {
      int hours = in.digits(2);
      in.take(':');
      int minutes = in.isDone() ? 0 : in.digits(2);
      if (hours < 0 || minutes < 0 || minutes > 59 || 60 * hours + minutes > 18 * 60) {
        return false;
      }
      hasOffset = true;
      offsetSeconds = (west ? -60 : 60) * (60 * hours + minutes);
      seconds -= offsetSeconds;
    }
    return true;
  }

  private boolean field(int index) {
    int value = in.digits(8);
    lengths[index] = value < 0 ? NAMED : in.length;
    fields[index] = value < 0 ? in.word(MONTHS) : value;
    return value >= 0 || fields[index] > 0;
  }
}
