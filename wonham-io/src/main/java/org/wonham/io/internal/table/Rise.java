package org.wonham.io.internal.table;

import java.util.Arrays;
import org.wonham.io.internal.text.DecimalParser;

/**
 * The row that a search for a falling time has come to. It lets text be skimmed at a fraction of
 * the cost of reading it, for as long as nothing in it is unusual.
 *
 * @param mark the decimal mark of the times
 * @param idColumn -1 if there is none
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared.
public record Rise(int timeColumn, double time, int mark, int idColumn, byte[] id) {
  /** The lines that were passed over, and where the next one starts. */
  record Skimmed(int lines, int at) {}

  /**
   * Passes over whole lines with this id and ever later times, but for the last of them. There is a
   * line feed at the end of the range.
   */
  Skimmed skim(byte[] bytes, int from, int end, char delimiter) {
    int lines = 0;
    int last = from;
    double before = time;
    for (int at = from; at < end && !startsComment(bytes[at]); lines++) {
      int start = at;
      double next = Double.NaN;
      boolean sameId = idColumn < 0;
      for (int column = 0; column <= Math.max(timeColumn, idColumn); column++) {
        int cell = column == 0 ? at : bytes[at] == delimiter && at < end ? ++at : at;
        at = stop(bytes, at, delimiter);
        next = column == timeColumn ? DecimalParser.parse(bytes, cell, at, mark) : next;
        sameId |= column == idColumn && Arrays.equals(bytes, cell, at, id, 0, id.length);
      }
      at = stop(bytes, at, '\n');
      if (!(next > before && sameId && at < end - 1 && bytes[at] != '"')) {
        break;
      }
      at += bytes[at] == '\r' && bytes[at + 1] == '\n' ? 2 : 1;
      before = next;
      last = start;
    }
    return new Skimmed(Math.max(0, lines - 1), last);
  }

  private static boolean startsComment(byte first) {
    return first == '#' || first == '%' || first == '/' || first == '`';
  }

  private static int stop(byte[] bytes, int from, int delimiter) {
    int at = from;
    for (int b = bytes[at]; b != delimiter; b = bytes[++at]) {
      if (b <= '"' && (b == '\n' || b == '\r' || b == '"')) {
        break;
      }
    }
    return at;
  }
}
