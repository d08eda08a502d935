package org.wonham.cli.command;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.wonham.io.FitComparison;
import org.wonham.io.TextFormat;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "compare",
    header = "Compares two fits of the same data.",
    description =
        "Writes YAML: each fit's AIC and BIC, and the likelihood-ratio test of the one with fewer parameters against the other, which must contain it.",
    footer = "  wonham compare plain.yaml with-age.yaml")
public final class CompareCommand extends Subcommand {
  @Parameters(index = "0", paramLabel = "A", description = "A model file that fit wrote.")
  Path first = Path.of("");

  @Parameters(index = "1", paramLabel = "B", description = "Another.")
  Path second = Path.of("");

  @Option(
      names = {"-o", "--output"},
      order = 2,
      paramLabel = "FILE",
      description = "Where to write (default: standard output).")
  @Nullable Path output;

  @Override
  public void run() {
    Map<String, Object> keys =
        FitComparison.of(
            List.of(first.toString(), second.toString()),
            List.of(readModel(first), readModel(second)),
            terminal()::note);
    writeText((output == null ? TextFormat.YAML : TextFormat.of(output)).text(keys), output);
  }
}
