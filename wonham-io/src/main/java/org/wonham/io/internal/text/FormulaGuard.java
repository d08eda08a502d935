package org.wonham.io.internal.text;

import static java.nio.charset.StandardCharsets.UTF_8;

/** The apostrophe that keeps a spreadsheet from running a cell of text as a formula. */
public final class FormulaGuard {
  private FormulaGuard() {}

  /** The text as CSV and TSV hold it. */
  public static String add(String text) {
    StringBuilder safe = new StringBuilder();
    for (int i = 0; i < text.length(); i++) {
      safe.append(startsFormula(text, i, i) ? "'" : "").append(text.charAt(i));
    }
    return safe.toString();
  }

  /** The text that {@link #add} would write so. */
  public static String remove(String cell) {
    if (cell.indexOf('\'') < 0) {
      return cell;
    }
    StringBuilder text = new StringBuilder();
    for (int i = 0; i < cell.length(); i++) {
      if (cell.charAt(i) != '\'' || !startsFormula(cell, i, i + 1)) {
        text.append(cell.charAt(i));
      }
    }
    return text.toString();
  }

  /** A spreadsheet set to another separator starts a cell after one, whatever the quotes say. */
  private static boolean startsFormula(String text, int place, int from) {
    if (place > 0 && ";\t\r\n".indexOf(text.charAt(place - 1)) < 0) {
      return false;
    }
    String bare = text.substring(from).trim();
    if (bare.isEmpty() || "=+-@＝＋－＠".indexOf(bare.charAt(0)) < 0) {
      return false;
    }
    byte[] bytes = bare.getBytes(UTF_8);
    boolean loneSign = bare.equals("+") || bare.equals("-");
    return !loneSign && Double.isNaN(DecimalParser.parse(bytes, 0, bytes.length, '.'));
  }
}
