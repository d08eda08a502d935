package org.wonham.io.internal.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;

/** Text in another encoding, as UTF-8. */
final class Utf8Stream extends InputStream {
  private final Reader reader;
  private final Charset charset;
  private final InputName source;
  private final char[] chars = new char[1 << 15];
  private byte[] bytes = {};
  private int at;

  Utf8Stream(InputStream in, Charset charset, InputName source) {
    this.reader = new InputStreamReader(in, charset.newDecoder());
    this.charset = charset;
    this.source = source;
  }

  @Override
  public int read() throws IOException {
    return fill() ? bytes[at++] & 0xff : -1;
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    if (length > 0 && !fill()) {
      return -1;
    }
    int count = Math.min(length, bytes.length - at);
    System.arraycopy(bytes, at, into, offset, count);
    at += count;
    return count;
  }

  private boolean fill() throws IOException {
    if (at < bytes.length) {
      return true;
    }
    try {
      int count = reader.read(chars, 0, chars.length - 1);
      if (count <= 0) {
        return false;
      }
      if (Character.isHighSurrogate(chars[count - 1])) {
        count += Math.max(0, reader.read(chars, count, 1));
      }
      bytes = new String(chars, 0, count).getBytes(UTF_8);
      at = 0;
      return true;
    } catch (CharacterCodingException e) {
      throw source.error("is not valid " + charset + " text; name its encoding with --encoding", e);
    }
  }

  @Override
  public void close() throws IOException {
    reader.close();
  }
}
