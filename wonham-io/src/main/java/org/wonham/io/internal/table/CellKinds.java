package org.wonham.io.internal.table;

import java.util.List;
import org.wonham.io.internal.text.DateParser;
import org.wonham.io.internal.text.DecimalParser;
import org.wonham.io.internal.text.FormulaGuard;
import org.wonham.io.internal.text.NumberSpelling;
import org.wonham.io.internal.text.Text;

/** Tells data from words, before anything is known about a file's dialect. */
public final class CellKinds {
  /** What a cell holds. */
  public enum Kind {
    MISSING,
    NUMBER,
    DATE,
    SYMBOL,
    TEXT;

    /** Whether this is something that a time or a reading could be. */
    public boolean isDatum() {
      return this != MISSING && this != TEXT;
    }
  }

  private final List<String> symbols;
  private final DateParser dates = new DateParser();

  public CellKinds(List<String> symbols) {
    this.symbols = symbols;
  }

  public Kind of(Row row, int column) {
    int from = row.start(column);
    int to = row.end(column);
    if (row.isEmpty(column)) {
      return Kind.MISSING;
    }
    if (row.isBinary(column) || !Double.isNaN(DecimalParser.parse(row.bytes, from, to, '.'))) {
      return Kind.NUMBER;
    }
    if (dates.parse(row.bytes, from, to, DateParser.Order.UNKNOWN) != DateParser.Found.NOTHING) {
      return Kind.DATE;
    }
    String text = row.text(column);
    String unguarded = Text.tidy(FormulaGuard.remove(text));
    for (String symbol : symbols) {
      if (Text.tidy(symbol).equalsIgnoreCase(text)
          || Text.tidy(symbol).equalsIgnoreCase(unguarded)) {
        return Kind.SYMBOL;
      }
    }
    if (NumberSpelling.isMissing(text)) {
      // nA is a unit, and so heads a column.
      return text.equals("nA") ? Kind.TEXT : Kind.MISSING;
    }
    return NumberSpelling.isNumber(text)
            || NumberSpelling.isInfinity(text)
            || NumberSpelling.isSpreadsheetError(text)
        ? Kind.NUMBER
        : Kind.TEXT;
  }

  /** Whether any cell of the row is a datum. */
  public boolean hasDatum(Row row) {
    // Most rows end in a number, which costs far less to tell than a date or a word.
    if (row.count > 1 && of(row, row.count - 1).isDatum()) {
      return true;
    }
    for (int column = 0; column < row.count; column++) {
      if (of(row, column).isDatum()) {
        return true;
      }
    }
    return false;
  }
}
