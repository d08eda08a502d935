package org.wonham.io.internal.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Numbers as people write them: grouped digits, decimal commas, typographic signs and percentages.
 */
public final class NumberSpelling {
  private NumberSpelling() {}

  /** The number respelt with a point and no grouping; null if it is none under this mark. */
  public static @Nullable String plain(String cell, char mark) {
    String text = inAscii(cell);
    if (text.endsWith("%")) {
      String percent =
          text.indexOf('%') == text.length() - 1
              ? plain(text.substring(0, text.length() - 1).trim(), mark)
              : null;
      return percent == null || percent.indexOf('e') >= 0 || percent.indexOf('E') >= 0
          ? null
          : percent + "e-2";
    }
    StringBuilder plain = new StringBuilder();
    int at = 0;
    if (text.startsWith("-") || text.startsWith("+")) {
      plain.append(text.charAt(at++));
    }
    int first = at;
    int run = 0;
    char grouping = 0;
    for (; at < text.length(); at++) {
      char c = text.charAt(at);
      if (c >= '0' && c <= '9') {
        plain.append(c);
        run++;
      } else if (c != mark && ".,' ".indexOf(c) >= 0) {
        boolean fits =
            grouping == 0
                ? run >= 1 && run <= 3 && text.charAt(first) != '0'
                : run == 3 && c == grouping;
        if (!fits) {
          return null;
        }
        grouping = c;
        run = 0;
      } else {
        break;
      }
    }
    String tail = text.substring(at);
    if ((grouping != 0 && (run != 3 || tail.indexOf('e') >= 0 || tail.indexOf('E') >= 0))
        || (mark == ',' && tail.indexOf('.') >= 0)) {
      return null;
    }
    // Fortran writes the exponent of a double with a D, and always with a sign.
    String result =
        plain + tail.replace(mark, '.').replace('d', 'D').replace("D+", "e+").replace("D-", "e-");
    byte[] bytes = result.getBytes(ISO_8859_1);
    return Double.isNaN(DecimalParser.parse(bytes, 0, bytes.length, '.')) ? null : result;
  }

  /** Whether the cell is a number under either decimal mark. */
  public static boolean isNumber(String cell) {
    return plain(cell, '.') != null || plain(cell, ',') != null;
  }

  /** The decimal mark that the cell proves, or 0 if it reads under both or neither. */
  public static char provenMark(String cell) {
    boolean point = plain(cell, '.') != null;
    boolean comma = plain(cell, ',') != null;
    if (point == comma) {
      return 0;
    }
    return point ? '.' : ',';
  }

  /** Whether the cell is one of the usual spellings of a missing number. */
  public static boolean isMissing(String cell) {
    return switch (cell.toLowerCase(Locale.ROOT)) {
      case "", "na", "nan", "-nan", "n/a", "#n/a", "<na>", "null", "none" -> true;
      default -> false;
    };
  }

  /** Whether the cell spells an infinity. */
  public static boolean isInfinity(String cell) {
    return !cell.isEmpty()
        && !Character.isDigit(cell.charAt(0))
        && switch (inAscii(cell).replace("-", "").replace("+", "").toLowerCase(Locale.ROOT)) {
          case "inf", "infinity", "∞" -> true;
          default -> false;
        };
  }

  /** Whether the cell is a spreadsheet's error value, such as #DIV/0!. */
  public static boolean isSpreadsheetError(String cell) {
    return switch (cell) {
      case "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!", "#CALC!" -> true;
      default -> false;
    };
  }

  private static String inAscii(String cell) {
    char[] chars = cell.toCharArray();
    for (int i = 0; i < chars.length; i++) {
      char c = chars[i];
      if (c == '\u2212' || (c >= '\u2010' && c <= '\u2013')) {
        chars[i] = '-';
      } else if (c == '\u2019') {
        chars[i] = '\'';
      } else if (c > '\uff00' && c < '\uff5f') {
        chars[i] = (char) (c - 0xfee0);
      } else if (Character.isSpaceChar(c)) {
        chars[i] = ' ';
      }
    }
    String text = new String(chars);
    int last = text.length() - 1;
    // Accountants write -5 as (5) or 5-.
    if (last > 1 && chars[0] == '(' && chars[last] == ')') {
      return "-" + text.substring(1, last);
    }
    return last > 0 && chars[last] == '-' ? "-" + text.substring(0, last) : text;
  }
}
