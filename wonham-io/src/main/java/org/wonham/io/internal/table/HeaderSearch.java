package org.wonham.io.internal.table;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.wonham.io.internal.table.CellKinds.Kind;
import org.wonham.io.internal.text.ColumnName;
import org.wonham.io.internal.text.Text;

/**
 * Finds the header and the first row of data among titles, comments and units. A row that could be
 * faulty data is left in the data, where it is reported, and never passed over as a title.
 */
public final class HeaderSearch {
  private static final int USUAL_ROWS = 128;

  private final InputName source;
  private final Settings settings;
  private final boolean spaced;
  private final CellKinds kinds;
  private final List<Row> head = new ArrayList<>();
  private final List<Row> rows = new ArrayList<>();
  private Body body;

  private HeaderSearch(InputName source, Settings settings, char delimiter) {
    this.source = source;
    this.settings = settings;
    this.spaced = delimiter == DelimitedRows.SPACES;
    this.kinds = new CellKinds(settings.symbols);
    this.body = new Body(rows, kinds);
  }

  /** The table in these rows; the delimiter is 0 for a sheet. */
  public static InputTable run(RowSource input, InputName source, Settings settings, char delimiter)
      throws IOException {
    Lookahead ahead = new Lookahead(input);
    HeaderSearch search = new HeaderSearch(source, settings, delimiter);
    search.readHead(ahead);
    boolean labelled = search.leaveOutComments();
    if (search.rows.isEmpty()) {
      ahead.requireNoFailure();
      throw source.noRows("is empty; it needs at least one row of data");
    }
    int first = search.firstClearRow();
    int header = search.header(first);
    int start = search.start(header, first);
    if (start >= search.rows.size()) {
      ahead.requireNoFailure();
      throw source.noRows(
          "has no rows of data below " + source.place(search.rows.get(start - 1).line));
    }
    Row firstRow = search.rows.get(start);
    InputTable table =
        new InputTable(
            source,
            ahead,
            delimiter == 0 ? InputTable.Layout.SHEET : InputTable.Layout.DELIMITED,
            search.names(header, firstRow));
    table.delimiter = delimiter;
    table.labelled = labelled;
    table.header = header < 0 ? null : search.rows.get(header);
    for (int i = search.head.indexOf(firstRow); i > 0; i--) {
      ahead.next(true);
    }
    return table;
  }

  private void readHead(Lookahead ahead) throws IOException {
    for (Row row; head.size() < Limits.HEAD_ROWS; ) {
      if ((row = ahead.peek(head.size(), head.isEmpty())) == null) {
        return;
      }
      head.add(row);
      if (head.size() % USUAL_ROWS == 0 && isData(row) && isData(head.get(head.size() - 32))) {
        return;
      }
    }
  }

  private boolean isData(Row row) {
    return !CellKinds.isComment(row, false, 0) && kinds.hasDatum(row);
  }

  /** Fills {@link #rows}, and says whether the first column holds labels. */
  private boolean leaveOutComments() {
    keepRows(false, 0);
    boolean labelled =
        body.hasData() ? body.width > 1 && body.isText(0) : settings.id != null && !head.isEmpty();
    if (labelled) {
      keepRows(true, Math.max(2, body.width));
    }
    return labelled;
  }

  private void keepRows(boolean labelled, int width) {
    rows.clear();
    for (Row row : head) {
      boolean excelHint = row.line == 1 && row.text(0).startsWith("sep=");
      if (!excelHint && !CellKinds.isComment(row, labelled, width)) {
        rows.add(row);
      }
    }
    body = new Body(rows, kinds);
  }

  /** The first row that is beyond doubt data; the number of rows if none is. */
  private int firstClearRow() {
    int first = 0;
    while (first < rows.size() && !body.fits(rows.get(first))) {
      first++;
    }
    return first;
  }

  /** The index of the header in {@link #rows}, or -1. */
  private int header(int first) {
    if (Boolean.FALSE.equals(settings.header)) {
      return -1;
    }
    if (!body.hasData()) {
      return headerOverWords();
    }
    int best = -1;
    int bestRank = 0;
    for (int i = 0; i < Math.min(first + 16, rows.size()); i++) {
      int rank = i < first ? rank(i) : bestRank == 0 && isLateHeader(i) ? 1 : 0;
      if (rank > 0 && rank >= bestRank) {
        best = i;
        bestRank = rank;
      }
    }
    if (best > first) {
      source.note(rows.get(best).line, "taken as the header; the rows above it were left out");
    }
    if (best < 0 && (settings.header != null || (first < rows.size() && isPandasHeader(first)))) {
      return Math.min(first, rows.size() - 1);
    }
    return best;
  }

  /** How much a row above the data is like a header; of equals, the lowest wins. */
  private int rank(int index) {
    Row row = rows.get(index);
    List<String> cells = cells(row);
    boolean words = body.data(row) == 0;
    boolean fits = cells.size() == body.width;
    boolean nearlyFits = spaced ? cells.size() == body.width - 1 : cells.size() > 1;
    if (cells.isEmpty() || !(fits || nearlyFits || (words && body.hasRowNames(cells.size())))) {
      return 0;
    }
    if (namesAColumn(cells) && (words || !body.hasDate(row))) {
      return words ? (fits ? 7 : 6) : 2;
    }
    if (!words || (spaced && !fits && !body.hasRowNames(cells.size()))) {
      return 0;
    }
    return areUnits(cells) ? 3 : fits ? 5 : 4;
  }

  private boolean isLateHeader(int index) {
    Row row = rows.get(index);
    return !kinds.hasDatum(row) && row.filled() == body.width && namesAColumn(cells(row));
  }

  private boolean namesAColumn(List<String> cells) {
    List<@Nullable String> wanted = new ArrayList<>(settings.values);
    Collections.addAll(wanted, settings.time, settings.id, settings.sigma, "y", "value");
    for (String name : wanted) {
      if (name != null && Text.wholeNumber(name) < 0 && !ColumnName.find(cells, name).isEmpty()) {
        return true;
      }
    }
    for (String cell : cells) {
      if (ColumnName.timeRank(cell) > 2) {
        return true;
      }
    }
    return false;
  }

  private static boolean areUnits(List<String> cells) {
    for (String cell : cells) {
      if (!ColumnName.isUnit(cell)) {
        return false;
      }
    }
    return true;
  }

  /** pandas heads unnamed columns 0, 1, 2, after an empty cell if it saves the index. */
  private boolean isPandasHeader(int index) {
    Row row = rows.get(index);
    int skipped = row.isEmpty(0) ? 1 : 0;
    for (int column = skipped; column < row.filled(); column++) {
      if (Text.wholeNumber(row.text(column)) != column - skipped) {
        return false;
      }
    }
    if (skipped == 1 || rows.size() < index + 4) {
      return skipped == 1 && row.filled() > 1;
    }
    for (Row below : rows.subList(index + 1, rows.size())) {
      for (int column = 0; column < row.filled(); column++) {
        if (Text.wholeNumber(below.text(column)) >= 0) {
          return false;
        }
      }
    }
    boolean header = row.filled() > 2 || (row.filled() == 2 && isTiedBelow(index));
    source.note(
        row.line,
        header
            ? "taken as a header of column numbers; if it is data, give --no-header"
            : "taken as data; if it is a header of column numbers, give --header");
    return header;
  }

  /** Whether the next row starts at time zero too, so that this one cannot be the first. */
  private boolean isTiedBelow(int index) {
    return rows.get(index + 1).text(0).replace("0", "").equals(".");
  }

  /** Where all cells are words, the first row is a header unless its words come again. */
  private int headerOverWords() {
    for (int i = 0; i < rows.size(); i++) {
      if (namesAColumn(cells(rows.get(i))) && !recurs(i)) {
        return i;
      }
    }
    if (settings.header == null && recurs(0)) {
      return -1;
    }
    if (settings.header == null && settings.discoversSymbols) {
      source.note(rows.get(0).line, "taken as the header; if it is data, give --no-header");
    }
    return 0;
  }

  private boolean recurs(int index) {
    Row row = rows.get(index);
    int last = Math.max(0, row.filled() - 1);
    for (Row below : rows.subList(index + 1, rows.size())) {
      if (below.text(last).equals(row.text(last))) {
        return true;
      }
    }
    return false;
  }

  /** The index in {@link #rows} of the first row of data. */
  private int start(int header, int first) {
    if (header >= 0) {
      int start = header + 1;
      while (start < rows.size() && body.hasData() && isUnitRow(rows.get(start))) {
        start++;
      }
      return start;
    }
    if (!body.hasData()) {
      return 0;
    }
    int start = first;
    while (start > 0 && body.couldBeData(rows.get(start - 1), settings.header != null)) {
      start--;
    }
    if (start > 0 && body.data(rows.get(start - 1)) > 0) {
      source.note(rows.get(start - 1).line, "left out as a title, since it starts with a word");
    }
    return start;
  }

  private boolean isUnitRow(Row row) {
    List<String> cells = row.texts();
    return !cells.isEmpty()
        && body.data(row) == 0
        && body.words(row) > 0
        && (body.words(row) > 1 || areUnits(cells));
  }

  private List<String> names(int header, Row firstRow) {
    List<String> names = header < 0 ? namesInComment(firstRow) : cells(rows.get(header));
    if (!names.isEmpty() && body.hasRowNames(names.size())) {
      names.add(0, "");
    }
    int width = Math.max(1, body.hasData() ? body.width : firstRow.filled());
    while (names.size() < width && (header < 0 || rows.get(header).count > names.size())) {
      names.add("");
    }
    return names;
  }

  /** NumPy and gnuplot put the names in the last comment above the data. */
  private List<String> namesInComment(Row firstRow) {
    for (int i = head.indexOf(firstRow) - 1; i >= 0 && settings.header == null; i--) {
      List<String> names = cells(head.get(i));
      if (!names.isEmpty() && CellKinds.isComment(head.get(i), false, 0)) {
        names.set(0, names.get(0).substring(Math.min(1, names.get(0).length())).trim());
        if (spaced && names.get(0).isEmpty()) {
          names.remove(0);
        }
        boolean words = kinds.of(head.get(i), head.get(i).filled() - 1) == Kind.TEXT;
        if (words && names.size() == body.width && !areUnits(names)) {
          return names;
        }
      }
    }
    return new ArrayList<>();
  }

  /** The cells of a row; between spaces, a bracketed unit stays with the name before it. */
  private List<String> cells(Row row) {
    List<String> cells = row.texts();
    for (int i = cells.size() - 1; spaced && i > 0; i--) {
      if (cells.get(i).startsWith("(") || cells.get(i).startsWith("[")) {
        cells.set(i - 1, cells.get(i - 1) + " " + cells.remove(i));
      }
    }
    return cells;
  }
}
