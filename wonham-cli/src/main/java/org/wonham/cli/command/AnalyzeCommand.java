package org.wonham.cli.command;

import java.io.File;
import java.nio.file.Path;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.wonham.InvalidModelException;
import org.wonham.analysis.Analysis;
import org.wonham.cli.option.FitArguments;
import org.wonham.cli.option.OutputOptions;
import org.wonham.cli.terminal.FitProgress;
import org.wonham.cli.terminal.Host;
import org.wonham.cli.terminal.UsageException;
import org.wonham.fit.Fit;
import org.wonham.io.DataSet;
import org.wonham.io.FitOptions;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "analyze",
    header = "From a recording to a model, its states and a report, in one step.",
    description =
        "Chooses the levels and the noise, fits, decodes, and writes model.yaml, states.csv,"
            + " dwells.csv and report.html. An option of fit settles that part of the model;"
            + " --states N or --model skips the search.",
    footer = {
      "  wonham analyze examples/nile.csv",
      "  wonham analyze examples/fedfunds.csv --states 3 -o regimes"
    })
public final class AnalyzeCommand extends Subcommand {
  @Mixin FitArguments inputs = new FitArguments();

  @Option(names = "--no-fit", order = 10, description = "Use --model as it is.")
  boolean noFit;

  @Option(
      names = {"-o", "--output"},
      order = 200,
      paramLabel = "FOLDER",
      description = "Where to write (default: NAME-analysis, after the first file).")
  @Nullable Path output;

  @Option(
      names = "--digits",
      order = 202,
      paramLabel = "N",
      description = "Significant digits in the tables, from 1 to 17 (default: 10).")
  @Nullable Integer digits;

  @Override
  public void run() {
    int tableDigits = OutputOptions.digits(digits);
    Path folder = output != null ? output : usualFolder();
    Analysis.checkFolder(folder, inputs.files);
    FitOptions options = inputs.options(terminal());
    if (noFit && options.start().isEmpty()) {
      throw new UsageException("--no-fit reports on a model as it is; name one with --model");
    }
    DataSet data = inputs.read(options, true, terminal());
    // The progress stays open until the files are written, so that Ctrl-C keeps what there is.
    try (FitProgress progress = new FitProgress(terminal())) {
      Analysis analysis =
          noFit
              ? Analysis.ofModel(data, options.start().orElseThrow())
              : Analysis.of(data, options, progress);
      Path place =
          progress.sparing(
              folder,
              folder.resolve("model.yaml"),
              analysis.fit().map(Fit::converged).orElse(true),
              old -> !Boolean.FALSE.equals(old.get("converged")));
      Host host = terminal().host();
      Path report =
          terminal()
              .keep(analysis)
              .save(place, tableDigits, host == null ? commandLine() : host.name());
      progress.erase();
      terminal().print(analysis.summary() + "Report: " + report + "\n");
      analysis.notes().forEach(terminal()::note);
      analysis.warnings().forEach(terminal()::warn);
    } catch (InvalidModelException e) {
      throw inputs.explain(e);
    }
  }

  private Path usualFolder() {
    Path first = Path.of(inputs.files.get(0)).toAbsolutePath().normalize();
    if (Path.of("").toAbsolutePath().startsWith(first)) {
      // Within a folder of recordings, the results would be taken for more of them.
      return Path.of(first + "-analysis");
    }
    String stem =
        new File(inputs.files.get(0))
            .getName()
            .replaceFirst("(?i)(?<=.)\\.\\w{1,6}(\\.gz|\\.zip)?$", "");
    return Path.of(stem.equals("-") ? "analysis" : stem + "-analysis");
  }

  /** As a POSIX shell would take it. */
  private String commandLine() {
    return arguments().stream()
        .map(
            word -> word.matches("[\\w@%+=:,./-]+") ? word : "'" + word.replace("'", "'\\''") + "'")
        .collect(Collectors.joining(" ", "wonham ", ""));
  }
}
