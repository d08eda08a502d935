package org.wonham.io.internal.write;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * A NumPy structured array with a field for each column. A table too wide for the header that
 * {@code numpy.load} accepts has a field for each run of like columns instead.
 */
public final class NpyEncoder extends SpooledEncoder {
  private static final int NUMPY_HEADER_BYTES = 10_000;
  private static final int SHORT_RUN = 8;

  /** Ever shorter ways to describe the same bytes. */
  private enum Style {
    PLAIN,
    TERSE,
    /** Numbers whose names are alike up to their first underscore share a field of that name. */
    BY_PREFIX,
    /** All numbers side by side share one, but for the time. */
    BY_TYPE
  }

  public NpyEncoder(OutputStream out, List<String> columns) throws IOException {
    super(out, columns);
  }

  @Override
  protected void write(Replay cells, long rows, OutputStream to) throws IOException {
    int rowBytes = 0;
    for (int column = 0; column < types.length; column++) {
      rowBytes += types[column] == TEXT ? 4 * widths[column] : Long.BYTES;
    }
    to.write(header(rows));
    ByteBuffer block = ByteBuffer.allocate(rowBytes + (1 << 16)).order(ByteOrder.LITTLE_ENDIAN);
    for (long row = 0; row < rows; row++) {
      for (int column = 0; column < types.length; column++) {
        cells.next();
        switch (types[column]) {
          case FLAG -> block.put((byte) cells.integer());
          case INTEGER -> block.putLong(cells.integer());
          case NUMBER -> block.putDouble(cells.number());
          default -> {
            for (int point : Arrays.copyOf(cells.text().codePoints().toArray(), widths[column])) {
              block.putInt(point);
            }
          }
        }
      }
      if (block.remaining() < rowBytes || row == rows - 1) {
        to.write(block.array(), 0, block.position());
        block.clear();
      }
    }
  }

  private byte[] header(long rows) {
    for (Style style : Style.values()) {
      byte[] header = header(rows, style);
      if (header.length <= NUMPY_HEADER_BYTES) {
        return header;
      }
    }
    return header(rows, Style.PLAIN);
  }

  private byte[] header(long rows, Style style) {
    String comma = style == Style.PLAIN ? ", " : ",";
    StringBuilder text = new StringBuilder("{'descr': [");
    Set<String> taken = new HashSet<>(names);
    for (int column = 0, end; column < types.length; column = end) {
      end = endOfRun(column, style);
      String name = names.get(column);
      if (end > column + 1) {
        name = style == Style.BY_PREFIX ? prefix(column) : "numbers";
        while (!taken.add(name)) {
          name += "_";
        }
      }
      String real = style == Style.TERSE ? "<d" : "<f8";
      String type = List.of("|b1", "<i8", real, "<U" + widths[column]).get(types[column]);
      text.append("('").append(escaped(name)).append('\'').append(comma).append('\'').append(type);
      text.append(end > column + 1 ? "',(" + (end - column) + ",))" : "')").append(comma);
    }
    text.append("], 'fortran_order': False, 'shape': (").append(rows).append(",), }");
    boolean small = text.length() < 65_000;
    int lead = small ? 10 : 12;
    text.append(" ".repeat(63 - (lead + text.length()) % 64)).append('\n');
    ByteBuffer header = ByteBuffer.allocate(lead + text.length()).order(ByteOrder.LITTLE_ENDIAN);
    header.put("\223NUMPY".getBytes(ISO_8859_1)).putShort((short) (small ? 1 : 2));
    header.putInt(text.length()).position(lead);
    return header.put(text.toString().getBytes(ISO_8859_1)).array();
  }

  /** Where the columns that share this one's field end. A short run keeps its names. */
  private int endOfRun(int column, Style style) {
    int end = column;
    while (end < types.length
        && types[end] == NUMBER
        && (style == Style.BY_TYPE
            ? !names.get(end).equals("time")
            : style == Style.BY_PREFIX && prefix(end).equals(prefix(column)))) {
      end++;
    }
    return end - column > SHORT_RUN ? end : column + 1;
  }

  /** A name up to its first underscore, or without its last digits. */
  private String prefix(int column) {
    return names.get(column).replaceFirst("(?s)(?<=.)(_.*|\\d+$)", "");
  }

  private static String escaped(String name) {
    StringBuilder text = new StringBuilder();
    for (int point : name.codePoints().toArray()) {
      if (point < ' ' || point > '~' || point == '\'' || point == '\\') {
        text.append("\\U").append(Long.toHexString(0x100000000L | point).substring(1));
      } else {
        text.append((char) point);
      }
    }
    return text.toString();
  }
}
