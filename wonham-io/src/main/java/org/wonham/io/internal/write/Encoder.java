package org.wonham.io.internal.write;

import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;

/** Turns cells into the bytes of one format. Only whole rows ever leave its buffer. */
public abstract class Encoder implements Closeable {
  private static final int DRAIN_AT = 1 << 16;

  final OutputStream out;
  byte[] buffer = new byte[2 * DRAIN_AT];
  int at;
  private int rowsEnd;

  Encoder(OutputStream out) {
    this.out = out;
  }

  /** Writes a number; NaN is a missing one. */
  public abstract void number(int column, double value, int digits);

  public abstract void integer(int column, long value);

  public abstract void flag(int column, boolean value);

  public abstract void text(int column, String value);

  /** Writes a number that is already spelt, with a point as its decimal mark. */
  public abstract void spelt(int column, byte[] bytes, int from, int to);

  /** Writes a date or a time of day that is already spelt. */
  public abstract void date(int column, byte[] bytes, int from, int to);

  /** Hears which line of the input the next cell is the time of. */
  public void line(long line) {}

  abstract void terminateRow();

  public final void endRow() throws IOException {
    terminateRow();
    rowsEnd = at;
    if (at >= DRAIN_AT) {
      drain();
    }
  }

  /** Passes on the whole rows so far, if the format allows it. */
  public void flush() throws IOException {
    drain();
    out.flush();
  }

  /** Writes all that is left of a complete table. */
  public void finish() throws IOException {
    flush();
  }

  /** Lets go of anything temporary; the stream is its owner's to close. */
  @Override
  public void close() throws IOException {}

  final void drain() throws IOException {
    int length = rowsEnd;
    rowsEnd = 0;
    try {
      emit(length);
    } finally {
      System.arraycopy(buffer, length, buffer, 0, at - length);
      at -= length;
    }
  }

  /** Sends the start of the buffer on its way. */
  void emit(int length) throws IOException {
    out.write(buffer, 0, length);
  }

  final void reserve(int length) {
    if (length > buffer.length - at) {
      buffer = Arrays.copyOf(buffer, 2 * (at + length));
    }
  }

  final void put(byte[] bytes) {
    put(bytes, 0, bytes.length);
  }

  final void put(byte[] bytes, int from, int to) {
    reserve(to - from);
    System.arraycopy(bytes, from, buffer, at, to - from);
    at += to - from;
  }
}
