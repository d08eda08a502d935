package org.wonham.cli.option;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.wonham.cli.terminal.Host;
import org.wonham.cli.terminal.Terminal;
import org.wonham.cli.terminal.UsageException;
import org.wonham.io.ResultTable;
import org.wonham.io.TableFormat;
import org.wonham.io.TableWriter;
import org.wonham.io.TextFormat;
import picocli.CommandLine.Option;

/** The options that say where a table of results goes, and in what form. */
public final class OutputOptions {
  private static final int DEFAULT_DIGITS = 10;

  /** Enough to tell any two doubles apart. */
  public static final int ALL_DIGITS = 17;

  public static final String PROBABILITIES =
      "Write the probabilities even if there are more than 64.";

  @Option(
      names = {"-o", "--output"},
      order = 200,
      paramLabel = "FILE",
      description = "Where to write (default: standard output). The ending picks the format.")
  @Nullable Path path;

  @Option(
      names = "--format",
      order = 201,
      paramLabel = "NAME",
      description = "csv (the default), tsv, jsonl, npy or parquet.")
  public @Nullable String format;

  @Option(
      names = "--digits",
      order = 202,
      paramLabel = "N",
      description = "Significant digits, from 1 to 17 (default: 10).")
  public @Nullable Integer digits;

  /** The file to write; null for standard output. */
  public @Nullable Path file() {
    return path == null || path.toString().equals("-") ? null : path;
  }

  public int digits() {
    return digits(digits);
  }

  /** What a value of {@code --digits} comes to. */
  public static int digits(@Nullable Integer digits) {
    if (digits == null) {
      return DEFAULT_DIGITS;
    }
    UsageException.requireAtLeast("--digits", digits, 1);
    return Math.min(digits, ALL_DIGITS);
  }

  /**
   * Opens a table whose first column is the sequence's id, if there is one. A file appears on
   * {@code commit()}; without it the old one stays.
   */
  public TableWriter open(Terminal terminal, @Nullable String idColumn, List<String> results) {
    List<String> columns = ResultTable.header(idColumn, results);
    Path file = file();
    Host host = terminal.host();
    if (file == null && host != null) {
      return TableWriter.open(host.table(columns), columns);
    }
    return file == null
        ? TableWriter.open(terminal.out(), chosenFormat(), columns, digits())
        : TableWriter.open(file, chosenFormat(), columns, digits());
  }

  /** The format that is asked for, or that the file's name implies. */
  public TableFormat chosenFormat() {
    Path file = file();
    if (format != null || file == null) {
      return format == null ? TableFormat.CSV : formatNamed(format);
    }
    if (TextFormat.of(file) == TextFormat.JSON) {
      throw new UsageException(
          "-o "
              + file
              + ": a table is not written as one JSON value; end the name in .jsonl for an"
              + " object a row, or give --format");
    }
    return TableFormat.of(file);
  }

  private static TableFormat formatNamed(String name) {
    return switch (name.toLowerCase(Locale.ROOT)) {
      case "csv" -> TableFormat.CSV;
      case "tsv" -> TableFormat.TSV;
      case "jsonl", "ndjson", "json-lines" -> TableFormat.JSON_LINES;
      case "npy" -> TableFormat.NPY;
      case "parquet" -> TableFormat.PARQUET;
      default ->
          throw new UsageException(
              "--format '" + name + "' is not known; use parquet, csv, tsv, jsonl or npy");
    };
  }
}
