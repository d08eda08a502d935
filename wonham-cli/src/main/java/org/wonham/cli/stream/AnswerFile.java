package org.wonham.cli.stream;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.File;
import java.io.FileDescriptor;
import java.io.FileNotFoundException;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.wonham.cli.terminal.Terminal;
import org.wonham.io.Checkpoint;
import org.wonham.io.InvalidFileException;
import org.wonham.io.OutputFile;

/**
 * A file that one table grows in, over many runs. It takes whole rows, the header first.
 *
 * <p>A run that was killed may have answered rows that its checkpoint does not hold. Rows that the
 * file already has in that place are not written twice. No whole row is ever removed; one that was
 * cut short is finished, or else dropped.
 */
final class AnswerFile extends OutputStream {
  /** The header is sought this far into a file, which may start with messages. */
  private static final int HEAD_BYTES = 1 << 16;

  private final FileOutputStream out;
  private final String name;
  private final @Nullable RandomAccessFile earlier;

  /** The bytes from here to {@link #end} were there before, and should come again. */
  private long at;

  private long end;
  private int headerLeft;
  private boolean replacing;

  private AnswerFile(FileOutputStream out, String name, @Nullable RandomAccessFile earlier) {
    this.out = out;
    this.name = name;
    this.earlier = earlier;
  }

  /** Opens the file of {@code -o}. With no checkpoint, its first row replaces what was there. */
  static AnswerFile named(Path file, byte[] header, Checkpoint resumed) throws IOException {
    OutputFile.create(file).close();
    AnswerFile answers =
        new AnswerFile(
            new FileOutputStream(file.toFile(), true), file.toString(), readable(file.toFile()));
    answers.replacing = resumed.entries().isEmpty();
    if (!answers.replacing && !answers.goOn(header, resumed)) {
      answers.close();
      throw new InvalidFileException(
          file
              + ": holds another table than this run would add to; give the options that made it,"
              + " or name another file");
    }
    return answers;
  }

  /** Returns standard output if it is a file; null if it is a pipe, a terminal or a device. */
  static @Nullable AnswerFile standard(Terminal terminal, byte[] header, Checkpoint resumed)
      throws IOException {
    File file = new File("/dev/stdout");
    if (!(terminal.out() instanceof FileOutputStream out) || !(file.isFile() || size(out) > 0)) {
      return null;
    }
    AnswerFile answers = new AnswerFile(out, "standard output", readable(file));
    answers.goOn(header, resumed);
    return answers;
  }

  /** Where there is no name for standard output, its length is all that tells of a file. */
  private static long size(FileOutputStream out) {
    try {
      return File.separatorChar == '/' ? 0 : out.getChannel().size();
    } catch (IOException notAFile) {
      return 0;
    }
  }

  private static @Nullable RandomAccessFile readable(File file) {
    try {
      return new RandomAccessFile(file, "r");
    } catch (FileNotFoundException writeOnly) {
      return null;
    }
  }

  /** Finds where the table goes on, and returns false if the file holds something else. */
  private boolean goOn(byte[] header, Checkpoint resumed) throws IOException {
    long size = out.getChannel().size();
    if (earlier == null) {
      headerLeft = size > 0 && !resumed.entries().isEmpty() ? header.length : 0;
      return true;
    }
    String head = new String(read(0, Math.min(size, HEAD_BYTES + header.length)), ISO_8859_1);
    String names = new String(header, ISO_8859_1);
    int found =
        header.length > 0 ? ("\n" + head).indexOf("\n" + names) : head.startsWith("{") ? 0 : -1;
    if (found < 0) {
      end = names.startsWith(head) ? size : 0;
      return end == size;
    }
    headerLeft = header.length;
    end = size;
    long known =
        resumed.entries().isEmpty() ? found + header.length : resumed.outputBytes().orElse(end);
    at = Math.min(known, lastLineEnd());
    return true;
  }

  private byte[] read(long from, long count) throws IOException {
    byte[] bytes = new byte[(int) count];
    Objects.requireNonNull(earlier).seek(from);
    earlier.readFully(bytes);
    return bytes;
  }

  private long lastLineEnd() throws IOException {
    long last = end;
    while (last > 0 && read(last - 1, 1)[0] != '\n') {
      last--;
    }
    return last;
  }

  @Override
  public void write(int oneByte) throws IOException {
    write(new byte[] {(byte) oneByte});
  }

  @Override
  public void write(byte[] rows, int offset, int length) throws IOException {
    int from = offset + Math.min(headerLeft, length);
    int to = offset + length;
    headerLeft -= from - offset;
    try {
      if (replacing) {
        out.getChannel().truncate(0);
        replacing = false;
      }
      from = at < end ? passOver(rows, from, to) : from;
      out.write(rows, from, to - from);
    } catch (IOException e) {
      throw new IOException(name + ": " + e.getMessage(), e);
    }
  }

  /** Returns the place of the first byte that the file lacks. */
  private int passOver(byte[] rows, int from, int to) throws IOException {
    // Another program may have emptied the file since, or added to it.
    long size = out.getChannel().size();
    end = Math.min(end, size);
    byte[] known = read(at, Math.max(0, Math.min(to - from, end - at)));
    int same = Arrays.mismatch(known, 0, known.length, rows, from, from + known.length);
    if (same < 0) {
      at += known.length;
      return from + known.length;
    }
    if (size == end) {
      out.getChannel().truncate(lastLineEnd());
    }
    at = end;
    while (same > 0 && known[same - 1] != '\n') {
      same--;
    }
    return from + same;
  }

  /** Where the rows given so far end. */
  long position() throws IOException {
    return at < end ? at : replacing ? 0 : out.getChannel().size();
  }

  /** Forces the rows to the disk, as must be done before a checkpoint says that they are there. */
  void sync() throws IOException {
    out.getChannel().force(false);
  }

  @Override
  @SuppressWarnings("ReferenceEquality")
  public void close() throws IOException {
    if (earlier != null) {
      earlier.close();
    }
    if (out.getFD() != FileDescriptor.out) {
      out.close();
    }
  }
}
