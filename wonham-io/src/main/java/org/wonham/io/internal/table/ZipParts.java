package org.wonham.io.internal.table;

import java.io.Closeable;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.zip.CRC32;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import org.wonham.io.InvalidFileException;
import org.wonham.io.internal.text.Text;

/** The files in a zip archive, each held to its checksum and to the limit on unpacked size. */
public final class ZipParts implements Closeable {
  public final InputName source;

  private final Input input;
  private final ZipFile zip;
  private final long packedBytes;
  private final Map<String, ZipEntry> byKey = new HashMap<>();
  private final Map<String, ZipEntry> byName = new LinkedHashMap<>();
  private final Set<String> opened = new HashSet<>();
  private long unpackedBytes;

  /** Takes over the input. */
  public ZipParts(Input input) throws IOException {
    this.input = input;
    this.source = input.source();
    File file = input.asFile().toFile();
    packedBytes = file.length();
    try {
      zip = open(file);
    } catch (IOException | IllegalArgumentException e) {
      throw source.error(
          "this workbook or archive is damaged, encrypted or cut short; copy it again", e);
    }
    try {
      for (ZipEntry entry : Collections.list(zip.entries())) {
        String name = entry.getName().replace('\\', '/');
        if (!name.endsWith("/")) {
          if (byName.put(name, entry) != null) {
            throw source.error("holds " + Text.quotePath(name) + " twice; pack it again");
          }
          byKey.putIfAbsent(key(name), entry);
        }
      }
    } catch (IllegalArgumentException e) {
      zip.close();
      throw e instanceof InvalidFileException ? e : damaged(e);
    }
  }

  /** Names that are not marked as UTF-8 often are, and otherwise are in the code page of DOS. */
  private static ZipFile open(File file) throws IOException {
    try {
      return new ZipFile(file);
    } catch (ZipException e) {
      return new ZipFile(file, Charset.forName("IBM437"));
    }
  }

  private static String key(String name) {
    return name.substring(name.startsWith("/") ? 1 : 0).toLowerCase(Locale.ROOT);
  }

  /** The files' names, with forward slashes. */
  public List<String> names() {
    return List.copyOf(byName.keySet());
  }

  /** Whether there is such a file, in any case and with or without a leading slash. */
  public boolean has(String name) {
    return byKey.containsKey(key(name));
  }

  public boolean isNamed(String extension) {
    return input.hasExtension(extension);
  }

  /** The bytes of a file that it {@link #has}. */
  public InputStream read(String name) {
    ZipEntry entry = Objects.requireNonNull(byName.getOrDefault(name, byKey.get(key(name))));
    UnpackedStream.check(Math.min(entry.getCompressedSize(), packedBytes), entry.getSize(), source);
    // Entries may share their packed bytes, so the limit holds for their sum too.
    unpackedBytes += opened.add(entry.getName()) ? entry.getSize() : 0;
    UnpackedStream.check(packedBytes, unpackedBytes, source);
    try {
      return new Checked(zip.getInputStream(entry), entry);
    } catch (IOException e) {
      throw damaged(e);
    }
  }

  private InvalidFileException damaged(Exception cause) {
    return source.error("this workbook or archive is damaged; copy it again", cause);
  }

  @Override
  public void close() throws IOException {
    zip.close();
    input.close();
  }

  /** The JDK's stream checks neither an entry's size nor its checksum. */
  private final class Checked extends BlockStream {
    private final InputStream in;
    private final long expected;
    private final CRC32 checksum = new CRC32();
    private long left;

    Checked(InputStream in, ZipEntry entry) {
      this.in = in;
      expected = entry.getCrc();
      left = entry.getSize();
    }

    @Override
    public int read(byte[] into, int offset, int length) {
      try {
        int read = in.read(into, offset, length);
        checksum.update(into, offset, Math.max(read, 0));
        left -= Math.max(read, 0);
        if (left < 0 || (left == 0 ? checksum.getValue() != expected : read < 0)) {
          throw new ZipException("the size or the checksum is wrong");
        }
        return read;
      } catch (IOException e) {
        throw damaged(e);
      }
    }

    @Override
    public void close() throws IOException {
      in.close();
    }
  }
}
