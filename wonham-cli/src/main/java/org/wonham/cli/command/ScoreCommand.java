package org.wonham.cli.command;

import java.math.BigDecimal;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.wonham.cli.option.ModelAndData;
import org.wonham.cli.option.OutputOptions;
import org.wonham.cli.stream.FilterStream;
import org.wonham.cli.stream.StreamedSequence;
import org.wonham.cli.terminal.Failures;
import org.wonham.io.DataSet;
import org.wonham.io.Decimals;
import org.wonham.io.ModelFile;
import org.wonham.io.Sequence;
import org.wonham.io.TableWriter;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "score",
    header = "The log-likelihood of the data.",
    description = {
      "Writes one number, in full precision: the sum over all sequences. It is -Infinity if the"
          + " model makes a reading impossible."
    },
    footer = "  wonham score examples/fedfunds.yaml examples/fedfunds.csv")
public final class ScoreCommand extends Subcommand {
  @Mixin ModelAndData inputs = new ModelAndData();
  @Mixin OutputOptions output = new OutputOptions();

  @Option(
      names = "--by-sequence",
      order = 1,
      description = "Write a table with the log_likelihood of each sequence.")
  boolean bySequence;

  @Override
  public void run() {
    boolean rounded = output.digits != null;
    int digits = rounded ? output.digits() : OutputOptions.ALL_DIGITS;
    ModelFile file = inputs.model(terminal());
    Scores scores = file.model().baseline().isNone() ? streamed(file) : whole(file);
    // Added in order, as the library adds them, and not with a stream's compensation.
    double total = scores.values.stream().reduce(0.0, Double::sum);
    if (!bySequence && output.format == null) {
      writeText((rounded ? Decimals.format(total, digits) : inFull(total)) + "\n", output.file());
      return;
    }
    String idColumn = bySequence ? scores.idColumn : null;
    try (TableWriter table = output.open(terminal(), idColumn, List.of("log_likelihood"))) {
      if (idColumn == null) {
        table.number(total, digits).endRow();
      } else {
        for (int k = 0; k < scores.ids.size(); k++) {
          table.text(scores.ids.get(k)).number(scores.values.get(k), digits).endRow();
        }
      }
      table.commit();
    }
  }

  private record Scores(@Nullable String idColumn, List<String> ids, List<Double> values) {}

  private Scores streamed(ModelFile file) {
    FilterStream stream = new FilterStream(file, inputs, terminal());
    List<StreamedSequence> sequences = stream.score();
    sequences.stream()
        .map(sequence -> sequence.impossible)
        .filter(Objects::nonNull)
        .findFirst()
        .ifPresent(first -> terminal().warn(String.valueOf(first.getMessage())));
    return new Scores(
        stream.reader.idColumn(),
        sequences.stream().map(sequence -> sequence.id).toList(),
        sequences.stream().map(ScoreCommand::logLikelihood).toList());
  }

  /** A baseline is estimated from all of a sequence's rows, as it is in a fit. */
  private Scores whole(ModelFile file) {
    DataSet data = inputs.read(file, terminal());
    return new Scores(
        data.idColumn(),
        data.sequences().stream().map(Sequence::id).toList(),
        data.sequences().stream()
            .map(one -> Failures.located(one, () -> file.model().logLikelihood(one.recording())))
            .toList());
  }

  private static double logLikelihood(StreamedSequence sequence) {
    return sequence.impossible == null ? sequence.logLikelihood : Double.NEGATIVE_INFINITY;
  }

  /** Digits that read back exactly, without the exponent that Java uses from ten million on. */
  private static String inFull(double value) {
    boolean plain = Math.abs(value) >= 1 && Math.abs(value) < 1e17;
    return plain ? BigDecimal.valueOf(value).toPlainString() : Double.toString(value);
  }
}
