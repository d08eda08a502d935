package org.wonham.cli.terminal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.regex.Pattern;
import org.wonham.io.ModelFile;

/**
 * The three standard streams. Results go to {@code out}, and everything else to {@code err}.
 *
 * @param interactive whether a person is watching {@code err}
 */
public record Terminal(InputStream in, OutputStream out, PrintStream err, boolean interactive) {
  /** The streams of this process. {@code System.out} would hide a closed pipe or a full disk. */
  public static Terminal system() {
    return new Terminal(
        System.in,
        new FileOutputStream(FileDescriptor.out),
        new PrintStream(new FileOutputStream(FileDescriptor.err), true, UTF_8),
        Boolean.getBoolean("wonham.terminal") || hasConsole());
  }

  /** From Java 22 to 24 there is a console even when the streams are redirected. */
  @SuppressWarnings("SystemConsoleNull")
  private static boolean hasConsole() {
    int java = Runtime.version().feature();
    return (java < 22 || java > 24) && System.console() != null;
  }

  /** Writes to standard output, and flushes. */
  public void print(String text) {
    try {
      out.write(text.getBytes(UTF_8));
      out.flush();
    } catch (IOException e) {
      throw new UncheckedIOException("cannot write to standard output: " + e.getMessage(), e);
    }
  }

  /** Reads a model file and shows its notes. */
  public ModelFile readModel(Path file) {
    ModelFile model = ModelFile.read(file);
    model.notes().forEach(this::note);
    return model;
  }

  public void note(String message) {
    say("note: " + message);
  }

  public void warn(String message) {
    say("warning: " + message);
  }

  /** Messages quote users' files, whose control characters must not reach a terminal. */
  void say(String message) {
    err.println(
        "wonham: " + Pattern.compile("[\\p{Cc}&&[^\n\t]]").matcher(message).replaceAll("?"));
  }
}
