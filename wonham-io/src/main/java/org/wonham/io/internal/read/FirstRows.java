package org.wonham.io.internal.read;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.wonham.io.internal.table.CellKinds;
import org.wonham.io.internal.table.CellKinds.Kind;
import org.wonham.io.internal.table.InputTable;
import org.wonham.io.internal.table.Row;
import org.wonham.io.internal.table.Settings;
import org.wonham.io.internal.text.ColumnName;
import org.wonham.io.internal.text.NumberSpelling;
import org.wonham.io.internal.text.Text;

/** What a table's first rows show about each column. Of a live input there may be only one. */
final class FirstRows {
  private static final int MOST_ROWS = 64;

  /** The step into a sequence's first row. */
  private static final double FIRST = Double.MAX_VALUE;

  private static final List<String> COUNTERS = List.of("frame", "sample", "step", "row", "index");

  final List<Row> rows = new ArrayList<>();

  private final ColumnRoles columns;
  private final Settings settings;
  private final CellKinds kinds = new CellKinds(List.of());

  FirstRows(InputTable table, ColumnRoles columns, Settings settings) throws IOException {
    this.columns = columns;
    this.settings = settings;
    for (int i = 0; i < MOST_ROWS; i++) {
      Row row = table.rows.peek(i, false);
      if (row == null) {
        break;
      }
      if (!table.isComment(row)) {
        rows.add(row);
      }
    }
  }

  /** Whether a column has words and nothing that could be a reading. */
  boolean holdsWords(int column) {
    for (Row row : rows) {
      String cell = row.text(column);
      if (kinds.of(row, column).isDatum()
          || (!cell.isEmpty() && "0123456789+-.".indexOf(cell.charAt(0)) >= 0)) {
        return false;
      }
    }
    return kindOf(column) == Kind.TEXT;
  }

  Kind kindOf(int column) {
    for (Row row : rows) {
      Kind kind = kinds.of(row, column);
      if (kind != Kind.MISSING) {
        return kind;
      }
    }
    return Kind.MISSING;
  }

  /** The line where a column first falls within its sequence; -1 if it is level; 0 if it rises. */
  long firstFall(int column) {
    double[] steps = steps(column);
    int known = 0;
    boolean rises = false;
    for (int i = 0; i < steps.length; i++) {
      if (steps[i] < 0) {
        return rows.get(i).line;
      }
      known += steps[i] == FIRST ? 0 : 1;
      rises |= steps[i] != FIRST && steps[i] != 0;
    }
    return rises || known < 4 ? 0 : -1;
  }

  /** Whether a column's numbers only rise, or only fall, within each sequence. */
  boolean isSteady(int column) {
    return kindOf(column) == Kind.NUMBER && (firstFall(column) == 0 || falls(column) >= 2);
  }

  /** Whether a column falls at every row, for longer than readings do by chance. */
  boolean countsDown(int column) {
    return falls(column) >= 7;
  }

  /** How many steps fall; none if any does not. */
  private int falls(int column) {
    int falls = 0;
    for (double step : steps(column)) {
      if (step != FIRST && !(step < 0)) {
        return 0;
      }
      falls += step < 0 ? 1 : 0;
    }
    return falls;
  }

  /** Each row's change from the one before in its sequence; NaN where either is no number. */
  private double[] steps(int column) {
    char mark = settings.decimalMark;
    for (int i = 0; mark == 0 && i < rows.size(); i++) {
      String cell = rows.get(i).text(column);
      mark = Text.wholeNumber(cell) >= 0 ? 0 : NumberSpelling.provenMark(cell);
    }
    Map<String, Double> last = new HashMap<>();
    double[] steps = new double[rows.size()];
    for (int i = 0; i < steps.length; i++) {
      Row row = rows.get(i);
      double value = number(row.text(column), mark == 0 ? '.' : mark);
      Double before = last.put(columns.id < 0 ? "" : row.text(columns.id), value);
      steps[i] = before == null ? FIRST : value - before;
    }
    return steps;
  }

  private static double number(String cell, char mark) {
    int whole = Text.wholeNumber(cell);
    String plain = whole >= 0 ? null : NumberSpelling.plain(cell, mark);
    return whole >= 0 ? whole : plain == null ? Double.NaN : Double.parseDouble(plain);
  }

  /** Whether every row has a date in digits alone, such as 20240131. */
  boolean holdsDays(int column) {
    for (Row row : rows) {
      if (!CompactDates.couldBeDay(row.text(column))) {
        return false;
      }
    }
    return !rows.isEmpty();
  }

  /** Whether a column's numbers rise from each row to the next, within each sequence. */
  boolean risesStrictly(int column) {
    Set<List<String>> seen = new HashSet<>();
    for (Row row : rows) {
      if (!seen.add(List.of(columns.id < 0 ? "" : row.text(columns.id), row.text(column)))) {
        return false;
      }
    }
    return kindOf(column) == Kind.NUMBER && firstFall(column) == 0;
  }

  /**
   * Whether most of a column's cells are not numbers, so that one slip of the finger changes
   * nothing.
   */
  boolean isMostlyText(int column) {
    int lead = 0;
    for (Row row : rows) {
      Kind kind = kinds.of(row, column);
      lead += kind == Kind.MISSING ? 0 : kind == Kind.NUMBER ? -1 : 1;
    }
    return lead > 0;
  }

  /** Whether a column goes up by one a row, within each sequence. */
  boolean counts(int column) {
    Map<String, Integer> last = new HashMap<>();
    int above = -2;
    for (Row row : rows) {
      int number = Text.wholeNumber(row.text(column));
      Integer before = last.put(columns.id < 0 ? "" : row.text(columns.id), number);
      if (number < 0 || (before != null && number != before + 1 && number != above + 1)) {
        return false;
      }
      above = number;
    }
    // One row of a live stream shows no step, and a time of 0 looks like a count.
    return rows.size() > 1 || COUNTERS.contains(ColumnName.key(columns.names.get(column), false));
  }
}
