package org.wonham.io.internal.table;

import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.wonham.io.Sequence;
import org.wonham.io.internal.text.DateParser;
import org.wonham.sensor.ReadingColumn;

/** The contents of a {@code ReadOptions}, which changes them only in a fresh copy. */
public final class Settings implements Cloneable {
  public @Nullable String time;
  public boolean timeless;
  public List<String> values = List.of();
  public @Nullable String id;
  public @Nullable String sigma;

  /** The donor's column and the acceptor's, or none. */
  public List<String> fret = List.of();

  /** The file that gives each file or sequence its constant columns. */
  public @Nullable String conditions;

  /** Whether rows of different files are different sequences, even if they have one id. */
  public boolean idsByFile;

  public double step = Double.NaN;
  public @Nullable String channel;
  public @Nullable String sheet;
  public @Nullable String array;

  /** Whether a matrix is wanted, whose rows are not times. */
  public boolean matrix;

  public DateParser.Order dateOrder = DateParser.Order.UNKNOWN;
  public char delimiter;
  public char decimalMark;
  public @Nullable Charset encoding;
  public @Nullable Boolean header;
  public int skippedLines;
  public double secondsPerUnit = 1;
  public int width = 1;
  public List<String> symbols = List.of();
  public boolean discoversSymbols;

  /**
   * What each column of readings may hold, if a sensor says; symbols that it does not list are
   * discovered.
   */
  public List<ReadingColumn> readings = List.of();

  /** Whether each column of readings that holds words is read as symbols. */
  public boolean wordsAreSymbols;

  public List<NamedColumn> named = List.of();

  /** Whether the table has only times and covariates. */
  public boolean noReadings;

  public boolean skipsBadRows;
  public boolean wholeLinesOnly;
  public @Nullable Consumer<String> notes;
  public @Nullable InputStream standardInput;

  /** Inputs that are in memory, by the names that they go by. */
  public Map<String, ByteBuffer> lent = Map.of();

  public Map<String, Sequence.Position> resumed = Map.of();

  /** A copy; every field holds an immutable value or a shared resource. */
  public Settings copy() {
    try {
      return (Settings) clone();
    } catch (CloneNotSupportedException e) {
      throw new AssertionError(e);
    }
  }

  /** A copy that passes on no notes, for a second look at an input. */
  public Settings silent() {
    Settings silent = copy();
    silent.notes = null;
    return silent;
  }

  /** Whether readings are symbols. */
  public boolean isCategorical() {
    return discoversSymbols || !symbols.isEmpty();
  }
}
