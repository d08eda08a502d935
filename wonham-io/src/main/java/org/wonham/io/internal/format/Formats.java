package org.wonham.io.internal.format;

import java.io.IOException;
import org.wonham.io.internal.table.DelimitedRows;
import org.wonham.io.internal.table.DelimiterSearch;
import org.wonham.io.internal.table.HeaderSearch;
import org.wonham.io.internal.table.Input;
import org.wonham.io.internal.table.InputTable;
import org.wonham.io.internal.table.Settings;

/**
 * Tells an input's format from its first bytes, and opens it as a table. A format's classes are
 * loaded only when one of its files is met.
 */
public final class Formats {
  private static final String[][] REFUSED = {
    {"ABF \0", "is ABF 1, which is not read; save it from Clampfit as ABF 2 or ATF"},
    {"ABF 3", "is ABF 1, which is not read; save it from Clampfit as ABF 2 or ATF"},
    {"\320\317\021\340", "is an old or encrypted Excel workbook; save it as plain .xlsx or CSV"},
    {"\211HDF", "is HDF5, which is not read; export the recording as .npy or CSV"},
    {"MATLAB 5.0", "is a MATLAB file, which is not read; export the recording with writematrix"},
    {"MATLAB 7.3", "is a MATLAB file, which is not read; export the recording with writematrix"},
    {"PAR1\025", "is Parquet, which is not read; export the recording as CSV"},
    {"\3757zXZ", "is compressed with xz; unpack it, or use gzip"},
    {"(\265/\375", "is compressed with zstd; unpack it, or use gzip"},
    {"BZh91AY", "is compressed with bzip2; unpack it, or use gzip"}
  };

  private Formats() {}

  /** Opens a file by name; "-" is standard input. */
  public static InputTable open(String file, Settings settings) throws IOException {
    Input input = Input.open(file, settings);
    try {
      return open(input, settings);
    } catch (IOException | RuntimeException e) {
      input.close();
      throw e;
    }
  }

  private static InputTable open(Input input, Settings settings) throws IOException {
    if (input.startsWith("\223NUMPY")) {
      return NpyRows.table(input);
    }
    if (input.startsWith("ABF2")) {
      return AbfRows.table(input, settings);
    }
    if (input.startsWith("PK\3\4")) {
      return Workbook.table(input, settings);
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
    return json >= 0 ? JsonRows.table(text, json) : delimited(text, settings);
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
