package org.wonham.io.internal.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.wonham.io.internal.text.DecimalParser;
import org.wonham.io.internal.text.DecimalPrinter;
import org.wonham.io.internal.text.Text;

/**
 * One row of any format, reused from row to row. A cell is a range of bytes, which for delimited
 * text lie in the reader's own buffer, or a number that a binary format held.
 */
public final class Row {
  private static final int DOUBLE = -1;
  private static final int SINGLE = -2;

  public byte[] bytes = {};
  public int count;
  public long line;

  /** Whether the first cell was in quotes. */
  public boolean quoted;

  /** Empty lines just above this row. */
  public int blankLines;

  /** Rows of bare separators just above this row. */
  public int emptyRows;

  private int[] starts = new int[4];
  private int[] ends = new int[4];
  private double[] numbers = {};
  private int used;

  /** Empties the row. */
  public void clear() {
    count = 0;
    used = 0;
    quoted = false;
  }

  /** Adds a cell that is already in {@link #bytes}. */
  public void addRange(int from, int to) {
    if (count == starts.length) {
      starts = Arrays.copyOf(starts, 2 * count);
      ends = Arrays.copyOf(ends, 2 * count);
    }
    starts[count] = from;
    ends[count++] = to;
  }

  void setEnd(int column, int to) {
    ends[column] = to;
  }

  public void add(String text) {
    byte[] encoded = text.getBytes(UTF_8);
    add(encoded, 0, encoded.length);
  }

  public void add(byte[] source, int from, int to) {
    reserve(to - from);
    System.arraycopy(source, from, bytes, used, to - from);
    addRange(used, used + to - from);
    used += to - from;
  }

  public void addInteger(long value) {
    reserve(DecimalPrinter.MAX_LENGTH);
    int from = used;
    used = DecimalPrinter.print(value, bytes, from);
    addRange(from, used);
  }

  public void addUnsigned(long bits) {
    if (bits < 0) {
      add(Long.toUnsignedString(bits));
    } else {
      addInteger(bits);
    }
  }

  /** Adds a binary number, which is {@code single} if it was stored in four bytes. */
  public void addBinary(double value, boolean single) {
    addRange(single ? SINGLE : DOUBLE, 0);
    if (numbers.length < count) {
      numbers = Arrays.copyOf(numbers, starts.length);
    }
    numbers[count - 1] = value;
  }

  /** Adds a cell of another row. */
  public void add(Row other, int column) {
    if (other.isBinary(column)) {
      addBinary(other.numbers[column], other.starts[column] == SINGLE);
    } else {
      add(other.bytes, other.start(column), other.end(column));
    }
  }

  public boolean isBinary(int column) {
    return column < count && starts[column] < 0;
  }

  public double binary(int column) {
    return numbers[column];
  }

  /** A cell's number, if it is binary or plainly spelt with a point; otherwise NaN. */
  public double number(int column) {
    return isBinary(column)
        ? binary(column)
        : DecimalParser.parse(bytes, start(column), end(column), '.');
  }

  /** Turns a binary cell into text, and leaves any other as it is. */
  public void spell(int column) {
    if (isBinary(column)) {
      reserve(DecimalPrinter.MAX_LENGTH);
      boolean single = starts[column] == SINGLE;
      starts[column] = used;
      used = DecimalPrinter.printExactly(numbers[column], single, bytes, used);
      ends[column] = used;
    }
  }

  /** Where a text cell starts; a cell past the end of the row is empty. */
  public int start(int column) {
    return column < count ? starts[column] : 0;
  }

  public int end(int column) {
    return column < count ? ends[column] : 0;
  }

  public boolean isEmpty(int column) {
    return column >= count || starts[column] == ends[column];
  }

  /** Whether a text cell holds exactly these bytes. */
  public boolean holds(int column, byte[] text) {
    return Arrays.equals(bytes, start(column), end(column), text, 0, text.length);
  }

  /** The number of cells up to the last that is not empty. */
  public int filled() {
    int filled = count;
    while (filled > 0 && isEmpty(filled - 1)) {
      filled--;
    }
    return filled;
  }

  public String text(int column) {
    if (isBinary(column)) {
      byte[] spelt = new byte[DecimalPrinter.MAX_LENGTH];
      boolean single = starts[column] == SINGLE;
      return Text.decode(spelt, 0, DecimalPrinter.printExactly(numbers[column], single, spelt, 0));
    }
    return Text.tidy(Text.decode(bytes, start(column), end(column)));
  }

  /** The cells up to the last that is not empty. */
  public List<String> texts() {
    List<String> texts = new ArrayList<>();
    for (int column = 0, filled = filled(); column < filled; column++) {
      texts.add(text(column));
    }
    return texts;
  }

  /** A copy that outlives the reader's buffer. */
  public Row copy() {
    Row copy = new Row();
    for (int column = 0; column < count; column++) {
      copy.add(this, column);
    }
    copy.line = line;
    copy.quoted = quoted;
    copy.blankLines = blankLines;
    copy.emptyRows = emptyRows;
    return copy;
  }

  /** Takes over the contents of a copy. */
  void become(Row copy) {
    bytes = copy.bytes;
    count = copy.count;
    line = copy.line;
    quoted = copy.quoted;
    blankLines = copy.blankLines;
    emptyRows = copy.emptyRows;
    starts = copy.starts;
    ends = copy.ends;
    numbers = copy.numbers;
    used = copy.used;
  }

  /** Roughly the bytes of heap that a copied or built row takes. */
  public long footprint() {
    return 150L + bytes.length + 8L * starts.length + 8L * numbers.length;
  }

  private void reserve(int more) {
    if (used + more > bytes.length) {
      bytes = Arrays.copyOf(bytes, Math.max(used + more, bytes.length + bytes.length / 2 + 16));
    }
  }
}
