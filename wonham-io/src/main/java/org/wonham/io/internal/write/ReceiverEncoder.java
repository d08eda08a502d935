package org.wonham.io.internal.write;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.OutputStream;
import org.wonham.io.TableWriter;

/** Hands cells to a program, and makes no bytes. */
public final class ReceiverEncoder extends Encoder {
  private final TableWriter.Receiver receiver;

  public ReceiverEncoder(TableWriter.Receiver receiver) {
    super(OutputStream.nullOutputStream());
    this.receiver = receiver;
  }

  @Override
  public void number(int column, double value, int digits) {
    receiver.number(value);
  }

  @Override
  public void integer(int column, long value) {
    receiver.integer(value);
  }

  @Override
  public void flag(int column, boolean value) {
    receiver.flag(value);
  }

  @Override
  public void text(int column, String value) {
    receiver.text(value);
  }

  /** Whole numbers stay whole, since a double cannot hold a Unix time in nanoseconds. */
  @Override
  public void spelt(int column, byte[] bytes, int from, int to) {
    String text = new String(bytes, from, to - from, UTF_8);
    double value = Double.parseDouble(text);
    boolean whole = Math.abs(value) < Long.MAX_VALUE;
    for (int at = from; at < to; at++) {
      whole &= Character.isDigit(bytes[at]) || (at == from && bytes[at] == '-');
    }
    if (whole) {
      receiver.integer(Long.parseLong(text));
    } else {
      receiver.number(value);
    }
  }

  @Override
  public void date(int column, byte[] bytes, int from, int to) {
    receiver.text(new String(bytes, from, to - from, UTF_8));
  }

  @Override
  public void line(long line) {
    receiver.line(line);
  }

  @Override
  void terminateRow() {}
}
