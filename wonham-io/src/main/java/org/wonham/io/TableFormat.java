package org.wonham.io;

import java.nio.file.Path;
import java.util.Locale;

/** The formats of a result table. */
public enum TableFormat {
  /** Comma-separated UTF-8 text under a header. */
  CSV,
  /** Tab-separated UTF-8 text under a header. */
  TSV,
  /** One JSON object a line. */
  JSON_LINES,
  /** A NumPy structured array with a field for each column, in full precision. */
  NPY,
  /** Parquet, in full precision. It needs {@code wonham-formats} on the class path. */
  PARQUET;

  /** {@return whether rows are passed on as they come; if not, the table waits for its commit} */
  public boolean isStreamed() {
    return this != NPY && this != PARQUET;
  }

  /**
   * Finds the format that a file's name asks for, in any case and before any {@code .gz}.
   *
   * @param file a file named {@code .tsv}, {@code .jsonl}, {@code .ndjson}, {@code .npy}, {@code
   *     .parquet}, or anything else for CSV
   * @return its format
   * @throws InvalidFileException if the name promises a format that is not written
   */
  public static TableFormat of(Path file) {
    String name = file.toString().toLowerCase(Locale.ROOT);
    name = name.endsWith(".gz") ? name.substring(0, name.length() - 3) : name;
    return switch (name.substring(name.lastIndexOf('.') + 1)) {
      case "tsv" -> TSV;
      case "jsonl", "ndjson" -> JSON_LINES;
      case "npy" -> NPY;
      case "parquet" -> PARQUET;
      case "xlsx", "xls", "json", "npz", "zip", "abf", "atf" ->
          throw new InvalidFileException(
              file + ": this format is not written; name it .csv, .tsv, .jsonl, .npy or .parquet");
      default -> CSV;
    };
  }
}
