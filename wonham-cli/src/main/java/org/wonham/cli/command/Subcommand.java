package org.wonham.cli.command;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.wonham.cli.terminal.Terminal;
import org.wonham.io.ModelFile;
import org.wonham.io.OutputFile;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** What every subcommand has: a terminal, {@code --help}, and the layout of that help. */
@Command(
    sortOptions = false,
    abbreviateSynopsis = true,
    synopsisHeading = "%nUsage: ",
    descriptionHeading = "%n",
    parameterListHeading = "%n",
    footerHeading = "%nExamples:%n")
public abstract class Subcommand {
  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      order = 1000,
      description = "Show this help.")
  boolean help;

  private @Nullable Terminal terminal;
  private List<String> arguments = List.of();

  /** Does the work. An {@link IllegalArgumentException} is bad input, and its message is shown. */
  public abstract void run() throws IOException;

  public final void bind(Terminal terminal, List<String> arguments) {
    this.terminal = terminal;
    this.arguments = arguments;
  }

  protected final Terminal terminal() {
    return Objects.requireNonNull(terminal);
  }

  /** The command line as typed, from the subcommand's name on. */
  final List<String> arguments() {
    return arguments;
  }

  /** Reads a model file and shows its notes. */
  final ModelFile readModel(Path file) {
    return terminal().readModel(file);
  }

  /** Writes a model file; to standard output if the path is null or {@code -}. */
  final void writeModel(ModelFile model, @Nullable Path file) {
    if (file == null || file.toString().equals("-")) {
      terminal().print(model.toYaml());
    } else {
      model.write(file);
    }
  }

  /** Writes text; to standard output if the path is null or {@code -}. */
  final void writeText(String text, @Nullable Path file) {
    if (file == null || file.toString().equals("-")) {
      terminal().print(text);
    } else {
      OutputFile.write(file, text);
    }
  }
}
