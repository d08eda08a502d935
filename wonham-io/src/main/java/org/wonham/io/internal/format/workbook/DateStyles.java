package org.wonham.io.internal.format.workbook;

import java.time.LocalDate;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.wonham.io.internal.table.Limits;
import org.wonham.io.internal.text.Text;
import org.wonham.io.internal.text.TimeText;

/** Which of a workbook's cell styles show a count of days as a date, or as a time alone. */
final class DateStyles {
  private static final long DAY_MILLIS = 86_400_000;
  private static final double LAST_DAY = 2_958_465;

  private final BitSet dates = new BitSet();
  private final BitSet clocks = new BitSet();
  private final BitSet days = new BitSet();
  private final boolean from1904;

  DateStyles(boolean from1904) {
    this.from1904 = from1904;
  }

  void read(XmlPart styles) {
    Map<String, String> codes = new HashMap<>();
    while (styles.nextWithin(0)) {
      if (styles.is("numFmt") && styles.depth() == 3 && codes.size() < Limits.COLUMNS) {
        codes.put(styles.attribute("numFmtId"), letters(styles.attribute("formatCode")));
      } else if (styles.is("cellXfs")) {
        for (int level = styles.depth(), style = 0; styles.nextWithin(level); ) {
          if (styles.is("xf")) {
            String id = styles.attribute("numFmtId");
            String code = codes.getOrDefault(id, builtIn(Text.wholeNumber(id)));
            boolean clock = code.contains("h") || code.contains("s");
            boolean date =
                code.contains("y") || code.contains("d") || (!clock && code.contains("m"));
            dates.set(style, date);
            days.set(style, date && !clock);
            clocks.set(style++, clock && !date);
          }
        }
      }
    }
  }

  /**
   * The date and time letters of a format, outside its quoted text, escapes, colours and locale.
   */
  private static String letters(String code) {
    String bare =
        code.substring(0, Math.min(code.length(), 255))
            .toLowerCase(Locale.ROOT)
            .replaceAll("\"[^\"]*\"|[\\\\_*].|\\[(?![hms]+])[^]]*]", "");
    return "ymdhs"
        .chars()
        .filter(letter -> bare.indexOf(letter) >= 0)
        .collect(StringBuilder::new, StringBuilder::appendCodePoint, StringBuilder::append)
        .toString();
  }

  private static String builtIn(int id) {
    if ((id >= 18 && id <= 21) || (id >= 32 && id <= 35) || (id >= 45 && id <= 47)) {
      return "hs";
    }
    boolean date = (id >= 14 && id <= 17) || (id >= 27 && id <= 36) || (id >= 50 && id <= 58);
    return id == 22 ? "dh" : date ? "d" : "";
  }

  /** The ISO text of a cell, to the millisecond; null if its style shows a number. */
  @Nullable String spell(double serial, int style) {
    if (style < 0 || !(dates.get(style) || clocks.get(style)) || serial < 0 || serial > LAST_DAY) {
      return null;
    }
    long millis = Math.round(serial * DAY_MILLIS);
    if (clocks.get(style) && serial < 10_000) {
      return TimeText.timeOfDay(millis, 1000);
    }
    // The 1900 system counts a 29 February that never was.
    LocalDate zero =
        from1904 ? LocalDate.of(1904, 1, 1) : LocalDate.of(1899, 12, serial < 60 ? 31 : 30);
    LocalDate day = zero.plusDays(millis / DAY_MILLIS);
    return days.get(style) && millis % DAY_MILLIS == 0
        ? day.toString()
        : TimeText.instant(zero.toEpochDay() * DAY_MILLIS + millis, 1000).replace('T', ' ');
  }
}
