package org.wonham.io;

import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.wonham.Effect;
import org.wonham.io.internal.table.NamedColumn;
import org.wonham.io.internal.table.Settings;
import org.wonham.io.internal.text.DateParser;
import org.wonham.sensor.Family;
import org.wonham.sensor.ReadingColumn;
import org.wonham.sensor.Sensor;

/**
 * What a {@link DataReader} is told about its files; it works out the rest. Immutable. A column is
 * given by its name (in any case, with or without its unit) or by its number from 1. Messages speak
 * of each option by its command-line name, which is given here.
 */
public final class ReadOptions {
  /** How to read a date such as 01/02/2024. */
  public enum DateOrder {
    /** The first of February. */
    DAY_FIRST,
    /** The second of January. */
    MONTH_FIRST
  }

  final Settings settings;
  final @Nullable ModelFile model;
  final @Nullable Consumer<String> warnings;

  private ReadOptions(
      Settings settings, @Nullable ModelFile model, @Nullable Consumer<String> warnings) {
    this.settings = settings;
    this.model = model;
    this.warnings = warnings;
  }

  private ReadOptions with(Consumer<Settings> change) {
    Settings next = settings.copy();
    change.accept(next);
    return new ReadOptions(next, model, warnings);
  }

  /** {@return the options for one column of numeric readings, with all else worked out} */
  public static ReadOptions defaults() {
    return new ReadOptions(new Settings(), null, null);
  }

  /**
   * Picks the column of times ({@code --time}).
   *
   * @param column a name or a number
   * @return the changed options
   */
  public ReadOptions withTime(String column) {
    return with(next -> next.time = column).with(next -> next.timeless = false);
  }

  /**
   * Says that no column is the time, so that rows are counted ({@code --no-time}).
   *
   * @return the changed options
   */
  public ReadOptions withoutTime() {
    return with(next -> next.time = null).with(next -> next.timeless = true);
  }

  /**
   * Picks the columns of readings ({@code --value}): several for a multivariate sensor.
   *
   * @param columns names or numbers, in the sensor's order
   * @return the changed options
   */
  public ReadOptions withValues(List<String> columns) {
    return with(next -> next.values = List.copyOf(columns));
  }

  /**
   * Reads two intensities as the FRET efficiency A/(A + D) ({@code --fret}). Blinks become missing
   * readings, and what follows the bleaching of either dye is left out, with a note. Files are then
   * read whole. A table whose only readings are named donor and acceptor is read so unasked, if one
   * column is wanted.
   *
   * @param donor a name or a number
   * @param acceptor a name or a number
   * @return the changed options
   */
  public ReadOptions withFret(String donor, String acceptor) {
    return with(next -> next.fret = List.of(donor, acceptor));
  }

  /**
   * Gives each file or sequence columns that are constant over it, such as a concentration ({@code
   * --conditions}). Effects use them in place of any of the same name in the data.
   *
   * @param table a file with a header, whose first column holds file names or ids
   * @return the changed options
   */
  public ReadOptions withConditions(Path table) {
    return with(next -> next.conditions = table.toString().equals("-") ? "./-" : table.toString());
  }

  /**
   * Picks the column that splits rows into independent sequences ({@code --id}).
   *
   * @param column a name or a number
   * @return the changed options
   */
  public ReadOptions withId(String column) {
    return with(next -> next.id = column);
  }

  /**
   * Picks the column of each row's noise level ({@code --sigma}).
   *
   * @param column a name or a number
   * @return the changed options
   */
  public ReadOptions withSigma(String column) {
    return with(next -> next.sigma = column);
  }

  /**
   * Gives the time between rows where there is no time column, and in any case the length of the
   * interval that the first row covers ({@code --dt}).
   *
   * @param step positive and finite
   * @return the changed options
   */
  public ReadOptions withStep(double step) {
    require(step > 0 && Double.isFinite(step), "--dt must be positive and finite, not " + step);
    return with(next -> next.step = step);
  }

  /**
   * Picks a channel of an ABF or ATF file ({@code --channel}).
   *
   * @param channel a name or a number from 1
   * @return the changed options
   */
  public ReadOptions withChannel(String channel) {
    return with(next -> next.channel = channel);
  }

  /**
   * Picks an array or a group of a file that holds several ({@code --array}): HDF5, MATLAB, {@code
   * .npz} or JSON.
   *
   * @param path the last steps of its path; with a star, each match is a sequence
   * @return the changed options
   */
  public ReadOptions withArray(String path) {
    return with(next -> next.array = path);
  }

  /**
   * Picks a sheet of a workbook, or a section of a text ({@code --sheet}).
   *
   * @param sheet a name or a number from 1
   * @return the changed options
   */
  public ReadOptions withSheet(String sheet) {
    return with(next -> next.sheet = sheet);
  }

  /**
   * Says how to read dates that could be either way round ({@code --day-first}, {@code
   * --month-first}).
   *
   * @param order which comes first
   * @return the changed options
   */
  public ReadOptions withDateOrder(DateOrder order) {
    return with(next -> next.dateOrder = DateParser.Order.valueOf(order.name()));
  }

  /**
   * Gives the character between cells ({@code --delimiter}).
   *
   * @param delimiter a tab or ASCII punctuation, or a space for any run of spaces and tabs
   * @return the changed options
   */
  public ReadOptions withDelimiter(char delimiter) {
    require(
        delimiter == '\t'
            || (delimiter >= ' '
                && delimiter < 127
                && delimiter != '"'
                && !Character.isLetterOrDigit(delimiter)),
        "--delimiter must be a tab, a space or a punctuation mark");
    return with(next -> next.delimiter = delimiter);
  }

  /**
   * Gives the decimal mark ({@code --decimal}); the other mark may then group thousands.
   *
   * @param mark a point or a comma
   * @return the changed options
   */
  public ReadOptions withDecimalMark(char mark) {
    require(mark == '.' || mark == ',', "--decimal must be a point or a comma");
    return with(next -> next.decimalMark = mark);
  }

  /**
   * Gives the encoding of text that has no byte-order mark ({@code --encoding}).
   *
   * @param encoding the encoding
   * @return the changed options
   */
  public ReadOptions withEncoding(Charset encoding) {
    return with(next -> next.encoding = encoding);
  }

  /**
   * Says whether a row of names stands above the data ({@code --header}, {@code --no-header}).
   *
   * @param header whether one does
   * @return the changed options
   */
  public ReadOptions withHeader(boolean header) {
    return with(next -> next.header = header);
  }

  /**
   * Passes over the first lines of a text file, or rows of a sheet ({@code --skip}).
   *
   * @param lines how many
   * @return the changed options
   */
  public ReadOptions withSkippedLines(int lines) {
    require(lines >= 0, "--skip cannot be negative");
    return with(next -> next.skippedLines = lines);
  }

  /**
   * Gives the unit into which dates and times of day are converted: seconds by default. Times that
   * are numbers are never converted.
   *
   * @param unit a unit that {@link #secondsPer} knows
   * @return the changed options
   */
  public ReadOptions withTimeUnit(String unit) {
    return with(next -> next.secondsPerUnit = secondsPer(unit));
  }

  /**
   * Says how many columns a reading has: one by default.
   *
   * @param width the sensor's width, or 0 for every column that has no other role
   * @return the changed options
   */
  public ReadOptions withWidth(int width) {
    require(width >= 0, "a width cannot be negative");
    return with(next -> next.width = width);
  }

  /**
   * Reads each cell as one of a categorical sensor's symbols, and gives its index.
   *
   * @param symbols the sensor's symbols; none for numeric readings
   * @return the changed options
   */
  public ReadOptions withSymbols(List<String> symbols) {
    return with(next -> next.symbols = List.copyOf(symbols))
        .with(next -> next.discoversSymbols = false);
  }

  /**
   * Reads each cell as a symbol, and collects them in {@link DataReader#symbols}.
   *
   * @return the changed options
   */
  public ReadOptions withDiscoveredSymbols() {
    return with(next -> next.symbols = List.of()).with(next -> next.discoversSymbols = true);
  }

  /**
   * Receives a note whenever a doubtful file was read in one way of two. By default notes are
   * dropped.
   *
   * @param notes takes one line of text at a time
   * @return the changed options
   */
  public ReadOptions withNotes(Consumer<String> notes) {
    return with(next -> next.notes = notes);
  }

  /**
   * Reads for a model: in its unit of time, and as many columns or such symbols as its sensor
   * takes. A model with rates then refuses data without times.
   *
   * @param file the model
   * @return the changed options
   */
  public ReadOptions withModel(ModelFile file) {
    Sensor sensor = file.model().sensor();
    require(
        settings.sigma == null || sensor.reads().isPresent(),
        "--sigma is the noise of an integrating sensor, and this one is "
            + sensor.kind()
            + "; leave the option out");
    ReadOptions shaped = withTimeUnit(file.timeUnit()).withWidth(sensor.width());
    boolean byColumn = sensor.family().parts() == Family.Parts.COLUMNS;
    Settings next =
        shaped.withSymbols(byColumn ? List.of() : sensor.readingColumns().get(0).symbols())
            .settings;
    next.readings = sensor.readingColumns();
    next.named = List.of();
    for (Effect effect : file.model().effects()) {
      name(next, effect, NamedColumn.Content.NUMBERS);
    }
    for (String column : sensor.sources().values()) {
      name(next, new NamedColumn(column, NamedColumn.Content.NUMBERS, false));
    }
    return new ReadOptions(next, file, warnings);
  }

  /**
   * Also reads the columns of some terms, as numbers or as text, whichever they hold. None is taken
   * for the reading, unless it is only lagged and there is no other. Call this after {@link
   * #withModel}.
   *
   * @param terms as in {@link Effect}
   * @return the changed options
   */
  public ReadOptions withTerms(List<String> terms) {
    Settings next = settings.copy();
    for (String term : terms) {
      name(next, Effect.of("", term, 0), NamedColumn.Content.EITHER);
    }
    return new ReadOptions(next, model, warnings);
  }

  private static void name(Settings next, Effect effect, NamedColumn.Content otherwise) {
    name(
        next,
        new NamedColumn(
            effect.column(),
            effect.readsText() ? NamedColumn.Content.TEXT : otherwise,
            effect.isLagged()));
  }

  private static void name(Settings next, NamedColumn column) {
    Map<String, NamedColumn> all = new LinkedHashMap<>();
    next.named.forEach(known -> all.put(known.name(), known));
    all.merge(column.name(), column, NamedColumn::and);
    next.named = List.copyOf(all.values());
  }

  /**
   * Reads a table of times and covariates alone, whose readings are then all missing. A column that
   * the model only lags may be absent. Call this after {@link #withModel}.
   *
   * @param supplied the columns that come from elsewhere, and so are not read
   * @return the changed options
   */
  public ReadOptions withoutReadings(Collection<String> supplied) {
    return with(
        next -> {
          next.noReadings = true;
          next.conditions = null;
          next.named =
              next.named.stream().filter(column -> !supplied.contains(column.name())).toList();
        });
  }

  /** Says what each column of readings holds; with none, those that hold words are symbols. */
  ReadOptions withReadings(List<ReadingColumn> columns) {
    return with(
        next -> {
          next.readings = columns;
          next.wordsAreSymbols = columns.isEmpty();
        });
  }

  /**
   * Receives a warning where the times do not suit a model or a fit, as uneven ones do not suit
   * discrete time. By default warnings are dropped.
   *
   * @param warnings takes one line of text at a time
   * @return the changed options
   */
  public ReadOptions withWarnings(Consumer<String> warnings) {
    return new ReadOptions(settings, model, warnings);
  }

  /**
   * Gives the stream that the file name "-" stands for: {@link System#in} by default.
   *
   * @param in the stream, which the reader leaves open
   * @return the changed options
   */
  public ReadOptions withStandardInput(InputStream in) {
    return with(next -> next.standardInput = in);
  }

  /**
   * Reads a file of some name from memory.
   *
   * @param name what stands for it among the files, and in messages
   * @param bytes what remains in it is the file, in any format; it must not change while it is read
   * @return the changed options
   */
  public ReadOptions withBytes(String name, ByteBuffer bytes) {
    Map<String, ByteBuffer> more = new HashMap<>(settings.lent);
    more.put(name, bytes.slice());
    return with(next -> next.lent = more);
  }

  /**
   * Continues sequences that an earlier reader began: their rows are counted on, and their times
   * keep their origin. No row is skipped, and an input with no rows is then no error.
   *
   * @param positions each sequence's last {@link Sequence#end}, by id
   * @return the changed options
   */
  public ReadOptions withResumed(Map<String, Sequence.Position> positions) {
    return with(next -> next.resumed = Map.copyOf(positions));
  }

  /**
   * {@return options for text that may still be being written} A last line that has no line end is
   * left out, with a note, since the rest of a number may be yet to come.
   */
  public ReadOptions withWholeLinesOnly() {
    return with(next -> next.wholeLinesOnly = true);
  }

  /**
   * {@return options that leave out a row that cannot be read, with a note, and go on} A fault of
   * the whole file, such as a missing column, is still an error.
   */
  public ReadOptions withBadRowsSkipped() {
    return with(next -> next.skipsBadRows = true);
  }

  /**
   * Gives the length of a unit of time.
   *
   * @param unit ns, us, ms, s, min, h, d, w or y (365.25 days), or its name in full
   * @return its length in seconds
   */
  public static double secondsPer(String unit) {
    return switch (unit.trim().toLowerCase(Locale.ROOT)) {
      case "ns", "nanosecond", "nanoseconds" -> 1e-9;
      case "us", "µs", "μs", "microsecond", "microseconds" -> 1e-6;
      case "ms", "millisecond", "milliseconds" -> 1e-3;
      case "s", "sec", "second", "seconds" -> 1;
      case "min", "minute", "minutes" -> 60;
      case "h", "hr", "hour", "hours" -> 3600;
      case "d", "day", "days" -> 86_400;
      case "w", "wk", "week", "weeks" -> 7 * 86_400;
      case "y", "yr", "a", "year", "years" -> 365.25 * 86_400;
      default ->
          throw new IllegalArgumentException(
              "'" + unit + "' is not a unit of time; use ns, us, ms, s, min, h, d, w or y");
    };
  }

  static void require(boolean holds, String otherwise) {
    if (!holds) {
      throw new IllegalArgumentException(otherwise);
    }
  }
}
