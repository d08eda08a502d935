package org.wonham.io.internal.table;

import java.io.IOException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.wonham.io.InvalidFileException;
import org.wonham.io.internal.text.Text;

/**
 * Splits text into rows and cells, in place in one buffer. Lines end in LF, CR or both, and a cell
 * in double quotes may hold separators, line ends and doubled quotes.
 */
public final class DelimitedRows implements RowSource {
  /** The delimiter that stands for any run of spaces and tabs. */
  public static final char SPACES = ' ';

  /** The delimiter of a file with one column. */
  public static final char NONE = '\n';

  private static final int INCOMPLETE = -1;

  private final @Nullable Input input;
  private final InputName source;
  private final Row row = new Row();
  private char delimiter = NONE;
  private boolean[] oneLine = {};

  /** Whether the rest of a bad line is still to be passed over. */
  private boolean skipping;

  private boolean unfinished;

  // buffer[end] is always a line feed, so that scans need no other test for the end.
  private byte[] buffer;
  private int at;
  private int end;
  private boolean exhausted;
  private boolean afterReturn;
  private long line;
  private int innerLines;
  private boolean escaped;
  private int blankLines;
  private int emptyRows;

  public DelimitedRows(Input input) {
    this.input = input;
    this.source = input.source();
    this.buffer = new byte[(1 << 16) + 1];
    buffer[0] = '\n';
  }

  private DelimitedRows(byte[] text, InputName source, char delimiter) {
    this.input = null;
    this.source = source;
    this.buffer = text;
    this.delimiter = delimiter;
    end = text.length - 1;
    buffer[end] = '\n';
    exhausted = true;
  }

  public void setDelimiter(char delimiter) {
    this.delimiter = delimiter;
  }

  @Override
  public void keepToOneLine(boolean[] columns) {
    oneLine = columns;
  }

  @Override
  public void skim(Rise rise) {
    // Runs of spaces would move the cells, but not a time that comes first.
    if (delimiter != SPACES || (rise.timeColumn() == 0 && rise.idColumn() < 0)) {
      skipLineFeed();
      Rise.Skimmed skimmed = rise.skim(buffer, at, end, delimiter);
      at = skimmed.at();
      line += skimmed.lines();
    }
  }

  /** A reader of the whole lines now in the buffer, under a trial delimiter. */
  DelimitedRows trial(char trialDelimiter) {
    return new DelimitedRows(
        Arrays.copyOfRange(buffer, at, wholeLinesEnd() + 1), source.silent(), trialDelimiter);
  }

  /** Whether the whole lines now in the buffer hold this byte. */
  boolean holds(char c) {
    for (int i = at, last = wholeLinesEnd(); i < last; i++) {
      if (buffer[i] == c) {
        return true;
      }
    }
    return false;
  }

  /** Whether the buffer holds more lines than a feed's quoted cell may. */
  boolean outlastsAQuote() {
    int lines = 0;
    for (int i = at; i < end && lines <= Limits.QUOTED_LINES; i++) {
      lines += endsLine(i) ? 1 : 0;
    }
    return lines > Limits.QUOTED_LINES;
  }

  private boolean endsLine(int place) {
    return buffer[place] == '\n' || (buffer[place] == '\r' && buffer[place + 1] != '\n');
  }

  private int wholeLinesEnd() {
    int last = end;
    while (!exhausted && last > at && !isLineEnd(buffer[last - 1])) {
      last--;
    }
    return last;
  }

  /** Bytes read and not yet given out as rows. */
  int buffered() {
    return end - at;
  }

  /** Reads more into the buffer; false at the end, or if that would mean an unwanted wait. */
  boolean fill(boolean wait) throws IOException {
    if (exhausted || input == null || !(wait || input.isReady())) {
      return false;
    }
    System.arraycopy(buffer, at, buffer, 0, end - at);
    end -= at;
    at = 0;
    if (end == buffer.length - 1) {
      if (end < Limits.LINE_BYTES) {
        buffer = Arrays.copyOf(buffer, 2 * end + 1);
      } else {
        source.skipOrThrow(
            source.error(
                line + 1,
                "the line is longer than the limit of "
                    + (Limits.LINE_BYTES >> 20)
                    + " MB, or a quote is never closed; put one row on each line"));
        skipping = true;
        return true;
      }
    }
    int read = input.read(buffer, end, buffer.length - 1 - end);
    end += Math.max(read, 0);
    if (read < 0 && input.mayEndMidLine()) {
      int whole = wholeLinesEnd();
      unfinished = !Text.decode(buffer, whole, end).trim().isEmpty();
      end = whole;
    }
    exhausted = read < 0;
    buffer[end] = '\n';
    return true;
  }

  /** Passes over so many lines, whatever they hold. */
  public void skipLines(int count) throws IOException {
    for (long target = line + count; line < target && (at < end || !exhausted); ) {
      skipLineFeed();
      int stop = lineEnd(at);
      if (stop == end && !exhausted) {
        at = skipping ? end : at;
        skipping = false;
        fill(true);
      } else {
        finishLine(stop);
      }
    }
  }

  @Override
  public @Nullable Row next(boolean wait) throws IOException {
    while (true) {
      skipLineFeed();
      int stop;
      try {
        stop = at == end ? INCOMPLETE : skipping ? passOver() : split();
      } catch (InvalidFileException fault) {
        source.skipOrThrow(fault);
        skipping = true;
        continue;
      }
      if (stop == INCOMPLETE) {
        if (fill(wait)) {
          continue;
        }
        if (unfinished) {
          source.noteUnfinished(line + 1);
        }
        return null;
      }
      if (skipping) {
        finishLine(stop);
        skipping = false;
        continue;
      }
      finishLine(stop);
      row.line = line;
      line += innerLines;
      if (row.filled() > 0 || (row.quoted && row.count == 1)) {
        if (escaped) {
          unescape();
        }
        row.blankLines = blankLines;
        row.emptyRows = emptyRows;
        blankLines = 0;
        emptyRows = 0;
        return row;
      } else if (row.count > 1) {
        emptyRows++;
      } else {
        blankLines++;
      }
    }
  }

  /** Returns where a bad line ends, dropping what there is of it if that has not come. */
  private int passOver() {
    at = lineEnd(at);
    return at == end && !exhausted ? INCOMPLETE : at;
  }

  private void skipLineFeed() {
    if (afterReturn && at < end) {
      at += buffer[at] == '\n' ? 1 : 0;
      afterReturn = false;
    }
  }

  private void finishLine(int stop) {
    afterReturn = buffer[stop] == '\r';
    at = Math.min(stop + 1, end);
    line++;
  }

  /** Finds the cells of the next line without changing the buffer, and returns where it ends. */
  private int split() {
    byte[] bytes = buffer;
    row.clear();
    row.bytes = bytes;
    innerLines = 0;
    escaped = false;
    int i = at;
    while (true) {
      while (isPadding(bytes[i])) {
        i++;
      }
      if (delimiter == SPACES && isLineEnd(bytes[i])) {
        break;
      }
      if (row.count == Limits.COLUMNS) {
        throw source.error(line + 1, Limits.TOO_WIDE);
      }
      i = bytes[i] == '"' && !isStrayInComment(i) ? quotedCell(i) : plainCell(i);
      if (i == INCOMPLETE || isLineEnd(bytes[i])) {
        break;
      }
      i += delimiter == SPACES ? 0 : 1;
    }
    return i == end && !exhausted ? INCOMPLETE : i;
  }

  /** A comment ends with its line, whatever quotes it leaves open. */
  private boolean isStrayInComment(int quote) {
    int first = at;
    while (isPadding(buffer[first])) {
      first++;
    }
    byte mark = buffer[first];
    if (mark != '#' && mark != '%' && !(mark == '/' && buffer[first + 1] == '/')) {
      return false;
    }
    boolean open = false;
    for (int i = quote; !isLineEnd(buffer[i]); i++) {
      open ^= buffer[i] == '"';
      if (!open && buffer[i + 1] != '"') {
        return mark == '#' && buffer[first + 1] == ' ';
      }
    }
    return true;
  }

  private int plainCell(int from) {
    byte[] bytes = buffer;
    int stop = delimiter;
    int i = from;
    for (int b = bytes[i]; b != stop; b = bytes[++i]) {
      if (b <= '\r' && (b == '\n' || b == '\r' || (b == '\t' && stop == SPACES))) {
        break;
      }
    }
    int to = i;
    while (to > from && isPadding(bytes[to - 1])) {
      to--;
    }
    if (stop == SPACES && row.count > 0 && continuesDate(from, to)) {
      row.setEnd(row.count - 1, to);
    } else {
      row.addRange(from, to);
    }
    return i;
  }

  /** Between spaces, a time of day stays in the cell of its date, and AM or PM in its time's. */
  private boolean continuesDate(int from, int to) {
    byte[] bytes = buffer;
    int before = row.start(row.count - 1);
    int beforeEnd = row.end(row.count - 1);
    if (beforeEnd - before < 4 || bytes[before] > '9' || bytes[beforeEnd] == '"') {
      return false;
    }
    if (to - from == 2 && (bytes[from + 1] | 0x20) == 'm') {
      return ((bytes[from] | 0x20) == 'a' || (bytes[from] | 0x20) == 'p')
          && count(":", before, beforeEnd) > 0;
    }
    return to - from >= 4
        && (bytes[from + 1] == ':' || bytes[from + 2] == ':')
        && count("-/.", before + 1, beforeEnd) == 2;
  }

  private int count(String any, int from, int to) {
    int count = 0;
    for (int i = from; i < to; i++) {
      count += any.indexOf(buffer[i]) >= 0 ? 1 : 0;
    }
    return count;
  }

  private int quotedCell(int open) {
    byte[] bytes = buffer;
    int lines = 0;
    int close = open + 1;
    for (; close < end && (bytes[close] != '"' || bytes[close + 1] == '"'); close++) {
      if (bytes[close] == '"') {
        escaped = true;
        close++;
      } else if (endsLine(close) && ++lines > mostLines()) {
        throw neverClosed();
      }
    }
    if (close + 1 >= end && !exhausted) {
      return INCOMPLETE;
    }
    int after = Math.min(close + 1, end);
    while (isPadding(bytes[after])) {
      after++;
    }
    boolean endsCell =
        bytes[after] == delimiter
            || isLineEnd(bytes[after])
            || (delimiter == SPACES && after > close + 1);
    if (close == end || (lines > 0 && !endsCell)) {
      throw neverClosed();
    }
    if (!endsCell) {
      return plainCell(open);
    }
    innerLines += lines;
    row.quoted |= row.count == 0;
    int from = open + 1;
    while (from < close && bytes[from] == ' ') {
      from++;
    }
    while (close > from && bytes[close - 1] == ' ') {
      close--;
    }
    row.addRange(from, close);
    return after;
  }

  /** How many line ends the cell in hand may hold. */
  private int mostLines() {
    if (!source.skipsBadRows() && (input == null || !input.isLive())) {
      return Integer.MAX_VALUE;
    }
    return row.count < oneLine.length && oneLine[row.count] ? 0 : Limits.QUOTED_LINES;
  }

  private InvalidFileException neverClosed() {
    return source.error(line + 1 + innerLines, "a quote is never closed; close or remove it");
  }

  /** Undoubles quotes, once the line is known to be whole and will not be split again. */
  private void unescape() {
    int cells = row.count;
    for (int cell = 0; cell < cells; cell++) {
      int to = row.start(cell);
      for (int i = to, last = row.end(cell); i < last; i++) {
        buffer[to++] = buffer[i];
        i += buffer[i] == '"' && i + 1 < last && buffer[i + 1] == '"' ? 1 : 0;
      }
      row.setEnd(cell, to);
    }
  }

  private int lineEnd(int from) {
    int i = from;
    while (!isLineEnd(buffer[i])) {
      i++;
    }
    return i;
  }

  /** Spaces, tabs that do not separate, and the end-of-file mark of DOS. */
  private boolean isPadding(byte b) {
    return b <= ' ' && (b == ' ' || (b == '\t' && delimiter != '\t') || b == 0x1a);
  }

  private static boolean isLineEnd(byte b) {
    return b == '\n' || b == '\r';
  }

  @Override
  public void close() throws IOException {
    if (input != null) {
      input.close();
    }
  }
}
