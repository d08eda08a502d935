package org.wonham.io.internal.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.wonham.io.internal.table.CellKinds.Kind;
import org.wonham.io.internal.text.NumberSpelling;
import org.wonham.io.internal.text.Text;

/** The shape of a table's data, learnt from the later of its first rows, past any preamble. */
final class Body {
  private static final int SAMPLE = 32;

  /** The usual number of cells in a row, up to the last that is not empty. */
  final int width;

  private final CellKinds kinds;
  private final List<Row> dataRows = new ArrayList<>();
  private final int[] data;
  private final int[] words;

  Body(List<Row> rows, CellKinds kinds) {
    this.kinds = kinds;
    for (Row row : rows) {
      if (kinds.hasDatum(row)) {
        dataRows.add(row);
      }
    }
    int size = dataRows.size();
    List<Row> sample = dataRows.subList(Math.max(size / 3, size - SAMPLE), size);
    int[] widths = new int[sample.size()];
    int[] counts = new int[sample.size()];
    for (int i = 0; i < widths.length; i++) {
      widths[i] = sample.get(i).filled();
      counts[i] = sample.get(i).count;
    }
    Arrays.sort(widths);
    Arrays.sort(counts);
    // Missing readings shorten rows, so the widest counts unless it has more separators than most.
    int usualCount = size == 0 ? 0 : counts[counts.length / 2];
    width = size == 0 ? 0 : Math.min(widths[widths.length - 1], usualCount);

    data = new int[width];
    words = new int[width];
    for (Row row : sample) {
      for (int column = 0; column < width; column++) {
        Kind kind = kinds.of(row, column);
        data[column] += kind.isDatum() ? 1 : 0;
        words[column] += kind == Kind.TEXT ? 1 : 0;
      }
    }
  }

  boolean hasData() {
    return !dataRows.isEmpty();
  }

  boolean isText(int column) {
    return words[column] > data[column];
  }

  /** Whether a row has data or gaps, and no words, wherever the body has data. */
  boolean fits(Row row) {
    boolean gap = isAllMissing(row);
    return hasData() && row.count >= width && words(row) == 0 && (data(row) > 0 || gap);
  }

  /** Whether a row that does not fit may yet be a faulty row of data, not a title. */
  boolean couldBeData(Row row, boolean declaredHeaderless) {
    if (declaredHeaderless) {
      return row.count >= width;
    }
    // "Rate,1000" is a title, but "about 0.5,1000" is a time that went wrong.
    String first = row.text(0);
    boolean endsInDigit = !first.isEmpty() && Character.isDigit(first.charAt(first.length() - 1));
    return data(row) > 0 && (isText(0) || kinds.of(row, 0) != Kind.TEXT || endsInDigit);
  }

  /** The data that a row has in the body's columns of data. */
  int data(Row row) {
    int count = 0;
    for (int column = 0; column < width; column++) {
      count += !isText(column) && kinds.of(row, column).isDatum() ? 1 : 0;
    }
    return count;
  }

  /** The words that a row has in the body's columns of data. */
  int words(Row row) {
    int count = 0;
    for (int column = 0; column < width; column++) {
      count += !isText(column) && data[column] > 0 && kinds.of(row, column) == Kind.TEXT ? 1 : 0;
    }
    return count;
  }

  /** Whether a column holds dates, or numbers that never both rise and fall. */
  boolean isSteady(int column) {
    boolean rises = false;
    boolean falls = false;
    double last = Double.NaN;
    for (Row row : dataRows) {
      String cell = row.text(column);
      String plain = NumberSpelling.plain(cell, cell.indexOf('.') < 0 ? ',' : '.');
      if (plain == null && kinds.of(row, column) != Kind.DATE) {
        return false;
      }
      double value = plain == null ? Double.NaN : Double.parseDouble(plain);
      rises |= value > last;
      falls |= value < last;
      last = value;
    }
    return !(rises && falls);
  }

  boolean hasDate(Row row) {
    for (int column = 0; column < row.count; column++) {
      if (kinds.of(row, column) == Kind.DATE) {
        return true;
      }
    }
    return false;
  }

  /** Whether rows start with R's row names, which a header of so many names leaves out. */
  boolean hasRowNames(int names) {
    if (names != width - 1) {
      return false;
    }
    boolean quoted = true;
    boolean counting = true;
    for (int i = 0; i < dataRows.size(); i++) {
      int number = Text.wholeNumber(dataRows.get(i).text(0));
      quoted &= dataRows.get(i).quoted && number > 0;
      counting &= number == i + 1;
    }
    return names > 1 ? quoted || counting : quoted && counting;
  }

  private boolean isAllMissing(Row row) {
    for (int column = 0; column < row.count; column++) {
      if (kinds.of(row, column) != Kind.MISSING) {
        return false;
      }
    }
    return true;
  }
}
