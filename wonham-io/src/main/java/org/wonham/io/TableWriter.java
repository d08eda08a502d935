package org.wonham.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.wonham.io.internal.format.FormatLibraries;
import org.wonham.io.internal.read.SequenceRows;
import org.wonham.io.internal.read.TimeAxis;
import org.wonham.io.internal.write.DelimitedEncoder;
import org.wonham.io.internal.write.Encoder;
import org.wonham.io.internal.write.JsonLinesEncoder;
import org.wonham.io.internal.write.NpyEncoder;
import org.wonham.io.internal.write.ReceiverEncoder;

/**
 * Writes a table of results cell by cell, in constant memory. A file appears only at {@link
 * #commit}, and whole; a stream only ever gets whole rows. In CSV and TSV, a text that a
 * spreadsheet would take for a formula gets an apostrophe before it. Failures to write throw {@link
 * UncheckedIOException}. Not thread-safe.
 */
public final class TableWriter implements ResultTable.Cells, AutoCloseable {
  /** Takes a table in place of a file: row after row, and in full precision. */
  public interface Receiver extends ResultTable.Cells {
    /**
     * Hears that the next cell is the time of a row of the data.
     *
     * @param line that row's line in its file; in a format with no lines, its number from 1
     */
    void line(long line);
  }

  private final Encoder encoder;
  private final @Nullable OutputFile file;
  private final int columns;
  private final int digits;
  private int column;
  private boolean hasRows;
  private boolean done;

  private TableWriter(Receiver receiver, List<String> names) {
    encoder = new ReceiverEncoder(receiver);
    file = null;
    columns = names.size();
    digits = TimeAxis.DIGITS;
  }

  private TableWriter(
      OutputStream out,
      @Nullable OutputFile file,
      TableFormat format,
      List<String> names,
      int digits) {
    if (names.isEmpty()) {
      throw new IllegalArgumentException("a table needs a column");
    }
    this.file = file;
    this.columns = names.size();
    this.digits = Decimals.checked(digits);
    try {
      encoder =
          format == TableFormat.PARQUET
              ? FormatLibraries.load("writing Parquet").parquet(out, names)
              : format == TableFormat.NPY
                  ? new NpyEncoder(out, names)
                  : format == TableFormat.JSON_LINES
                      ? new JsonLinesEncoder(out, names)
                      : new DelimitedEncoder(out, names, format == TableFormat.TSV ? '\t' : ',');
    } catch (IOException e) {
      throw failure(e);
    }
  }

  /**
   * Starts a table in the {@linkplain TableFormat#of format that the file's name asks for}.
   *
   * @param file where it goes; a name that ends in {@code .gz} is compressed
   * @param columns the columns' names
   * @param digits significant digits, from 1 to 17
   * @return the writer, to be committed and closed
   */
  public static TableWriter open(Path file, List<String> columns, int digits) {
    return open(file, TableFormat.of(file), columns, digits);
  }

  /**
   * Starts a table in a file.
   *
   * @param file where it goes; a name that ends in {@code .gz} is compressed
   * @param format its format
   * @param columns the columns' names
   * @param digits significant digits, from 1 to 17
   * @return the writer, to be committed and closed
   */
  public static TableWriter open(Path file, TableFormat format, List<String> columns, int digits) {
    OutputFile output = OutputFile.create(file);
    try {
      return new TableWriter(output.stream(), output, format, columns, digits);
    } catch (RuntimeException e) {
      output.close();
      throw e;
    }
  }

  /**
   * Starts a table on a stream.
   *
   * @param out where it goes; it is flushed but never closed
   * @param format its format
   * @param columns the columns' names
   * @param digits significant digits, from 1 to 17
   * @return the writer, to be committed and closed
   */
  public static TableWriter open(
      OutputStream out, TableFormat format, List<String> columns, int digits) {
    return new TableWriter(out, null, format, columns, digits);
  }

  /**
   * Starts a table that a program takes.
   *
   * @param receiver gets the cells
   * @param columns the columns' names
   * @return the writer, to be committed and closed
   */
  public static TableWriter open(Receiver receiver, List<String> columns) {
    return new TableWriter(receiver, columns);
  }

  /**
   * Writes a number to the table's digits.
   *
   * @param value the number; NaN leaves the cell empty
   * @return this writer
   */
  @Override
  public TableWriter number(double value) {
    encoder.number(nextColumn(), value, digits);
    return this;
  }

  /**
   * Writes a number to its own digits.
   *
   * @param value the number; NaN leaves the cell empty
   * @param significantDigits from 1 to 17
   * @return this writer
   */
  public TableWriter number(double value, int significantDigits) {
    int checked = Decimals.checked(significantDigits);
    encoder.number(nextColumn(), value, checked);
    return this;
  }

  /**
   * Writes a whole number with all its digits.
   *
   * @param value the number
   * @return this writer
   */
  @Override
  public TableWriter integer(long value) {
    encoder.integer(nextColumn(), value);
    return this;
  }

  /**
   * Writes a name.
   *
   * @param value any text
   * @return this writer
   */
  @Override
  public TableWriter text(String value) {
    encoder.text(nextColumn(), value);
    return this;
  }

  /**
   * Writes {@code true} or {@code false}.
   *
   * @param value which
   * @return this writer
   */
  @Override
  public TableWriter flag(boolean value) {
    encoder.flag(nextColumn(), value);
    return this;
  }

  /**
   * Writes a row's time as it was read.
   *
   * @param sequence the rows
   * @param row one of them
   * @return this writer
   */
  public TableWriter time(Sequence sequence, int row) {
    SequenceRows rows = sequence.stretch;
    encoder.line(rows.line(Objects.checkIndex(row, rows.rows())));
    return rows.hasText()
        ? spelt(rows.track.axis, rows.text(), rows.textStart(row), rows.textEnd(row))
        : number(sequence.recording().time(row), TimeAxis.DIGITS);
  }

  /**
   * Keeps a row's time for a later row of this table, so that its sequence need not be kept.
   *
   * @param sequence the rows
   * @param row one of them
   * @return what writes it as {@link #time} would
   */
  public Runnable timeForLater(Sequence sequence, int row) {
    SequenceRows rows = sequence.stretch;
    double time = sequence.recording().time(row);
    long line = rows.line(row);
    if (!rows.hasText()) {
      return () -> from(line).number(time, TimeAxis.DIGITS);
    }
    TimeAxis axis = rows.track.axis;
    byte[] text = Arrays.copyOfRange(rows.text(), rows.textStart(row), rows.textEnd(row));
    return () -> from(line).spelt(axis, text, 0, text.length);
  }

  private TableWriter from(long line) {
    encoder.line(line);
    return this;
  }

  /**
   * Writes any time {@linkplain Sequence#formatTime in the terms of a sequence's file}.
   *
   * @param sequence the rows
   * @param time a time on their recording's axis
   * @return this writer
   */
  public TableWriter timeAt(Sequence sequence, double time) {
    if (!Double.isFinite(time)) {
      return number(time);
    }
    byte[] text = sequence.formatTime(time).getBytes(UTF_8);
    return spelt(sequence.stretch.track.axis, text, 0, text.length);
  }

  private TableWriter spelt(TimeAxis axis, byte[] text, int from, int to) {
    if (axis.isNumeric()) {
      encoder.spelt(nextColumn(), text, from, to);
    } else {
      encoder.date(nextColumn(), text, from, to);
    }
    return this;
  }

  private int nextColumn() {
    if (column == columns || done) {
      throw new IllegalStateException(done ? "the table is finished" : "the row is already full");
    }
    return column++;
  }

  /** Ends a row, which must have a cell for every column. */
  public void endRow() {
    if (column != columns) {
      throw new IllegalStateException("the row has " + column + " of " + columns + " cells");
    }
    column = 0;
    hasRows = true;
    try {
      encoder.endRow();
    } catch (IOException e) {
      throw failure(e);
    }
  }

  /** Passes the rows so far on to a stream or a pipe. A binary table waits for the commit. */
  public void flush() {
    try {
      encoder.flush();
    } catch (IOException e) {
      throw failure(e);
    }
  }

  /** Completes the table. A file now takes the place of any earlier one. */
  public void commit() {
    if (column != 0 || done) {
      throw new IllegalStateException(done ? "the table is finished" : "a row was not ended");
    }
    done = true;
    try {
      encoder.finish();
    } catch (IOException e) {
      throw failure(e);
    }
    if (file != null) {
      file.commit();
    }
  }

  /** Lets go. Without a commit, a file is discarded and a stream gets the whole rows so far. */
  @Override
  public void close() {
    boolean unfinished = !done && hasRows && (file == null || file.isDirect());
    done = true;
    try (Encoder closing = encoder) {
      if (unfinished) {
        closing.flush();
      }
    } catch (IOException e) {
      throw failure(e);
    } finally {
      if (file != null) {
        file.close();
      }
    }
  }

  private UncheckedIOException failure(IOException cause) {
    done = true;
    return file == null
        ? new UncheckedIOException("writing the results failed: " + cause.getMessage(), cause)
        : file.failure(cause);
  }
}
