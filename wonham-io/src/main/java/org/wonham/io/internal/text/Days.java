package org.wonham.io.internal.text;

/** Days since 1970 in the Gregorian calendar, with no java.time, which is slow to load. */
public final class Days {
  /** What a date that does not exist gives. */
  static final long NONE = Long.MIN_VALUE;

  private Days() {}

  static long ofMonth(int year, int month, int day) {
    if (month < 1 || month > 12) {
      return NONE;
    }
    return counted(firstOfMonth(year, month), day, firstOfMonth(year, month + 1));
  }

  static long ofYear(int year, int day) {
    return counted(firstOfMonth(year, 1), day, firstOfMonth(year + 1, 1));
  }

  /** A day from 1 (Monday) to 7 of an ISO week. */
  static long ofWeek(int year, int week, int day) {
    return day < 1 || day > 7
        ? NONE
        : counted(firstMonday(year), 7 * (week - 1) + day, firstMonday(year + 1));
  }

  /** From 0 for a Monday to 6 for a Sunday. */
  public static int weekday(long day) {
    return Math.floorMod(day + 3, 7);
  }

  private static long counted(long first, int day, long next) {
    return day >= 1 && first + day <= next ? first + day - 1 : NONE;
  }

  /** The first week is the one that holds 4 January. */
  private static long firstMonday(int year) {
    long fourth = firstOfMonth(year, 1) + 3;
    return fourth - weekday(fourth);
  }

  /** Years are counted from March, so that a leap day falls last. */
  private static long firstOfMonth(int year, int month) {
    long y = (month < 3 ? year - 1 : year) + 400L;
    int sinceMarch = month < 3 ? month + 9 : month - 3;
    return 365 * y + y / 4 - y / 100 + y / 400 + (153 * sinceMarch + 2) / 5 - 719468 - 146097;
  }
}
