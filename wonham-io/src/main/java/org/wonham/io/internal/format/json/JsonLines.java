package org.wonham.io.internal.format.json;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import org.wonham.io.internal.table.BlockStream;
import org.wonham.io.internal.table.Input;
import org.wonham.io.internal.table.Limits;
import org.wonham.io.internal.text.Text;

/** The text of a feed of JSON, a line at a time, so that a parser never sees past a row. */
final class JsonLines extends BlockStream {
  private final Input input;
  private final InputStream buffered;
  private final boolean separate;
  private byte[] line = new byte[256];
  private int at;
  private int end;
  private long number;

  /** Whether the line is so long that only a part of it is in hand. */
  private boolean partial;

  /**
   * Goes on from so many lines.
   *
   * @param separate whether the stream ends with each line, until {@link #advance} is called
   */
  JsonLines(Input input, long linesAbove, boolean separate) {
    this.input = input;
    this.separate = separate;
    buffered = new BufferedInputStream(input);
    number = linesAbove;
  }

  /** The number of the line in hand, from 1. */
  long number() {
    return number;
  }

  /** Drops the rest of the line in hand, and takes the next; false if there is none. */
  boolean advance() throws IOException {
    while (partial) {
      fill();
    }
    number++;
    return fill();
  }

  private boolean fill() throws IOException {
    at = 0;
    end = 0;
    int next = 0;
    while (next != '\n' && end < Limits.LINE_BYTES && (next = buffered.read()) >= 0) {
      line = end == line.length ? Arrays.copyOf(line, 2 * end) : line;
      line[end++] = (byte) next;
    }
    partial = next >= 0 && next != '\n';
    if (next < 0 && input.mayEndMidLine() && !isWhole()) {
      input.source().noteUnfinished(number);
      end = 0;
    }
    return end > 0;
  }

  /** Whether a last line is blank, or closes every bracket that it opens and at least one. */
  private boolean isWhole() {
    String text = Text.decode(line, 0, end).trim();
    int depth = 0;
    boolean quoted = false;
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      quoted ^= c == '"';
      i += quoted && c == '\\' ? 1 : 0;
      depth += quoted ? 0 : c == '{' || c == '[' ? 1 : c == '}' || c == ']' ? -1 : 0;
    }
    return text.isEmpty() || (depth <= 0 && (text.endsWith("}") || text.endsWith("]")));
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    if (at == end && !(partial ? fill() : !separate && advance())) {
      return -1;
    }
    int count = Math.min(length, end - at);
    System.arraycopy(line, at, into, offset, count);
    at += count;
    return count;
  }
}
