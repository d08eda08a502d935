package org.wonham.cli.command;

import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.wonham.InvalidModelException;
import org.wonham.cli.option.FitArguments;
import org.wonham.cli.terminal.FitProgress;
import org.wonham.cli.terminal.UsageException;
import org.wonham.fit.ChannelCount;
import org.wonham.fit.Comparison;
import org.wonham.fit.Diagnostics;
import org.wonham.fit.Fit;
import org.wonham.fit.Fitter;
import org.wonham.io.DataSet;
import org.wonham.io.FitOption;
import org.wonham.io.FitOptions;
import org.wonham.io.OutputFile;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "fit",
    header = "Learn a model from the data.",
    description = {
      "Writes the model file of greatest likelihood, with standard errors and 95%% intervals under"
          + " its `fit` key. Give --states, which needs no starting values, or --model. Ctrl-C keeps"
          + " the best model so far."
    },
    footer = {
      "  wonham fit examples/nile.csv --states 1..3",
      "  wonham fit examples/fedfunds.csv --model examples/fedfunds.yaml"
    })
public final class FitCommand extends Subcommand {

  /** Diagnostics need a best path, which for more states would cost more than they tell. */
  private static final int MOST_STATES_CHECKED = 256;

  @Mixin FitArguments inputs = new FitArguments();

  @Option(
      names = {"-o", "--output"},
      order = 200,
      paramLabel = "FILE",
      description = "Where to write the model (default: standard output).")
  @Nullable Path output;

  @Override
  public void run() {
    FitOptions options = inputs.options(terminal());
    if (options.start().isEmpty()
        && options.get(FitOption.STATES).isEmpty()
        && !options.family(1).readsStateNames()) {
      throw new UsageException(
          "say what to fit: --states 2, a range such as --states 1..5, or --model START");
    }
    DataSet data = inputs.read(options, false, terminal());
    requireWritable();
    Fit fit;
    try (FitProgress progress = new FitProgress(terminal())) {
      fit = terminal().keep(fit(options, data, progress));
      progress.erase();
      writeModel(
          options.modelFile(fit),
          output == null
              ? null
              : progress.sparing(
                  output,
                  output,
                  fit.converged(),
                  old -> Boolean.TRUE.equals(old.get("converged"))));
      if (terminal().interactive()) {
        terminal().err().print(FitTables.estimates(fit));
      }
      fit.notes().forEach(fit.converged() ? terminal()::note : terminal()::warn);
    } catch (InvalidModelException e) {
      throw inputs.explain(e);
    } catch (IllegalArgumentException e) {
      throw data.explain(e);
    }
    if (fit.converged() && fit.model().states() <= MOST_STATES_CHECKED) {
      Diagnostics.of(fit.model(), data.recordings()).warnings().forEach(terminal()::warn);
      if (fit.model().chain().copies() > 1) {
        ChannelCount.of(fit.model(), data.recordings())
            .ifPresent(count -> count.sentences().forEach(terminal()::note));
      }
    }
  }

  private Fit fit(FitOptions options, DataSet data, FitProgress progress) {
    int fewest = options.fewestStates();
    int most = options.mostStates();
    Fitter fitter = options.fitter(most, data);
    if (options.start().isPresent() || fewest == most || options.family(1).readsStateNames()) {
      return fitter.withMonitor(progress).fit(data.recordings());
    }
    Comparison comparison = fitter.withMonitor(progress).compare(fewest, most, data.recordings());
    progress.erase();
    terminal().err().print(FitTables.comparison(terminal().keep(comparison)));
    comparison.notes().forEach(terminal()::note);
    return comparison.best();
  }

  /** A mistyped folder should be found before the fit, not after it. */
  private void requireWritable() {
    if (output != null
        && !output.toString().equals("-")
        && (Files.isDirectory(output) || !Files.exists(output))) {
      OutputFile.create(output).close();
    }
  }
}
