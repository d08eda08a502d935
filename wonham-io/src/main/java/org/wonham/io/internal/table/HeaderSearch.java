package org.wonham.io.internal.table;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.wonham.io.internal.table.CellKinds.Kind;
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
  private final HeaderCells spelling;
  private final List<Row> head = new ArrayList<>();
  private final List<Row> rows = new ArrayList<>();
  private final Comments plainComments;
  private Body body;
  private @Nullable List<String> resplitHeader;

  private HeaderSearch(InputName source, Settings settings, char delimiter) {
    this.source = source;
    this.settings = settings;
    this.spaced = delimiter == DelimitedRows.SPACES;
    this.kinds = new CellKinds(settings.symbols);
    this.spelling = new HeaderCells(settings, spaced);
    this.plainComments = new Comments(settings, false, 0);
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
    List<String> names = search.names(header, search.row(start, ahead));
    Comments comments = new Comments(settings, labelled, names.size());
    // Under a wide header, a row may now prove too short for its mark to be part of a label.
    while (comments.include(search.row(start, ahead))) {
      start++;
    }
    Row firstRow = search.rows.get(start);
    InputTable table =
        new InputTable(
            source,
            ahead,
            delimiter == 0 ? InputTable.Layout.SHEET : InputTable.Layout.DELIMITED,
            names);
    table.delimiter = delimiter;
    table.comments = comments;
    table.header = header < 0 ? null : search.rows.get(header);
    for (Row above : search.head.subList(0, search.head.indexOf(firstRow))) {
      // With no header to end the preamble, "# rate,1000" is a part of it.
      boolean couldBeFirst =
          !table.isNamed()
              && (labelled || above.text(0).indexOf(' ') != 1)
              && above.text(0).length() > 1;
      if (table.header == null ? couldBeFirst : above.line > table.header.line) {
        table.leavesOut(above, !labelled && settings.id == null);
      }
      ahead.next(true);
    }
    return table;
  }

  /** A row that the data must reach. */
  private Row row(int index, Lookahead ahead) {
    if (index >= rows.size()) {
      ahead.requireNoFailure();
      throw source.noRows("has no rows of data below " + source.place(rows.get(index - 1).line));
    }
    return rows.get(index);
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
    return !plainComments.include(row) && kinds.hasDatum(row);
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
    Comments comments = new Comments(settings, labelled, width);
    rows.clear();
    for (Row row : head) {
      boolean excelHint = row.line == 1 && row.text(0).startsWith("sep=");
      if (!excelHint && !comments.include(row)) {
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
    if (!fitsWidth(best)
        && first < rows.size()
        && (best >= 0 || namesInComment(rows.get(first)).isEmpty())) {
      best = headerOfAnotherDialect(first, best);
    }
    if (best > first) {
      source.note(rows.get(best).line, "taken as the header; the rows above it were left out");
    }
    if (best < 0 && (settings.header != null || (first < rows.size() && isPandasHeader(first)))) {
      return Math.min(first, rows.size() - 1);
    }
    return best;
  }

  private boolean fitsWidth(int index) {
    List<String> cells = index < 0 ? List.of() : spelling.cells(rows.get(index));
    return !HeaderCells.areUnits(cells)
        && (cells.size() >= body.width || body.hasRowNames(cells.size()));
  }

  /**
   * Looks just above the data, and any units, for a name for each column between other separators
   * than theirs. That row is then split at those.
   */
  private int headerOfAnotherDialect(int first, int otherwise) {
    for (int i = first - 1; i >= Math.max(0, otherwise - 1) && body.data(rows.get(i)) == 0; i--) {
      List<String> names = spelling.resplit(rows.get(i).texts(), body.width);
      if (!HeaderCells.areUnits(names)) {
        boolean fits =
            !names.equals(spelling.cells(rows.get(i))) && spelling.areVouchedFor(names, body);
        resplitHeader = fits ? names : null;
        return fits ? i : otherwise;
      }
    }
    return otherwise;
  }

  /** How much a row above the data is like a header; of equals, the lowest wins. */
  private int rank(int index) {
    Row row = rows.get(index);
    List<String> cells = spelling.cells(row);
    boolean words = body.data(row) == 0;
    boolean fits = cells.size() == body.width;
    boolean nearlyFits = spaced ? cells.size() == body.width - 1 : cells.size() > 1;
    if (cells.isEmpty() || !(fits || nearlyFits || (words && body.hasRowNames(cells.size())))) {
      return 0;
    }
    if (spelling.namesAColumn(cells) && (words || !body.hasDate(row))) {
      return words ? (fits ? 7 : 6) : 2;
    }
    if (!words || (spaced && !fits && !body.hasRowNames(cells.size()))) {
      return 0;
    }
    return HeaderCells.areUnits(cells) ? 3 : fits ? 5 : 4;
  }

  private boolean isLateHeader(int index) {
    Row row = rows.get(index);
    return !kinds.hasDatum(row)
        && row.filled() == body.width
        && spelling.namesAColumn(spelling.cells(row));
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
    if (skipped == 1 || rows.size() < index + 3) {
      return skipped == 1 && row.filled() > 1;
    }
    boolean fractions = rows.size() > index + 3;
    boolean longRun = rows.size() >= USUAL_ROWS;
    for (Row below : rows.subList(index + 1, rows.size())) {
      longRun &= below.text(0).equals("0") && below.filled() == 1;
      for (int column = 0; column < row.filled(); column++) {
        fractions &= Text.wholeNumber(below.text(column)) < 0;
      }
    }
    if (longRun) {
      // A trace that starts with a long run of zeros is what it seems.
      return false;
    }
    // Above whole numbers, 0, 1, 2 is as good a row as any.
    boolean header = fractions && (row.filled() > 2 || (row.filled() == 2 && isTiedBelow(index)));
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
      if (spelling.namesAColumn(spelling.cells(rows.get(i))) && !recurs(i)) {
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
        && (body.words(row) > 1 || HeaderCells.areUnits(cells));
  }

  private List<String> names(int header, Row firstRow) {
    List<String> names =
        header < 0
            ? namesInComment(firstRow)
            : resplitHeader != null ? resplitHeader : spelling.cells(rows.get(header));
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
      List<String> names = spelling.cells(head.get(i));
      if (!names.isEmpty() && plainComments.include(head.get(i))) {
        names.set(0, names.get(0).substring(Math.min(1, names.get(0).length())).trim());
        if (spaced && names.get(0).isEmpty()) {
          names.remove(0);
        }
        boolean words = kinds.of(head.get(i), head.get(i).filled() - 1) == Kind.TEXT;
        List<String> resplit =
            names.size() < body.width ? spelling.resplit(names, body.width) : names;
        names = resplit.equals(names) || !spelling.areVouchedFor(resplit, body) ? names : resplit;
        if (words && names.size() == body.width && !HeaderCells.areUnits(names)) {
          return names;
        }
      }
    }
    return new ArrayList<>();
  }
}
