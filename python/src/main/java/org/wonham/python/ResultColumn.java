package org.wonham.python;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/** A column of results, kept as one array that NumPy takes whole. */
public final class ResultColumn {
  private final String name;
  private final Map<String, Integer> codes = new HashMap<>();
  private final ByteArrayOutputStream labels = new ByteArrayOutputStream();
  private int[] labelEnds = new int[16];
  private long[] cells = new long[16];
  private int count;
  private String kind = "number";

  ResultColumn(String name) {
    this.name = name;
  }

  static ResultColumn of(String name, double[] numbers) {
    ResultColumn column = new ResultColumn(name);
    Arrays.stream(numbers).forEach(column::number);
    return column;
  }

  void number(double value) {
    if (kind.equals("integer")) {
      // Times may be whole at first.
      Arrays.setAll(cells, row -> Double.doubleToRawLongBits((double) cells[row]));
      kind = "number";
    }
    add("number", Double.doubleToRawLongBits(value));
  }

  void integer(long value) {
    if (count > 0 && kind.equals("number")) {
      number((double) value);
    } else {
      add("integer", value);
    }
  }

  void flag(boolean value) {
    add("flag", value ? 1 : 0);
  }

  void text(String value) {
    Integer code = codes.get(value);
    if (code == null) {
      code = codes.size();
      codes.put(value, code);
      labels.writeBytes(value.getBytes(UTF_8));
      labelEnds = code < labelEnds.length ? labelEnds : Arrays.copyOf(labelEnds, 2 * code);
      labelEnds[code] = labels.size();
    }
    add("text", code);
  }

  private void add(String own, long cell) {
    if (count > 0 && !own.equals(kind)) {
      throw new IllegalStateException("the column '" + name + "' has a " + kind + " and a " + own);
    }
    kind = own;
    cells = count < cells.length ? cells : Arrays.copyOf(cells, Math.multiplyExact(2, count));
    cells[count++] = cell;
  }

  public String name() {
    return name;
  }

  /** Returns "number", "integer", "flag" or "text". */
  public String kind() {
    return kind;
  }

  /** Returns each cell: a double's bits, a whole number, 0 or 1, or the place of a label. */
  public long[] cells() {
    return Arrays.copyOf(cells, count);
  }

  /** Returns the distinct texts, end to end in UTF-8. */
  public byte[] labels() {
    return labels.toByteArray();
  }

  public int[] labelEnds() {
    return Arrays.copyOf(labelEnds, codes.size());
  }
}
