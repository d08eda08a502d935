package org.wonham.cli.terminal;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.wonham.InvalidReadingException;
import org.wonham.io.OutputFile;
import org.wonham.io.Sequence;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** Turns whatever ended a command into a line or two and an exit status. */
public final class Failures {
  public static final int BAD_INPUT = 2;
  static final int OTHER = 1;

  private Failures() {}

  public static int report(Throwable failure, Terminal terminal) {
    Host host = terminal.host();
    if (host != null) {
      host.fail(failure);
    } else if (OutputFile.isClosedPipe(failure)) {
      return 0;
    }
    if (System.getenv("WONHAM_DEBUG") != null) {
      failure.printStackTrace(terminal.err());
    }
    terminal.say(describe(failure));
    return isBadInput(failure) ? BAD_INPUT : OTHER;
  }

  public static boolean isBadInput(Throwable failure) {
    return failure instanceof IllegalArgumentException
        || failure instanceof ParameterException
        || failure instanceof NoSuchFileException
        || failure instanceof AccessDeniedException;
  }

  /** Does some work on a sequence, adding the file and line to a complaint about a reading. */
  public static <T> T located(Sequence sequence, Supplier<T> work) {
    try {
      return work.get();
    } catch (InvalidReadingException e) {
      throw sequence.explain(e);
    }
  }

  public static String describe(Throwable failure) {
    if (failure instanceof ParameterException usage) {
      return describeUsage(usage);
    } else if (failure instanceof NoSuchFileException missing) {
      return missing.getFile() + ": no such file or folder; check the path";
    } else if (failure instanceof AccessDeniedException denied) {
      return denied.getFile() + ": permission denied";
    } else if (failure instanceof OutOfMemoryError) {
      long megabytes = Runtime.getRuntime().maxMemory() >> 20;
      return "out of memory in a heap of "
          + megabytes
          + " MB; allow more with JAVA_OPTS=-Xmx"
          + 4 * megabytes
          + "m";
    } else if (failure instanceof ExceptionInInitializerError && failure.getCause() != null) {
      return describe(failure.getCause());
    } else if (failure instanceof IllegalArgumentException
        || failure instanceof IllegalStateException
        || failure instanceof ArithmeticException
        || failure instanceof IOException
        || failure instanceof UncheckedIOException) {
      return Objects.requireNonNullElse(failure.getMessage(), failure.toString());
    }
    return "internal error: " + failure + "; set WONHAM_DEBUG=1 for the details to report";
  }

  private static String describeUsage(ParameterException usage) {
    String command = usage.getCommandLine().getCommandName();
    String message =
        String.valueOf(usage.getMessage())
            .replaceFirst("is not an? (int|long)$", "is not a whole number");
    if (usage.getArgSpec() instanceof OptionSpec option && message.endsWith("is not a number")) {
      return message + "; " + PlainNumber.remedy(option.longestName());
    }
    if (usage instanceof UnmatchedArgumentException unmatched) {
      String word = unmatched.getUnmatched().get(0);
      if (!unmatched.isUnknownOption()) {
        message =
            command.equals("wonham")
                ? "there is no command '" + word + "'"
                : "unexpected argument '" + word + "'";
      }
      List<String> near = unmatched.getSuggestions();
      if (!near.isEmpty()) {
        message += " (did you mean " + String.join(" or ", near) + "?)";
      }
    }
    return message + "; see " + command + " --help";
  }
}
