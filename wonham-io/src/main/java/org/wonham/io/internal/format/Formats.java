package org.wonham.io.internal.format;

import java.io.IOException;
import org.wonham.io.internal.format.axon.AbfRows;
import org.wonham.io.internal.format.axon.AtfRows;
import org.wonham.io.internal.format.json.JsonDocument;
import org.wonham.io.internal.format.numpy.NumpyFile;
import org.wonham.io.internal.format.workbook.Workbook;
import org.wonham.io.internal.table.Contents;
import org.wonham.io.internal.table.DelimitedRows;
import org.wonham.io.internal.table.DelimiterSearch;
import org.wonham.io.internal.table.HeaderSearch;
import org.wonham.io.internal.table.Headings;
import org.wonham.io.internal.table.Input;
import org.wonham.io.internal.table.InputTable;
import org.wonham.io.internal.table.Sections;
import org.wonham.io.internal.table.Settings;
import org.wonham.io.internal.table.ZipParts;

/**
 * Tells an input's format from its first bytes, and opens it. A format's classes are loaded only
 * when one of its files is met.
 */
final class Formats {
  private static final String HDF5 = "\211HDF\r\n";
  private static final String[][] REFUSED = {
    {"\320\317\021\340", "is an old or encrypted Excel workbook; save it as plain .xlsx or CSV"},
    {"ARROW1\0", "is an Arrow or Feather file, which is not read; save it as Parquet"},
    {"CDF\1", "is classic netCDF, which is not read; save it as netCDF-4"},
    {"CDF\2", "is classic netCDF, which is not read; save it as netCDF-4"},
    {"\3757zXZ", "is compressed with xz; unpack it, or use gzip"},
    {"(\265/\375", "is compressed with zstd; unpack it, or use gzip"},
    {"BZh91AY", "is compressed with bzip2; unpack it, or use gzip"}
  };

  private Formats() {}

  /** Takes over an input that lies within so many archives. */
  static Contents open(Input input, Settings settings, int depth) throws IOException {
    try {
      return recognise(input, settings, depth);
    } catch (IOException | RuntimeException e) {
      input.close();
      throw e;
    }
  }

  private static Contents recognise(Input input, Settings settings, int depth) throws IOException {
    if (input.startsWith(NumpyFile.SIGNATURE)) {
      return NumpyFile.table(input);
    }
    if (input.startsWith("ABF2") || isAbf1(input)) {
      return AbfRows.table(input, settings);
    }
    if (input.startsWith("PK\3\4") || input.startsWith("PK\5\6")) {
      return zipped(new ZipParts(input), settings, depth);
    }
    if (input.startsWith(HDF5) || input.startsWith("MATLAB 7.3 MAT") || hasUserBlock(input)) {
      return library(input, "HDF5").hdf5(input, settings);
    }
    if (input.startsWith("MATLAB 5.0 MAT")) {
      return library(input, "a MATLAB file").matlab(input, settings);
    }
    if (input.startsWith("PAR1\025")) {
      return library(input, "Parquet").parquet(input, settings);
    }
    for (String[] format : REFUSED) {
      if (input.startsWith(format[0])) {
        throw input.source().error(format[1]);
      }
    }
    Input text = input.asText(settings.encoding);
    if (text.startsWith("ATF\t") || text.startsWith("ATF 1") || text.startsWith("ATF,1")) {
      return AtfRows.table(text, settings);
    }
    int json = settings.delimiter == 0 ? startOfJson(text) : -1;
    if (json >= 0) {
      return JsonDocument.open(text, json, settings);
    }
    boolean divided = settings.skippedLines == 0 && Headings.divide(text);
    return delimited(divided ? Sections.table(text, settings) : text, settings);
  }

  /** The signature, and then the version as a float from 1 to 2. */
  private static boolean isAbf1(Input input) throws IOException {
    return input.startsWith("ABF ") && input.peek(7) == 0x3f && input.peek(6) >= 0x80;
  }

  /** HDF5 may follow a block of the user's own, whose size is a power of two. */
  private static boolean hasUserBlock(Input input) throws IOException {
    for (int at = 512; at <= 4096 && input.hasArrived(at + HDF5.length()); at *= 2) {
      if (input.holds(HDF5, at)) {
        return true;
      }
    }
    return false;
  }

  private static FormatLibrary library(Input input, String format) throws IOException {
    return FormatLibraries.load(input.source().name() + ": reading " + format);
  }

  private static Contents zipped(ZipParts zip, Settings settings, int depth) throws IOException {
    try {
      if (Workbook.isOne(zip)) {
        return Workbook.table(zip, settings);
      }
      return NumpyFile.isArchive(zip)
          ? NumpyFile.archive(zip, settings)
          : Folders.zipped(zip, depth);
    } catch (IOException | RuntimeException e) {
      zip.close();
      throw e;
    }
  }

  private static InputTable delimited(Input text, Settings settings) throws IOException {
    DelimitedRows rows = new DelimitedRows(text);
    rows.skipLines(settings.skippedLines);
    char delimiter = DelimiterSearch.run(rows, text.source(), settings);
    return HeaderSearch.run(rows, text.source(), settings, delimiter);
  }

  /** Where JSON starts, after any comments and code fence; -1 if the text is not JSON. */
  private static int startOfJson(Input text) throws IOException {
    int at = afterSpace(text, 0);
    while (text.peek(at) == '`' || (text.peek(at) == '/' && text.peek(at + 1) == '/')) {
      while (text.peek(at) >= ' ') {
        at++;
      }
      at = afterSpace(text, at);
    }
    int first = text.peek(at);
    if (first != '{' && first != '[') {
      return -1;
    }
    // A title may start with a bracket too: [Channel 1].
    int second = text.peek(afterSpace(text, at + 1));
    boolean named = text.hasExtension(".jsonl") || text.hasExtension(".json");
    return named || (first == '{' ? "\"}" : "{[\"-0123456789").indexOf(second) >= 0 ? at : -1;
  }

  private static int afterSpace(Input text, int from) throws IOException {
    int at = from;
    while (" \t\r\n".indexOf(text.peek(at)) >= 0) {
      at++;
    }
    return at;
  }
}
