package org.wonham.cli.option;

import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.wonham.Model;
import org.wonham.cli.terminal.Terminal;
import org.wonham.cli.terminal.UsageException;
import org.wonham.io.DataReader;
import org.wonham.io.DataSet;
import org.wonham.io.ModelFile;
import org.wonham.io.ReadOptions;
import org.wonham.sensor.Reads;
import org.wonham.sensor.Sensor;
import picocli.CommandLine.Option;

/** The options that say how to read DATA. */
public final class DataOptions {
  public static final String FILES =
      "A file; several, or a folder or zip of them (a sequence each); or - for standard input.";

  private static final int MOST_THREADS = 1024;

  @Option(
      names = "--time",
      order = 100,
      paramLabel = "COLUMN",
      description = "The time column, by name or by number from 1.")
  @Nullable String time;

  @Option(names = "--no-time", order = 100, description = "No column is the time: count the rows.")
  boolean noTime;

  @Option(
      names = "--value",
      order = 101,
      paramLabel = "COLUMN",
      description = "The column of readings; a,b for a multivariate sensor.")
  List<String> values = new ArrayList<>();

  @Option(
      names = "--fret",
      order = 101,
      paramLabel = "DONOR,ACCEPTOR",
      description = "Read two intensities as a FRET efficiency, without blinks and bleaching.")
  @Nullable String fret;

  @Option(
      names = "--conditions",
      order = 102,
      paramLabel = "TABLE",
      description = "A row for each file name or id, with its constant columns for effects.")
  @Nullable Path conditions;

  @Option(
      names = "--id",
      order = 102,
      paramLabel = "COLUMN",
      description = "The column that splits the rows into independent sequences.")
  @Nullable String id;

  @Option(
      names = "--dt",
      order = 103,
      paramLabel = "STEP",
      description = "The time between rows, where there is no time column.")
  public @Nullable Double step;

  @Option(
      names = "--sigma",
      order = 104,
      paramLabel = "COLUMN",
      description = "A column with an integrating sensor's noise level, row by row.")
  @Nullable String sigma;

  @Option(
      names = "--channel",
      order = 105,
      paramLabel = "NAME",
      description = "The channel of an ABF or ATF file.")
  @Nullable String channel;

  @Option(
      names = "--sheet",
      order = 106,
      paramLabel = "NAME",
      description = "The sheet of a workbook, or the [section] of a text.")
  @Nullable String sheet;

  @Option(
      names = "--array",
      order = 106,
      paramLabel = "PATH",
      description = "The array or group of an HDF5, .mat, .npz or JSON file; trace* for several.")
  @Nullable String array;

  @Option(names = "--day-first", order = 107, description = "01/02/2024 is in February.")
  boolean dayFirst;

  @Option(names = "--month-first", order = 108, description = "01/02/2024 is in January.")
  boolean monthFirst;

  @Option(
      names = "--delimiter",
      order = 109,
      paramLabel = "CHAR",
      description = "What separates columns: a character, tab or space.")
  @Nullable String delimiter;

  @Option(
      names = "--decimal",
      order = 110,
      paramLabel = "MARK",
      description = "The decimal mark: . or ,")
  @Nullable String decimal;

  @Option(
      names = "--encoding",
      order = 111,
      paramLabel = "NAME",
      description = "The text encoding, such as windows-1250.")
  @Nullable String encoding;

  @Option(
      names = "--header",
      negatable = true,
      order = 112,
      description = "Whether the first row names the columns.")
  @Nullable Boolean header;

  @Option(
      names = "--skip",
      order = 113,
      paramLabel = "LINES",
      description = "Lines to pass over at the top.")
  @Nullable Integer skip;

  @Option(
      names = "--threads",
      order = 300,
      paramLabel = "N",
      description = "Cores to compute on (default: all). The results are the same.")
  public int threads = Runtime.getRuntime().availableProcessors();

  public int threads() {
    return checkedThreads(threads);
  }

  public static int checkedThreads(int asked) {
    UsageException.requireAtLeast("--threads", asked, 1);
    return Math.min(asked, MOST_THREADS);
  }

  /** What these options say, for data that has no model yet. */
  public ReadOptions options(Terminal terminal) {
    ReadOptions options =
        terminal
            .withInputs(ReadOptions.defaults())
            .withNotes(terminal::note)
            .withWarnings(terminal::warn);
    if (step != null) {
      UsageException.requirePositive("--dt", step);
      options = options.withStep(step);
    }
    if (skip != null) {
      UsageException.requireAtLeast("--skip", skip, 0);
      options = options.withSkippedLines(skip);
    }
    if (dayFirst && monthFirst) {
      throw new UsageException("give --day-first or --month-first, not both");
    } else if (dayFirst || monthFirst) {
      options =
          options.withDateOrder(
              dayFirst ? ReadOptions.DateOrder.DAY_FIRST : ReadOptions.DateOrder.MONTH_FIRST);
    }
    if (noTime && time != null) {
      throw new UsageException("give --time or --no-time, not both");
    }
    options = noTime ? options.withoutTime() : options;
    options = time == null ? options : options.withTime(time);
    options = values.isEmpty() ? options : options.withValues(valueColumns());
    if (fret != null) {
      String[] dyes = fret.split(",(?! )", -1);
      dyes = dyes.length == 1 ? fret.split(", ", -1) : dyes;
      if (dyes.length != 2 || dyes[0].isBlank() || dyes[1].isBlank()) {
        throw new UsageException(
            "--fret takes two columns, as in donor,acceptor, not '" + fret + "'");
      }
      options = options.withFret(dyes[0], dyes[1]);
    }
    options = conditions == null ? options : options.withConditions(conditions);
    options = id == null ? options : options.withId(id);
    options = sigma == null ? options : options.withSigma(sigma);
    options = channel == null ? options : options.withChannel(channel);
    options = sheet == null ? options : options.withSheet(sheet);
    options = array == null ? options : options.withArray(array);
    options = header == null ? options : options.withHeader(header);
    options = encoding == null ? options : options.withEncoding(charset(encoding));
    options = decimal == null ? options : options.withDecimalMark(character("--decimal", decimal));
    return delimiter == null ? options : options.withDelimiter(character("--delimiter", delimiter));
  }

  /** What these options say, shaped for a model's sensor and time unit. */
  public ReadOptions options(ModelFile file, Terminal terminal) {
    ReadOptions options = options(terminal).withModel(file);
    // If one column is wanted, a comma is part of its name.
    return values.size() == 1 && file.model().sensor().width() == 1
        ? options.withValues(values)
        : options;
  }

  /** Reads whole sequences for a model. */
  public DataSet read(List<String> files, ModelFile file, Terminal terminal) {
    try (DataReader reader = open(files, file, options(file, terminal), terminal)) {
      return terminal.keep(DataSet.read(reader));
    }
  }

  /** Beside a time column, {@code --dt} is only the interval that a first reading covers. */
  public DataReader open(
      List<String> files, ModelFile file, ReadOptions options, Terminal terminal) {
    DataReader reader = terminal.keep(DataReader.open(files, options));
    if (step != null && reader.timeColumn() != null && !coversFirstInterval(file.model())) {
      terminal.note("the times come from the column '" + reader.timeColumn() + "', not from --dt");
    }
    return reader;
  }

  /** Whether the first reading reaches back over an interval, which must then be known. */
  public static boolean coversFirstInterval(Model model) {
    Sensor sensor = model.sensor();
    return sensor.reads().filter(reads -> reads != Reads.CUMULATIVE).isPresent()
        || sensor.lowpass().isPresent()
        || (sensor.parameterNames().contains("response") && model.chain().isContinuous());
  }

  /** Commas part the names, unless a space follows, as in "Current, pA". */
  private List<String> valueColumns() {
    return values.stream().flatMap(names -> Arrays.stream(names.split(",(?! )", -1))).toList();
  }

  private static char character(String option, String text) {
    return switch (text) {
      case "tab", "\\t" -> '\t';
      case "space" -> ' ';
      case "comma" -> ',';
      case "semicolon" -> ';';
      case "point", "dot" -> '.';
      default -> {
        if (text.length() != 1) {
          throw new UsageException(option + " takes one character, not '" + text + "'");
        }
        yield text.charAt(0);
      }
    };
  }

  private static Charset charset(String name) {
    try {
      return Charset.forName(name);
    } catch (IllegalArgumentException unknown) {
      throw new UsageException(
          "--encoding: '" + name + "' is not known; try UTF-8, UTF-16 or windows-1252");
    }
  }
}
