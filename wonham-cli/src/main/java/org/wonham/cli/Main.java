package org.wonham.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ForkJoinPool;
import org.wonham.VectorModule;
import org.wonham.cli.command.Subcommand;
import org.wonham.cli.option.DataOptions;
import org.wonham.cli.terminal.Failures;
import org.wonham.cli.terminal.PlainNumber;
import org.wonham.cli.terminal.Terminal;
import org.wonham.cli.terminal.UsageException;
import picocli.CommandLine;
import picocli.CommandLine.Model.PositionalParamSpec;
import picocli.CommandLine.ParseResult;

/** The entry point of the {@code wonham} command. */
public final class Main {
  private Main() {}

  /**
   * Runs a command and exits: with 0 when done, 2 for bad input or usage, and 1 otherwise.
   *
   * @param args the command line
   */
  public static void main(String[] args) {
    trimStartUp();
    if (Runtime.getRuntime().availableProcessors() == 1) {
      // The common pool keeps one worker even then, which would only take turns with this thread.
      System.setProperty("java.util.concurrent.ForkJoinPool.common.parallelism", "0");
    }
    System.exit(run(List.of(args), Terminal.system()));
  }

  /** picocli would otherwise look for Groovy and load the SQL and date classes at every start. */
  static void trimStartUp() {
    System.setProperty("picocli.disable.closures", "true");
    System.setProperty("picocli.converters.excludes", "java.(sql|time).*");
  }

  /** Runs a command line and gives its exit status. */
  public static int run(List<String> arguments, Terminal terminal) {
    try {
      VectorModule.offer();
      return dispatch(arguments, terminal);
    } catch (Exception | VirtualMachineError | LinkageError | AssertionError failure) {
      return Failures.report(failure, terminal);
    }
  }

  private static int dispatch(List<String> arguments, Terminal terminal) throws Exception {
    if (arguments.isEmpty()) {
      terminal.err().print(Overview.all().getUsageMessage(CommandLine.Help.Ansi.OFF));
      return Failures.BAD_INPUT;
    }
    CommandName named = CommandName.named(arguments.get(0));
    if (named == null) {
      Overview.answer(arguments, terminal);
      return 0;
    }
    Subcommand command = named.create();
    CommandLine parser = parser(command).setCommandName("wonham " + named.label());
    ParseResult parsed = parser.parseArgs(arguments.stream().skip(1).toArray(String[]::new));
    if (parsed.isUsageHelpRequested()) {
      terminal.print(parser.getUsageMessage(CommandLine.Help.Ansi.OFF));
      return 0;
    }
    protectInputs(parsed, named == CommandName.REDUCE);
    command.bind(terminal, arguments);
    if (parsed.matchedOptionValue("--threads", null) instanceof Integer threads) {
      return runOn(DataOptions.checkedThreads(threads), command, terminal);
    }
    command.run();
    return 0;
  }

  /** Refuses to put results in place of an input, unless they hold all that it did. */
  private static void protectInputs(ParseResult parsed, boolean outputKeepsInput)
      throws IOException {
    Object output = parsed.matchedOptionValue("-o", null);
    if (outputKeepsInput || !(output instanceof Path file) || file.toString().equals("-")) {
      return;
    }
    for (PositionalParamSpec positional : parsed.matchedPositionalsSet()) {
      for (String input : positional.originalStringValues()) {
        Path path = Path.of(input);
        if (Files.isDirectory(path) && realPath(file).startsWith(path.toRealPath())) {
          throw new UsageException(
              "-o "
                  + file
                  + " is in the folder "
                  + input
                  + ", all of which is read; write elsewhere");
        }
        if (Files.isRegularFile(file) && Files.exists(path) && Files.isSameFile(path, file)) {
          throw new UsageException("-o " + file + " would replace an input; name another file");
        }
      }
    }
  }

  /** The real path of a file, or of the nearest folder above it that exists. */
  private static Path realPath(Path file) throws IOException {
    Path existing = file.toAbsolutePath();
    while (!Files.exists(existing) && existing.getParent() != null) {
      existing = existing.getParent();
    }
    return Files.isRegularFile(existing) || Files.isDirectory(existing)
        ? existing.toRealPath()
        : existing;
  }

  /** The library's parallel loops run in the pool of the thread that calls them. */
  private static int runOn(int threads, Subcommand command, Terminal terminal) {
    ForkJoinPool pool = new ForkJoinPool(threads);
    try {
      CompletableFuture<Integer> status = new CompletableFuture<>();
      pool.execute(
          () -> {
            try {
              command.run();
              status.complete(0);
            } catch (Throwable failure) {
              status.complete(Failures.report(failure, terminal));
            }
          });
      return status.join();
    } finally {
      pool.shutdown();
    }
  }

  /** A parser for one command. Building them all would double the time to start. */
  static CommandLine parser(Subcommand command) {
    PlainNumber number = new PlainNumber();
    return new CommandLine(command)
        .registerConverter(Double.class, number)
        .registerConverter(double.class, number)
        .setExpandAtFiles(false)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setOverwrittenOptionsAllowed(true)
        .setUsageHelpWidth(100)
        .setUsageHelpLongOptionsMaxWidth(28);
  }
}
