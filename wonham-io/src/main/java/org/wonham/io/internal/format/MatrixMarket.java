package org.wonham.io.internal.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.wonham.io.internal.table.DelimitedRows;
import org.wonham.io.internal.table.Input;
import org.wonham.io.internal.table.InputName;
import org.wonham.io.internal.table.Limits;
import org.wonham.io.internal.table.Row;
import org.wonham.io.internal.text.DecimalParser;
import org.wonham.io.internal.text.Text;

/** The entries of a real Matrix Market file, with the implied half of a symmetric one filled in. */
public final class MatrixMarket {
  /** How such a file starts. */
  public static final String BANNER = "%%MatrixMarket";

  public final int rows;
  public final int columns;
  public final boolean sparse;
  public int[] rowIndices = {};
  public int[] columnIndices = {};
  public double[] values = {};

  private final DelimitedRows lines;
  private final InputName source;

  /** What an entry's mirror image is multiplied by; 0 if it has none. */
  private final int mirror;

  /** Whether entries are only listed, and are all 1. */
  private final boolean pattern;

  private int count;

  public MatrixMarket(Input text) throws IOException {
    source = text.source();
    lines = new DelimitedRows(text);
    lines.setDelimiter(DelimitedRows.SPACES);
    Row first = lines.next(true);
    List<String> banner =
        first == null
            ? List.of()
            : first.texts().stream().map(word -> word.toLowerCase(Locale.ROOT)).toList();
    int symmetry =
        banner.size() < 5
            ? -1
            : List.of("skew-symmetric", "general", "symmetric", "hermitian").indexOf(banner.get(4));
    if (symmetry < 0
        || !List.of("coordinate", "array").contains(banner.get(2))
        || !List.of("real", "double", "integer", "unsigned-integer", "pattern")
            .contains(banner.get(3))) {
      throw source.error(
          1,
          "is not a matrix of real numbers; start it "
              + BANNER
              + " matrix coordinate real general");
    }
    sparse = banner.get(2).equals("coordinate");
    pattern = sparse && banner.get(3).equals("pattern");
    mirror = Math.min(symmetry - 1, 1);
    Row size = line(sparse ? 3 : 2, "its size");
    rows = index(size, 0, Integer.MAX_VALUE) + 1;
    columns = index(size, 1, Integer.MAX_VALUE) + 1;
    if (mirror != 0 && rows != columns) {
      throw source.error(size.line, "a symmetric matrix must be square; correct the size");
    }
    double entries = sparse ? number(size, 2) : (double) rows * columns;
    if (!Limits.fitsHeap(32 * entries + 8.0 * Math.max(rows, columns)) || entries > 5e8) {
      throw source.error(
          size.line, "does not fit in memory; check the size, or allow more (JAVA_OPTS=-Xmx8g)");
    }
    readEntries((long) entries);
  }

  private void readEntries(long entries) throws IOException {
    for (long k = 0; sparse && k < entries; k++) {
      Row entry = line(pattern ? 2 : 3, "entry " + (k + 1) + " of " + entries);
      add(index(entry, 0, rows), index(entry, 1, columns), pattern ? 1 : number(entry, 2));
    }
    for (int j = 0; !sparse && j < columns; j++) {
      for (int i = mirror == 0 ? 0 : mirror > 0 ? j : j + 1; i < rows; i++) {
        add(i, j, number(line(1, "its last entries"), 0));
      }
    }
    Row surplus = nextLine();
    if (surplus != null) {
      throw source.error(surplus.line, "has more entries than its size line says; correct that");
    }
    resize(count);
  }

  private void add(int row, int column, double value) {
    if (count + 2 > values.length) {
      resize(count + count / 2 + 16);
    }
    put(row, column, value);
    if (mirror != 0 && row != column) {
      put(/* row= */ column, /* column= */ row, mirror * value);
    }
  }

  private void put(int row, int column, double value) {
    rowIndices[count] = row;
    columnIndices[count] = column;
    values[count++] = value;
  }

  private void resize(int capacity) {
    rowIndices = Arrays.copyOf(rowIndices, capacity);
    columnIndices = Arrays.copyOf(columnIndices, capacity);
    values = Arrays.copyOf(values, capacity);
  }

  private Row line(int cells, String what) throws IOException {
    Row row = nextLine();
    if (row == null) {
      throw source.error("ends before " + what + "; copy or save it again");
    }
    if (row.count != cells) {
      throw source.error(
          row.line, "should hold " + cells + " numbers, for " + what + "; correct it");
    }
    return row;
  }

  private @Nullable Row nextLine() throws IOException {
    Row row = lines.next(true);
    while (row != null && row.bytes[row.start(0)] == '%') {
      row = lines.next(true);
    }
    return row;
  }

  private int index(Row row, int cell, int most) {
    double index = number(row, cell);
    if (index < 1 || index > most || index != Math.rint(index)) {
      throw source.error(
          row.line,
          Text.quote(row.text(cell))
              + " is not from 1 to "
              + most
              + "; rows and columns count from 1");
    }
    return (int) index - 1;
  }

  private double number(Row row, int cell) {
    double value = row.number(cell);
    if (Double.isNaN(value)) {
      byte[] fortran = row.text(cell).replace('D', 'e').replace('d', 'e').getBytes(UTF_8);
      value = DecimalParser.parse(fortran, 0, fortran.length, '.');
    }
    if (!Double.isFinite(value)) {
      throw source.error(
          row.line, Text.quote(row.text(cell)) + " is not a finite number; correct it");
    }
    return value;
  }
}
