package org.wonham.cli.command;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.wonham.Model;
import org.wonham.cli.option.ModelAndData;
import org.wonham.cli.option.OutputOptions;
import org.wonham.cli.stream.AnswerStream;
import org.wonham.cli.stream.Cores;
import org.wonham.cli.stream.FilterWarnings;
import org.wonham.cli.terminal.Failures;
import org.wonham.cli.terminal.UsageException;
import org.wonham.inference.StatePath;
import org.wonham.io.DataSet;
import org.wonham.io.ModelFile;
import org.wonham.io.PathTable;
import org.wonham.io.ResultTable;
import org.wonham.io.Sequence;
import org.wonham.io.TableWriter;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "decode",
    header = "The most probable path of states, its dwells, or paths drawn from the posterior.",
    description = "Writes time, state and value.",
    footer = {
      "  wonham decode examples/fedfunds.yaml examples/fedfunds.csv --dwells",
      "  wonham decode examples/nile.yaml examples/nile.csv --samples 20 --seed 7",
      "  wonham decode examples/fedfunds.yaml - --lag 4 < examples/fedfunds.csv"
    })
public final class DecodeCommand extends Subcommand {
  @Mixin ModelAndData inputs = new ModelAndData();
  @Mixin OutputOptions output = new OutputOptions();

  @Option(
      names = "--dwells",
      order = 1,
      description = "Write a row for each stay: start, duration, state, value, rows and censored.")
  boolean dwells;

  @Option(
      names = "--samples",
      order = 2,
      paramLabel = "N",
      description = "Draw N paths from the posterior, numbered in a column named sample.")
  @Nullable Integer samples;

  @Option(
      names = "--seed",
      order = 3,
      paramLabel = "S",
      description = "The seed of --samples (default: 1).")
  long seed = 1;

  @Option(
      names = "--lag",
      order = 4,
      paramLabel = "N",
      description = "Answer live: each row's state on the best path of the rows up to N after it.")
  @Nullable Integer lag;

  private record Decoded(Sequence sequence, List<StatePath> paths) {}

  @Override
  public void run() {
    if (samples != null) {
      UsageException.requireAtLeast("--samples", samples, 1);
    }
    if (lag != null) {
      UsageException.requireAtLeast("--lag", lag, 0);
      if (dwells || samples != null) {
        throw new UsageException(
            (dwells ? "--dwells" : "--samples")
                + " needs whole paths, so it cannot go with --lag; leave one of them out");
      }
    }
    ModelFile file = inputs.model(terminal());
    Model model = file.model();
    PathTable paths = PathTable.of(model, dwells);
    if (lag != null) {
      new AnswerStream(file, inputs, terminal(), LagFollower.decoding(model, lag, paths))
          .printBySequence(output);
      return;
    }
    DataSet data = inputs.read(file, terminal());
    List<String> columns = new ArrayList<>(paths.columns());
    if (samples != null) {
      columns.add("sample");
    }
    long rowWeight = (long) model.states() + (samples == null ? 1 : samples);
    try (TableWriter table = output.open(terminal(), data.idColumn(), columns);
        Cores cores = new Cores(inputs.data.threads())) {
      cores.inOrder(
          data.sequences(),
          sequence -> sequence.rows() * rowWeight,
          sequence ->
              new Decoded(sequence, Failures.located(sequence, () -> decode(model, sequence))),
          decoded -> print(data, decoded, paths, table));
      table.commit();
    }
    FilterWarnings.ofMethod(model, data, terminal());
  }

  private List<StatePath> decode(Model model, Sequence sequence) {
    return samples == null
        ? List.of(model.decode(sequence.recording()))
        : model.samplePaths(sequence.recording(), samples, Seeds.of(seed, sequence.index()));
  }

  private void print(DataSet data, Decoded decoded, PathTable paths, TableWriter table) {
    for (int sample = 0; sample < decoded.paths().size(); sample++) {
      ResultTable.Rows rows = paths.rows(decoded.paths().get(sample));
      for (int row = 0; row < rows.count(); row++) {
        rows.write(row, data.startRow(table, decoded.sequence().index(), rows.dataRow(row)));
        if (samples != null) {
          table.integer(sample + 1L);
        }
        table.endRow();
      }
    }
  }
}
