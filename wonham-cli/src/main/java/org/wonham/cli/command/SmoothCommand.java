package org.wonham.cli.command;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;
import org.wonham.InvalidReadingException;
import org.wonham.Model;
import org.wonham.cli.option.ModelAndData;
import org.wonham.cli.option.OutputOptions;
import org.wonham.cli.stream.AnswerStream;
import org.wonham.cli.stream.Cores;
import org.wonham.cli.stream.FilterWarnings;
import org.wonham.cli.stream.Producer;
import org.wonham.cli.terminal.UsageException;
import org.wonham.inference.BeliefSink;
import org.wonham.io.BeliefTable;
import org.wonham.io.DataSet;
import org.wonham.io.ModelFile;
import org.wonham.io.Sequence;
import org.wonham.io.TableWriter;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "smooth",
    header = "The belief at each row, from all the rows.",
    description = "Writes time, p_<state>..., mean, map and median.",
    footer = {
      "  wonham smooth examples/nile.yaml examples/nile.csv",
      "  wonham smooth examples/fedfunds.yaml examples/fedfunds.csv --lag 4 -o regimes.csv"
    })
public final class SmoothCommand extends Subcommand {
  /** The numbers that may wait to be printed. */
  private static final int CAPACITY = 1 << 18;

  @Mixin ModelAndData inputs = new ModelAndData();
  @Mixin OutputOptions output = new OutputOptions();

  @Option(
      names = "--lag",
      order = 1,
      paramLabel = "N",
      description = "Look only N rows ahead, and answer live; 0 gives the filter's beliefs.")
  @Nullable Integer lag;

  @Option(names = "--probabilities", order = 2, description = OutputOptions.PROBABILITIES)
  boolean probabilities;

  private record Smoothed(Sequence sequence, int from, BeliefTable.Buffer beliefs) {}

  @Override
  public void run() {
    if (lag != null) {
      UsageException.requireAtLeast("--lag", lag, 0);
    }
    ModelFile file = inputs.model(terminal());
    Model model = file.model();
    BeliefTable columns = BeliefTable.smoothed(model, probabilities);
    if (lag != null) {
      new AnswerStream(file, inputs, terminal(), LagFollower.smoothing(model, lag, columns))
          .printBySequence(output);
      return;
    }
    DataSet data = inputs.read(file, terminal());
    try (TableWriter table = output.open(terminal(), data.idColumn(), columns.columns());
        Cores cores = new Cores(inputs.data.threads());
        Producer<Smoothed> results =
            Producer.start(
                "smoother", CAPACITY, out -> smoothAll(model, data, columns, cores, out))) {
      results.forEach(smoothed -> print(smoothed, data, table));
      table.commit();
    }
    FilterWarnings.ofMethod(model, data, terminal());
  }

  /** Sequences share the cores if the heap has room for their results, and else go one by one. */
  private static void smoothAll(
      Model model, DataSet data, BeliefTable columns, Cores cores, Producer<Smoothed> out) {
    Consumer<Smoothed> send =
        smoothed -> out.put(smoothed, (long) smoothed.beliefs().count() * columns.width());
    ToLongFunction<Sequence> weigh =
        sequence -> (long) sequence.rows() * (columns.width() + model.states());
    List<Sequence> sequences = data.sequences();
    if (sequences.size() > 1 && sequences.stream().mapToLong(weigh).noneMatch(cores::isHeavy)) {
      cores.inOrder(sequences, weigh, sequence -> whole(model, sequence, columns), send);
      return;
    }
    for (Sequence sequence : sequences) {
      smooth(
          model,
          sequence,
          block -> {
            BeliefTable.Buffer beliefs = columns.buffer(block.rows());
            beliefs.accept(block);
            send.accept(new Smoothed(sequence, Math.toIntExact(block.firstRow()), beliefs));
          });
    }
  }

  private static Smoothed whole(Model model, Sequence sequence, BeliefTable columns) {
    BeliefTable.Buffer beliefs = columns.buffer(sequence.rows());
    smooth(model, sequence, beliefs);
    return new Smoothed(sequence, 0, beliefs);
  }

  private static void smooth(Model model, Sequence sequence, BeliefSink sink) {
    try {
      model.smooth(sequence.recording(), sink);
    } catch (InvalidReadingException e) {
      throw sequence.explain(e);
    }
  }

  private static void print(Smoothed smoothed, DataSet data, TableWriter table) {
    int sequence = smoothed.sequence().index();
    for (int row = 0; row < smoothed.beliefs().count(); row++) {
      smoothed.beliefs().write(row, data.startRow(table, sequence, smoothed.from() + row));
      table.endRow();
    }
  }
}
