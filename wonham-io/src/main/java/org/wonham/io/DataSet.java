package org.wonham.io;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.wonham.InvalidReadingException;
import org.wonham.Recording;
import org.wonham.fit.UnfittableDataException;
import org.wonham.io.internal.read.TimeAxis;

/** Whole sequences, from files or from memory, with the names that they go by. Immutable. */
public final class DataSet {

  private final List<Sequence> sequences;
  private final List<Recording> recordings;

  /** What knows the files and columns. Null for data from memory. */
  private final @Nullable DataReader reader;

  private final @Nullable String idColumn;

  private DataSet(DataReader reader) {
    this.sequences = reader.readAll();
    this.recordings = sequences.stream().map(Sequence::recording).toList();
    this.reader = reader;
    idColumn = reader.idColumn();
  }

  private DataSet(List<Recording> recordings) {
    this.sequences = List.of();
    this.recordings =
        recordings.size() > 1 && recordings.stream().allMatch(one -> one.name().isEmpty())
            ? IntStream.range(0, recordings.size())
                .mapToObj(k -> recordings.get(k).withName(Integer.toString(k + 1)))
                .toList()
            : List.copyOf(recordings);
    this.reader = null;
    idColumn = recordings.size() > 1 ? "id" : null;
  }

  /**
   * {@return all that a reader has left; for a fit, use {@link FitOptions#read}}
   *
   * @param reader an open reader, which the caller closes
   */
  public static DataSet read(DataReader reader) {
    return new DataSet(reader);
  }

  /**
   * {@return recordings as data; several are numbered from 1, in a column named {@code id}} If none
   * has a name, those numbers become their names.
   *
   * @param recordings at least one, none of them empty, and all of one width
   */
  public static DataSet of(List<Recording> recordings) {
    ReadOptions.require(
        !recordings.isEmpty()
            && recordings.stream()
                .allMatch(r -> r.rows() > 0 && r.width() == recordings.get(0).width()),
        "give at least one recording; each must have a row, and all the same number of columns");
    return new DataSet(recordings);
  }

  /** {@return the files that were read; none for data from memory} */
  public List<String> files() {
    return reader == null ? List.of() : reader.files;
  }

  /** {@return the sequences in their files' terms; none for data from memory} */
  public List<Sequence> sequences() {
    return sequences;
  }

  /** {@return each sequence's times and readings} */
  public List<Recording> recordings() {
    return recordings;
  }

  /**
   * {@return a sequence's name; empty if the data are one sequence}
   *
   * @param sequence its number from 0
   */
  public String id(int sequence) {
    return reader != null
        ? sequences.get(sequence).id()
        : recordings.size() > 1 ? Integer.toString(sequence + 1) : "";
  }

  /** {@return the name of what tells sequences apart; null if the data are one sequence} */
  public @Nullable String idColumn() {
    return idColumn;
  }

  /** {@return the time column's name, or {@code time} if none has one; null if rows are counted} */
  public @Nullable String timeColumn() {
    String column = reader == null ? null : reader.timeColumn();
    boolean timed = reader == null ? recordings.get(0).hasTimes() : reader.hasTimes();
    boolean frames = reader != null && reader.countsFrames();
    return frames ? "frame" : column == null && timed ? "time" : column;
  }

  /** {@return whether readings are {@linkplain ReadOptions#withFret FRET efficiencies}} */
  public boolean isFret() {
    return reader != null && reader.isFret();
  }

  /** {@return whether times are dates or times of day, and so were converted to the time unit} */
  public boolean hasDates() {
    return reader != null && reader.hasDates();
  }

  /** {@return the names of the columns of readings; none for data from memory} */
  public List<String> valueColumns() {
    return reader == null ? List.of() : reader.valueColumns();
  }

  /** {@return the symbols that readings index; empty for numeric readings} */
  public List<String> symbols() {
    return reader == null ? List.of() : reader.symbols();
  }

  /**
   * {@return the symbols that one column of readings indexes; empty if it holds numbers}
   *
   * @param column its place among the {@link #valueColumns}
   */
  public List<String> symbols(int column) {
    return reader == null ? List.of() : reader.symbols(column);
  }

  /** {@return whether the rows are so evenly spaced that discrete time suits them} */
  public boolean isEvenlySpaced() {
    DoubleSummaryStatistics intervals = new DoubleSummaryStatistics();
    for (Recording recording : recordings) {
      for (int row = 1; row < recording.rows(); row++) {
        intervals.accept(recording.time(row) - recording.time(row - 1));
      }
    }
    return !(intervals.getMax() > TimeCheck.allowed(hasDates()) * intervals.getMin());
  }

  /**
   * {@return a complaint about the data with the file and line that it is about, if they are known}
   *
   * @param fault what a model or a fit threw on all the {@link #recordings}
   */
  public IllegalArgumentException explain(IllegalArgumentException fault) {
    if (reader != null && fault instanceof InvalidReadingException reading) {
      return sequences.get(reading.sequence()).explain(reading);
    }
    List<String> files = files();
    return fault instanceof UnfittableDataException && files.size() == 1 && !files.contains("-")
        ? new InvalidFileException(files.get(0) + ": " + fault.getMessage(), fault)
        : fault;
  }

  /**
   * Starts a row of results with its sequence's id, if there are ids, and its time.
   *
   * @param table a table under a {@link ResultTable#header}
   * @param sequence the sequence's number from 0
   * @param row the row of its recording
   * @return the table
   */
  public TableWriter startRow(TableWriter table, int sequence, int row) {
    if (idColumn() != null) {
      table.text(id(sequence));
    }
    return reader == null
        ? table.number(recordings.get(sequence).time(row), TimeAxis.DIGITS)
        : table.time(sequences.get(sequence), row);
  }
}
