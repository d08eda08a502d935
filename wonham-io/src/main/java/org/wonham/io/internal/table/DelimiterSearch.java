package org.wonham.io.internal.table;

import static org.wonham.io.internal.table.DelimitedRows.NONE;
import static org.wonham.io.internal.table.DelimitedRows.SPACES;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.wonham.io.InvalidFileException;
import org.wonham.io.internal.table.CellKinds.Kind;
import org.wonham.io.internal.text.Text;

/**
 * Finds the delimiter that makes the most of a file's first lines into numbers, dates and symbols.
 * On a live input it reads no further than the first line of data.
 */
public final class DelimiterSearch {
  private static final char[] BY_PREFERENCE = {'\t', ';', '|', ',', SPACES, NONE};
  private static final int HEAD_BYTES = 1 << 16;
  private static final int USUAL_LINES = 128;
  private static final int SCORED_LINES = 24;

  private final DelimitedRows rows;
  private final Settings settings;
  private final CellKinds kinds;
  private final Comments comments;

  /** Whether columns are picked by number, so that there may be no header to wait for. */
  private final boolean byNumber;

  private DelimiterSearch(DelimitedRows rows, Settings settings) {
    this.rows = rows;
    this.settings = settings;
    this.kinds = new CellKinds(settings.symbols);
    this.comments = new Comments(settings, settings.id != null, 2);
    String picked = settings.values.isEmpty() ? settings.id : settings.values.get(0);
    byNumber =
        Boolean.FALSE.equals(settings.header) || (picked != null && Text.wholeNumber(picked) > 0);
  }

  /** Reads the head of the input into the reader's buffer, and sets and returns its delimiter. */
  public static char run(DelimitedRows rows, InputName source, Settings settings)
      throws IOException {
    DelimiterSearch search = new DelimiterSearch(rows, settings);
    Trial best;
    do {
      boolean more = true;
      while (more && rows.buffered() < HEAD_BYTES) {
        more = rows.fill(false);
      }
      if (rows.holds('\0') && search.isBinary()) {
        throw source.error(
            "is not text or a known format; give CSV, .xlsx, JSON, NumPy, HDF5, MATLAB 5 or later,"
                + " Parquet, ABF or ATF");
      }
      best = search.best();
    } while (!best.sawData && search.readMore(best));
    rows.setDelimiter(best.delimiter);
    return best.delimiter;
  }

  private boolean isBinary() {
    for (char control = 1; control < 8; control++) {
      if (rows.holds(control)) {
        return true;
      }
    }
    return false;
  }

  private boolean readMore(Trial trial) throws IOException {
    int before = rows.buffered();
    if (trial.lines >= Limits.HEAD_ROWS
        || (before >= Limits.LINE_BYTES && trial.lines > 0)
        || !rows.fill(true)) {
      return false;
    }
    boolean more = true;
    while (more && rows.buffered() < Math.min(2 * before, Limits.LINE_BYTES)) {
      more = rows.fill(false);
    }
    return true;
  }

  private Trial best() throws IOException {
    char declared = settings.delimiter != 0 ? settings.delimiter : declaredForExcel();
    if (declared != 0) {
      return new Trial(declared).weighed();
    }
    Trial single = new Trial(NONE);
    Trial best = single;
    for (int i = BY_PREFERENCE.length - 2; i >= 0; i--) {
      char delimiter = BY_PREFERENCE[i];
      if (rows.holds(delimiter) || (delimiter == SPACES && rows.holds('\t'))) {
        Trial trial = new Trial(delimiter).weighed();
        boolean wordsOnly =
            trial.score == 0 && delimiter != SPACES && trial.endsSplit && best.weighed().score == 0;
        // Every 1,5 is also one number, so a short row must not hand the file to the single column.
        double rival =
            best != single ? best.score : delimiter == ',' ? 0 : best.weighed().score / 2;
        if ((trial.score > 0 || wordsOnly)
            && trial.score >= rival
            && !trial.splitsNumbers(single)) {
          best = trial;
        }
      }
    }
    return best.weighed();
  }

  /** The delimiter in a first line such as "sep=;", or 0. */
  private char declaredForExcel() throws IOException {
    try {
      Row first = rows.holds('=') ? rows.trial(NONE).next(true) : null;
      String text = first == null ? "" : first.text(0);
      return text.length() == 5 && text.startsWith("sep=") && text.charAt(4) < 127
          ? text.charAt(4)
          : 0;
    } catch (InvalidFileException e) {
      return 0;
    }
  }

  /** The head of the file under one delimiter, judged by its last lines, past any preamble. */
  private final class Trial {
    final char delimiter;
    double score;
    int lines;
    boolean sawData;
    boolean endsSplit;
    private boolean isWeighed;
    private int headerWidth;

    /** Whether the line above the first with data is one cell, and no title such as "Cell 4". */
    private boolean underWords;

    private final List<Row> head = new ArrayList<>();

    Trial(char delimiter) throws IOException {
      this.delimiter = delimiter;
      DelimitedRows trial = rows.trial(delimiter);
      try {
        for (Row row; lines < Limits.HEAD_ROWS && (row = trial.next(true)) != null; ) {
          lines++;
          if (!comments.include(row)) {
            head.add(row.copy());
            if (head.size() % USUAL_LINES == 0 && kinds.hasDatum(row)) {
              break;
            }
          }
        }
      } catch (InvalidFileException e) {
        // The lines so far are all the evidence there is; the real reader will report the fault.
        sawData = rows.buffered() >= HEAD_BYTES || rows.outlastsAQuote();
        endsSplit = true;
      }
      sawData |= head.size() >= USUAL_LINES && kinds.hasDatum(head.get(head.size() - 1));
    }

    /** Scores the last lines. That is slow for the whole lines of a table, and seldom needed. */
    Trial weighed() {
      if (isWeighed) {
        return this;
      }
      isWeighed = true;
      for (int i = 0; delimiter == ',' && i < head.size() && !kinds.hasDatum(head.get(i)); i++) {
        String top = head.get(i).text(0);
        underWords =
            head.get(i).count == 1
                && !top.isEmpty()
                && !Character.isDigit(top.charAt(top.length() - 1));
      }
      int scored = Math.max(0, head.size() - SCORED_LINES);
      int header = scored - 1;
      while (header >= 0 && kinds.hasDatum(head.get(header))) {
        header--;
      }
      headerWidth = header < 0 ? 0 : head.get(header).count;
      for (int i = scored; i < head.size(); i++) {
        add(head.get(i), i == 0 ? 0 : head.get(i - 1).count);
      }
      return this;
    }

    private void add(Row row, int widthAbove) {
      int data = 0;
      int words = 0;
      boolean otherDelimiter = false;
      boolean phrases = false;
      for (int column = 0; column < row.count; column++) {
        if (kinds.of(row, column) == Kind.TEXT) {
          words++;
          String text = row.text(column);
          otherDelimiter |= text.indexOf(',') >= 0 || text.indexOf(';') >= 0;
          phrases |= text.indexOf(' ') >= 0;
        } else if (!row.isEmpty(column) || row.count == 1) {
          data++;
        }
      }
      endsSplit = row.count > 1;
      headerWidth = data == 0 ? row.count : headerWidth;
      boolean prose =
          words > 0
              && (row.text(0).endsWith(":")
                  || (delimiter == SPACES
                      && (otherDelimiter || (row.count != widthAbove && !byNumber))));
      if (data > 0 && !prose && (endsSplit || delimiter == NONE || settings.delimiter != 0)) {
        // Words cost more between spaces, which split any sentence.
        double share = (double) data / (data + words);
        // So do phrases between commas under a header that has none: these may be decimal commas.
        boolean doubtful = delimiter == ',' && phrases && underWords;
        score += delimiter == SPACES ? share * share * share : doubtful ? share / 8 : share;
        // "Rate,1000" may be a preamble, so words beside data need a header or options to vouch for
        // them.
        sawData |= words == 0 || byNumber || (headerWidth > 1 && row.count >= headerWidth);
      }
    }

    /** Whether this delimiter cuts the numbers of a single column, as a comma does 1,5. */
    boolean splitsNumbers(Trial single) {
      if (delimiter == ',' && settings.decimalMark == ',' && !rows.holds('"')) {
        return true;
      }
      int first = Math.min(head.size(), single.head.size());
      int end = first;
      boolean anyUnsplit = false;
      for (Row row : head) {
        anyUnsplit |= row.count == 1;
      }
      if (!anyUnsplit && !(delimiter == ',' && hasFraction(end))) {
        return false;
      }
      while (first > 0 && kinds.of(single.head.get(first - 1), 0) != Kind.TEXT) {
        first--;
      }
      boolean underOneName = first > 0 && first < end && head.get(first - 1).count == 1;
      boolean proven = first == 0 && delimiter == ',' && hasFraction(end);
      return (delimiter == ',' || delimiter == SPACES)
          && (underOneName || proven)
          && !counts(first, end);
    }

    /** Whether a row is like 1,05 or -0,5, as no pair of whole numbers is written. */
    private boolean hasFraction(int rowCount) {
      for (Row row : head.subList(0, rowCount)) {
        String second = row.text(1);
        boolean padded = second.startsWith("0") && second.length() > 1;
        if (row.count == 2 && second.indexOf('.') < 0 && (padded || row.text(0).equals("-0"))) {
          return rowCount >= 3;
        }
      }
      return false;
    }

    /** Whether the first cells of these rows rise strictly, as whole parts of readings do not. */
    private boolean counts(int from, int to) {
      for (int i = from + 1; i < to; i++) {
        String before = head.get(i - 1).text(0);
        String cell = head.get(i).text(0);
        if (cell.length() == before.length()
            ? cell.compareTo(before) <= 0
            : cell.length() < before.length()) {
          return false;
        }
      }
      return to - from >= 3;
    }
  }
}
