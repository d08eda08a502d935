package org.wonham.io.internal.table;

import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.wonham.io.internal.text.ColumnName;

/** Finds lines such as [Data], which divide a text into {@link Sections}. */
public final class Headings {
  private static final int PREAMBLE_BYTES = 4096;

  private Headings() {}

  /** Whether one stands above the first line that starts with a digit, and has arrived. */
  public static boolean divide(Input text) throws IOException {
    for (int at = 0; at < PREAMBLE_BYTES && (at == 0 || text.hasArrived(at)); at++) {
      int first = text.peek(at);
      if (first < 0 || (first >= '0' && first <= '9')) {
        return false;
      }
      StringBuilder line = new StringBuilder();
      // The first line must be waited for anyway. For a later one, a feed's rows must not wait.
      boolean waits = at == 0;
      for (int next = first; next >= 0 && next != '\n' && next != '\r'; next = text.peek(at)) {
        line.append((char) next);
        if (++at >= PREAMBLE_BYTES || !(waits || text.hasArrived(at))) {
          return false;
        }
      }
      if (of(line.toString()) != null) {
        return true;
      }
      if (isOneWord(line)) {
        // A column of symbols, which may be in brackets.
        return false;
      }
    }
    return false;
  }

  private static boolean isOneWord(CharSequence line) {
    for (int i = 0; i < line.length(); i++) {
      if (" \t=:#;,".indexOf(line.charAt(i)) >= 0) {
        return false;
      }
    }
    return !line.isEmpty();
  }

  /** The name in a heading; null for any other line, such as [pA] under a column's name. */
  static @Nullable String of(String line) {
    int close = line.startsWith("[") ? line.indexOf(']') : -1;
    for (int i = close + 1; close > 0 && i < line.length(); i++) {
      if (" \t,;".indexOf(line.charAt(i)) < 0) {
        return null;
      }
    }
    String name = close < 2 ? "" : line.substring(1, close).trim();
    return ColumnName.isUnit(name) ? null : name;
  }
}
