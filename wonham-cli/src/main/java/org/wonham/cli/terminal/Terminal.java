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
import org.jspecify.annotations.Nullable;
import org.wonham.io.ModelFile;
import org.wonham.io.ReadOptions;

/**
 * The three standard streams. Results go to {@code out}, and everything else to {@code err}.
 *
 * @param interactive whether a person is watching {@code err}
 * @param host the program that the command runs within, if it is not a process of its own
 */
public record Terminal(
    InputStream in, OutputStream out, PrintStream err, boolean interactive, @Nullable Host host) {
  public Terminal(InputStream in, OutputStream out, PrintStream err, boolean interactive) {
    this(in, out, err, interactive, null);
  }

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
    ModelFile model = readQuietly(file);
    model.notes().forEach(this::note);
    return model;
  }

  public ModelFile readQuietly(Path file) {
    ModelFile lent = host == null ? null : host.model(file.toString());
    return lent == null ? ModelFile.read(file) : lent;
  }

  /** Adds standard input, and any inputs that the host lends. */
  public ReadOptions withInputs(ReadOptions options) {
    return (host == null ? options : host.lend(options)).withStandardInput(in);
  }

  /** Shows something to the host, if there is one, and returns it. */
  public <T> T keep(T result) {
    if (host != null) {
      host.keep(result);
    }
    return result;
  }

  public void note(String message) {
    if (host == null) {
      say("note: " + message);
    } else {
      host.note(message);
    }
  }

  public void warn(String message) {
    if (host == null) {
      say("warning: " + message);
    } else {
      host.warn(message);
    }
  }

  /** Messages quote users' files, whose control characters must not reach a terminal. */
  void say(String message) {
    err.println(
        "wonham: " + Pattern.compile("[\\p{Cc}&&[^\n\t]]").matcher(message).replaceAll("?"));
  }
}
