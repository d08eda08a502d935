package org.wonham.io.internal.write;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import org.wonham.io.internal.text.FormulaGuard;

/** CSV or TSV under a header, in which no name can act as a spreadsheet's formula. */
public final class DelimitedEncoder extends TextEncoder {
  private final boolean oneColumn;

  public DelimitedEncoder(OutputStream out, List<String> columns, char delimiter)
      throws IOException {
    super(out, prefixes(columns.size(), delimiter));
    oneColumn = columns.size() == 1;
    for (int column = 0; column < columns.size(); column++) {
      text(column, columns.get(column));
    }
    endRow();
  }

  private static byte[][] prefixes(int columns, char delimiter) {
    byte[][] prefixes = new byte[columns][];
    for (int column = 0; column < columns; column++) {
      prefixes[column] = column == 0 ? new byte[0] : new byte[] {(byte) delimiter};
    }
    return prefixes;
  }

  @Override
  String escape(String text) {
    String safe = FormulaGuard.add(text).replace("\"", "\"\"");
    boolean quoted = text.isEmpty() ? oneColumn : !text.equals(text.trim());
    for (int i = 0; i < text.length(); i++) {
      quoted |= ",;\t\r\n\"".indexOf(text.charAt(i)) >= 0;
    }
    return quoted ? "\"" + safe + "\"" : safe;
  }

  @Override
  void notFinite(double value) {
    if (!Double.isNaN(value)) {
      put(Double.toString(value).getBytes(UTF_8));
    } else if (oneColumn) {
      put("\"\"".getBytes(UTF_8));
    }
  }

  @Override
  public void spelt(int column, byte[] bytes, int from, int to) {
    begin(column);
    put(bytes, from, to);
  }

  @Override
  void plainText(byte[] bytes, int from, int to) {
    put(bytes, from, to);
  }

  @Override
  void terminateRow() {
    reserve(1);
    buffer[at++] = '\n';
  }
}
