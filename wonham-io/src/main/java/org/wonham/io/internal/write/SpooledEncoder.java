package org.wonham.io.internal.write;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.wonham.io.internal.text.DecimalParser;
import org.wonham.io.internal.text.DecimalPrinter;
import org.wonham.io.internal.text.Text;

/**
 * A binary table in full precision. Such a format states its columns' types before their cells, so
 * cells wait in a temporary file until the end.
 */
public abstract class SpooledEncoder extends Encoder {
  // A column takes the last of the first four that any of its cells has.
  protected static final byte FLAG = 0;
  protected static final byte INTEGER = 1;
  protected static final byte NUMBER = 2;
  protected static final byte TEXT = 3;
  private static final byte MISSING = 4;

  /** The columns' names, no two alike. */
  protected final List<String> names = new ArrayList<>();

  protected final byte[] types;

  /** The most characters that a column's cells have as text. */
  protected final int[] widths;

  private final boolean[] gaps;
  private final FileChannel spool;
  private long rows;

  /** The cells again, one by one, each as whatever type its column came to have. */
  protected static final class Replay {
    private final DataInputStream in;
    private byte type;
    private long bits;

    private Replay(InputStream spool) {
      in = new DataInputStream(new BufferedInputStream(spool, 1 << 16));
    }

    /**
     * Moves to the next cell; false if it is missing. A text must be taken before the next move.
     */
    public boolean next() throws IOException {
      type = in.readByte();
      bits = in.readLong();
      return type != MISSING;
    }

    /** A whole number, or a flag as 0 or 1. */
    public long integer() {
      return bits;
    }

    public double number() {
      return type < NUMBER ? (double) bits : Double.longBitsToDouble(bits);
    }

    public String text() throws IOException {
      return switch (type) {
        case TEXT -> new String(in.readNBytes((int) bits), UTF_8);
        case NUMBER -> Double.toString(Double.longBitsToDouble(bits));
        case INTEGER -> Long.toString(bits);
        case FLAG -> Boolean.toString(bits == 1);
        default -> "";
      };
    }
  }

  protected SpooledEncoder(OutputStream out, List<String> columns) throws IOException {
    super(out);
    Set<String> taken = new HashSet<>();
    for (String column : columns) {
      String name = column;
      while (!taken.add(name)) {
        name += "_";
      }
      names.add(name);
    }
    types = new byte[columns.size()];
    widths = new int[columns.size()];
    gaps = new boolean[columns.size()];
    Arrays.fill(widths, 1);
    spool = FileChannel.open(Files.createTempFile("wonham", null), READ, WRITE, DELETE_ON_CLOSE);
  }

  /** Writes the whole table. */
  protected abstract void write(Replay cells, long rowCount, OutputStream to) throws IOException;

  @Override
  public void number(int column, double value, int digits) {
    cell(column, Double.isNaN(value) ? MISSING : NUMBER, Double.doubleToLongBits(value));
  }

  @Override
  public void integer(int column, long value) {
    cell(column, INTEGER, value);
  }

  @Override
  public void flag(int column, boolean value) {
    cell(column, FLAG, value ? 1 : 0);
  }

  @Override
  public void text(int column, String value) {
    byte[] bytes = value.getBytes(UTF_8);
    cell(column, TEXT, bytes.length);
    put(bytes);
    widths[column] = Math.max(widths[column], value.length());
  }

  @Override
  public void spelt(int column, byte[] bytes, int from, int to) {
    double value = DecimalParser.parse(bytes, from, to, '.');
    // Unix times in nanoseconds have more digits than a double.
    if (value >= 0x1p53 && value < 9e18 && to - from <= 19 && isDigits(bytes, from, to)) {
      integer(column, Long.parseLong(Text.decode(bytes, from, to)));
    } else {
      number(column, value, DecimalPrinter.MAX_DIGITS);
    }
  }

  private static boolean isDigits(byte[] bytes, int from, int to) {
    for (int i = from; i < to; i++) {
      if (bytes[i] < '0' || bytes[i] > '9') {
        return false;
      }
    }
    return true;
  }

  @Override
  public void date(int column, byte[] bytes, int from, int to) {
    text(column, Text.decode(bytes, from, to));
  }

  private void cell(int column, byte type, long bits) {
    if (type == MISSING) {
      gaps[column] = true;
    } else {
      types[column] = (byte) Math.max(types[column], type);
    }
    if (type < TEXT) {
      widths[column] = Math.max(widths[column], DecimalPrinter.MAX_LENGTH);
    }
    reserve(1 + Long.BYTES);
    buffer[at++] = type;
    for (int shift = 56; shift >= 0; shift -= 8) {
      buffer[at++] = (byte) (bits >>> shift);
    }
  }

  @Override
  void terminateRow() {
    rows++;
  }

  @Override
  void emit(int length) throws IOException {
    for (ByteBuffer bytes = ByteBuffer.wrap(buffer, 0, length); bytes.hasRemaining(); ) {
      spool.write(bytes);
    }
  }

  @Override
  public void flush() {}

  @Override
  public void finish() throws IOException {
    drain();
    for (int column = 0; column < types.length; column++) {
      if (types[column] != TEXT && (gaps[column] || rows == 0)) {
        types[column] = NUMBER;
      }
    }
    write(new Replay(Channels.newInputStream(spool.position(0))), rows, out);
    out.flush();
  }

  @Override
  public void close() throws IOException {
    spool.close();
  }
}
