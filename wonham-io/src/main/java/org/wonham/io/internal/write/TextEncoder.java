package org.wonham.io.internal.write;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.OutputStream;
import java.util.HashMap;
import java.util.Map;
import org.wonham.io.internal.text.DecimalPrinter;
import org.wonham.io.internal.text.Text;

/** A format of one line a row, in which every cell follows a prefix that its column decides. */
abstract class TextEncoder extends Encoder {
  private static final int REMEMBERED = 4096;
  private static final byte[] TRUE = "true".getBytes(UTF_8);
  private static final byte[] FALSE = "false".getBytes(UTF_8);

  private final byte[][] prefixes;

  // Text cells are the same few names over and over.
  private final Map<String, byte[]> encoded = new HashMap<>();

  TextEncoder(OutputStream out, byte[][] prefixes) {
    super(out);
    this.prefixes = prefixes;
  }

  /** A text as the format spells it. */
  abstract String escape(String text);

  /** Writes NaN or an infinity. */
  abstract void notFinite(double value);

  /** Writes the column's prefix, and leaves room for a number. */
  final void begin(int column) {
    byte[] prefix = prefixes[column];
    reserve(prefix.length + DecimalPrinter.MAX_LENGTH);
    if (prefix.length == 1) {
      buffer[at++] = prefix[0];
    } else if (prefix.length > 1) {
      put(prefix);
    }
  }

  @Override
  public final void number(int column, double value, int digits) {
    begin(column);
    if (Double.isFinite(value)) {
      at = DecimalPrinter.print(value, digits, buffer, at);
    } else {
      notFinite(value);
    }
  }

  @Override
  public final void integer(int column, long value) {
    begin(column);
    at = DecimalPrinter.print(value, buffer, at);
  }

  @Override
  public final void flag(int column, boolean value) {
    begin(column);
    put(value ? TRUE : FALSE);
  }

  @Override
  public final void text(int column, String value) {
    byte[] bytes = encoded.get(value);
    if (bytes == null) {
      if (encoded.size() == REMEMBERED) {
        encoded.clear();
      }
      bytes = escape(value).getBytes(UTF_8);
      encoded.put(value, bytes);
    }
    begin(column);
    put(bytes);
  }

  @Override
  public final void date(int column, byte[] bytes, int from, int to) {
    begin(column);
    for (int i = from; i < to; i++) {
      if (bytes[i] < ' ' || bytes[i] == ',') {
        put(escape(Text.decode(bytes, from, to)).getBytes(UTF_8));
        return;
      }
    }
    plainText(bytes, from, to);
  }

  /** Writes a text that needs no escapes. */
  abstract void plainText(byte[] bytes, int from, int to);
}
