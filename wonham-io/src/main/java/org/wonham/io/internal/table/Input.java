package org.wonham.io.internal.table;

import java.io.File;
import java.io.FileInputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * The bytes of a file or pipe, unpacked if they are gzip. Looking at the first bytes never waits
 * for more of them than it takes to rule a signature out, so a live pipe is not held up.
 */
public final class Input extends InputStream {
  private static final int HEAD_BYTES = 1 << 13;

  private final InputStream in;
  private final InputName source;
  private final boolean live;
  private final boolean owned;
  private final @Nullable File file;
  private byte[] head = new byte[HEAD_BYTES];
  private int at;
  private int end;
  long consumed;
  private @Nullable Path spooled;
  private boolean mayEndMidLine;

  private Input(
      InputStream in, InputName source, boolean live, boolean owned, @Nullable File file) {
    this.in = in;
    this.source = source;
    this.live = live;
    this.owned = owned;
    this.file = file;
  }

  /** Opens a file by name; "-" is standard input, which is never closed. */
  public static Input open(String name, Settings settings) throws IOException {
    if (name.equals("-")) {
      InputStream in = settings.standardInput == null ? System.in : settings.standardInput;
      InputName source = new InputName("standard input", "line", settings);
      return new Input(in, source, true, false, null).unpacked(settings);
    }
    File file = new File(name);
    InputName source = new InputName(name, "line", settings);
    ByteBuffer lent = settings.lent.get(name);
    if (lent != null) {
      return new Input(new BufferStream(lent), source, false, true, null).unpacked(settings);
    }
    try {
      boolean regular = file.isFile();
      return new Input(new FileInputStream(file), source, !regular, true, regular ? file : null)
          .unpacked(settings);
    } catch (FileNotFoundException e) {
      if (file.isDirectory()) {
        throw source.error("is a folder; name a file in it", e);
      }
      throw source.error(
          file.exists() ? "cannot be read; check its permissions" : "no such file; check the path",
          e);
    }
  }

  /** Takes over the bytes of a member of an archive. */
  public static Input of(InputStream in, InputName source) throws IOException {
    return new Input(in, source, false, true, null).unpacked(new Settings());
  }

  private Input unpacked(Settings settings) throws IOException {
    try {
      // gzip says where it ends, so its last line is whole.
      boolean packed = startsWith("\037\213");
      mayEndMidLine = settings.wholeLinesOnly && !packed;
      return packed ? over(UnpackedStream.of(this)) : this;
    } catch (IOException | RuntimeException e) {
      close();
      throw e;
    }
  }

  Input over(InputStream layer) {
    Input input = new Input(layer, source, live, true, null);
    input.mayEndMidLine = mayEndMidLine;
    return input;
  }

  /** The same text as UTF-8 without a byte-order mark, which overrules a declared encoding. */
  public Input asText(@Nullable Charset declared) throws IOException {
    Charset charset = declared;
    if (skipPrefix("\357\273\277")) {
      return this;
    } else if (skipPrefix("\377\376\0\0")) {
      charset = Charset.forName("UTF-32LE");
    } else if (skipPrefix("\0\0\376\377")) {
      charset = Charset.forName("UTF-32BE");
    } else if (skipPrefix("\377\376") || (declared == null && isWide(1))) {
      charset = StandardCharsets.UTF_16LE;
    } else if (skipPrefix("\376\377") || (declared == null && isWide(0))) {
      charset = StandardCharsets.UTF_16BE;
    }
    return charset == null || charset.equals(StandardCharsets.UTF_8)
        ? this
        : over(new Utf8Stream(this, charset, source));
  }

  /** Whether the first two characters look like ASCII in UTF-16, with zeros at this offset. */
  private boolean isWide(int zero) throws IOException {
    return peek(zero) == 0 && peek(1 - zero) > 0 && peek(2 + zero) == 0 && peek(3 - zero) > 0;
  }

  public InputName source() {
    return source;
  }

  /** Whether more may arrive later, so that a read can block. */
  public boolean isLive() {
    return live;
  }

  /** Whether a last line that has no line end is to be left out. */
  public boolean mayEndMidLine() {
    return mayEndMidLine;
  }

  /** Whether the name ends so, in any case and perhaps before ".gz". */
  public boolean hasExtension(String extension) {
    String name = source.name().toLowerCase(Locale.ROOT);
    return name.endsWith(extension) || name.endsWith(extension + ".gz");
  }

  /** Whether the next bytes are these characters, each taken as one byte. */
  public boolean startsWith(String signature) throws IOException {
    return holds(signature, 0);
  }

  /** As {@link #startsWith}, so many bytes further on. */
  public boolean holds(String signature, int offset) throws IOException {
    for (int i = 0; i < signature.length(); i++) {
      if (peek(offset + i) != signature.charAt(i)) {
        return false;
      }
    }
    return true;
  }

  private boolean skipPrefix(String signature) throws IOException {
    boolean present = startsWith(signature);
    at += present ? signature.length() : 0;
    return present;
  }

  /** A byte near the start, without consuming it; -1 past the end or too far in. */
  public int peek(int offset) throws IOException {
    while (at + offset >= end) {
      if (end == head.length && end < Limits.LINE_BYTES) {
        head = Arrays.copyOf(head, 2 * end);
      }
      int read = end == head.length ? -1 : in.read(head, end, head.length - end);
      if (read < 0) {
        return -1;
      }
      end += read;
    }
    return head[at + offset] & 0xff;
  }

  /** Whether {@link #peek} would find this byte, or the end, without waiting for a writer. */
  public boolean hasArrived(int offset) throws IOException {
    return !live || at + offset < end || in.available() > at + offset - end;
  }

  /** Where the bytes that were still unread begin in {@link #asFile}. */
  public long offsetInFile() {
    return file == null ? 0 : consumed;
  }

  /** The input as a file, for formats that seek: a temporary one if it is not one already. */
  public Path asFile() throws IOException {
    if (file != null) {
      return file.toPath();
    }
    Path copy = Files.createTempFile("wonham", null);
    spooled = copy;
    try (OutputStream out = Files.newOutputStream(copy, StandardOpenOption.WRITE)) {
      transferTo(out);
    }
    return copy;
  }

  @Override
  public int read() throws IOException {
    consumed++;
    return at < end ? head[at++] & 0xff : in.read();
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    if (at == end) {
      int read = in.read(into, offset, length);
      consumed += Math.max(read, 0);
      return read;
    }
    int count = Math.min(length, end - at);
    System.arraycopy(head, at, into, offset, count);
    at += count;
    consumed += count;
    return count;
  }

  @Override
  public int available() throws IOException {
    return at < end ? end - at : in.available();
  }

  /** Whether a read would return without waiting for a writer. */
  public boolean isReady() throws IOException {
    return !live || available() > 0;
  }

  @Override
  public void close() throws IOException {
    if (owned) {
      in.close();
    }
    if (spooled != null) {
      Files.deleteIfExists(spooled);
    }
  }
}
