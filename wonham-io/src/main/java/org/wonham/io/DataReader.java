package org.wonham.io;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.NoSuchElementException;
import org.jspecify.annotations.Nullable;
import org.wonham.io.internal.read.OrderedReader;
import org.wonham.io.internal.read.SequenceRows;

/**
 * Reads recordings from files as people save them: delimited text, {@code .xlsx}, NumPy, JSON, ABF
 * and ATF, each perhaps in gzip, a zip archive or a folder; and HDF5, MATLAB and Parquet, if {@code
 * wonham-formats} is on the class path. The format is told from the contents.
 *
 * <p>{@link #readAll} gives whole sequences. {@link #next} gives blocks of rows in constant memory,
 * and from a pipe gives each row as soon as it has arrived. Files whose rows are out of time order
 * are held whole and sorted, with a note; a pipe's are refused. Bad input throws {@link
 * InvalidFileException}, and a failing device {@link UncheckedIOException}. Not thread-safe.
 */
public final class DataReader implements AutoCloseable {
  final List<String> files;

  /** The first file, as messages name it. */
  final String source;

  /** Null if a resumed input has no more rows. */
  private final @Nullable OrderedReader reader;

  private final double step;
  private final boolean hasCommonSymbols;
  private final @Nullable String pickedId;
  private final @Nullable TimeCheck times;

  private DataReader(@Nullable OrderedReader reader, List<String> files, ReadOptions options) {
    this.files = List.copyOf(files);
    this.reader = reader;
    this.source = files.get(0).equals("-") ? "standard input" : files.get(0);
    this.step = options.settings.step;
    hasCommonSymbols = options.settings.isCategorical();
    this.pickedId = options.settings.id;
    ModelFile file = options.model;
    boolean continuous = file != null && file.model().chain().isContinuous();
    try {
      times =
          file == null || options.settings.noReadings
              ? null
              : new TimeCheck(this, options, file.timeUnit(), continuous, !continuous);
    } catch (IllegalArgumentException unsuited) {
      close();
      throw unsuited;
    }
  }

  /**
   * Opens files, and reads the first as far as its first row of data. Each file is a sequence,
   * unless an id column is given: then rows with one id are one sequence, whatever their file.
   *
   * @param files one or more names of files or folders; "-" is standard input
   * @param options what is known about them
   * @return the reader, to be closed
   */
  public static DataReader open(List<String> files, ReadOptions options) {
    if (files.isEmpty() || files.indexOf("-") != files.lastIndexOf("-")) {
      throw new IllegalArgumentException("give at least one file, and standard input at most once");
    }
    try {
      return new DataReader(
          new OrderedReader(List.copyOf(files), options.settings), files, options);
    } catch (InvalidFileException e) {
      boolean continues = files.size() == 1 && !options.settings.resumed.isEmpty();
      if (continues && e.getCause() instanceof NoSuchElementException) {
        return new DataReader(null, files, options);
      }
      throw e;
    } catch (IOException e) {
      throw failure(files.get(0), e);
    }
  }

  /**
   * Reads all of one file.
   *
   * @param file the file
   * @param options what is known about it
   * @return its sequences, in order of first appearance
   */
  public static List<Sequence> read(Path file, ReadOptions options) {
    try (DataReader reader = open(List.of(file.toString()), options)) {
      return reader.readAll();
    }
  }

  /**
   * Reads the next block: up to 4,096 consecutive rows that belong to one sequence. Blocks come in
   * the file's order, so those of interleaved sequences alternate, unless it had to be sorted. It
   * waits for one row at most.
   *
   * @return the block, or null at the end
   */
  public @Nullable Sequence next() {
    if (reader == null) {
      return null;
    }
    try {
      SequenceRows block = reader.nextBlock();
      Sequence rows = block == null ? null : new Sequence(block, step, reader.conditions());
      if (rows != null && times != null) {
        times.accept(rows);
      }
      return rows;
    } catch (IOException e) {
      throw failure(reader.current().currentName(), e);
    }
  }

  /**
   * Reads all remaining rows.
   *
   * @return one whole sequence for each id, file or sweep, in order of first appearance
   */
  public List<Sequence> readAll() {
    if (reader == null) {
      return List.of();
    }
    try {
      return gather(reader);
    } catch (IOException e) {
      throw failure(reader.current().currentName(), e);
    } catch (OutOfMemoryError e) {
      throw new InvalidFileException(
          reader.current().currentName()
              + ": has more rows than fit in "
              + (Runtime.getRuntime().maxMemory() >> 20)
              + " MB of memory; allow more (JAVA_OPTS=-Xmx8g), or use filter or score, which stream",
          e);
    }
  }

  private List<Sequence> gather(OrderedReader from) throws IOException {
    List<Sequence> sequences = new ArrayList<>();
    for (SequenceRows stretch : from.rest()) {
      sequences.add(new Sequence(stretch, step, from.conditions()));
    }
    if (times != null) {
      times.acceptAll(sequences);
    }
    return List.copyOf(sequences);
  }

  /**
   * Names what tells sequences apart.
   *
   * @return the id column's name, "file", "trace" or "sweep"; null if the data are one sequence
   */
  public @Nullable String idColumn() {
    return reader == null ? pickedId : reader.current().idColumn();
  }

  /** {@return the time column's name, or null if times are counted from the rows} */
  public @Nullable String timeColumn() {
    return reader == null ? null : reader.current().timeColumn();
  }

  /**
   * {@return whether there is a time column or a given step; if not, times are 0, 1, 2, ...} The
   * frames of a FRET trace are always times.
   */
  public boolean hasTimes() {
    return reader == null || timeColumn() != null || !Double.isNaN(step) || isFret();
  }

  /** {@return whether readings are {@linkplain ReadOptions#withFret FRET efficiencies}} */
  public boolean isFret() {
    return reader != null && reader.current().isFret();
  }

  boolean countsFrames() {
    return isFret() && timeColumn() == null && Double.isNaN(step);
  }

  /** {@return whether times are dates or times of day, and so were converted to the time unit} */
  public boolean hasDates() {
    return reader != null && reader.current().hasDates();
  }

  /**
   * {@return the median of the first intervals between rows; NaN if none has been read, or the
   * options have no {@linkplain ReadOptions#withModel model}}
   */
  public double typicalInterval() {
    return times == null ? Double.NaN : times.typical();
  }

  /** {@return the names of the columns of readings} */
  public List<String> valueColumns() {
    return reader == null ? List.of() : reader.current().valueColumns();
  }

  /**
   * Gives the symbols that readings index. Discovered ones are in order of appearance while blocks
   * are read; {@link #readAll} sorts them, numbers before words.
   *
   * @return the symbols; empty for numeric readings
   */
  public List<String> symbols() {
    return hasCommonSymbols ? symbols(0) : List.of();
  }

  /**
   * {@return the symbols that one column of readings indexes; empty if it holds numbers}
   *
   * @param column its place among the {@link #valueColumns}
   */
  public List<String> symbols(int column) {
    return reader == null ? List.of() : reader.current().symbols(column);
  }

  /** Closes the file being read. Standard input is left open. */
  @Override
  public void close() {
    if (reader == null) {
      return;
    }
    try {
      reader.close();
    } catch (IOException e) {
      throw failure(reader.current().currentName(), e);
    }
  }

  private static UncheckedIOException failure(String name, IOException cause) {
    return new UncheckedIOException(name + ": reading failed: " + cause.getMessage(), cause);
  }
}
