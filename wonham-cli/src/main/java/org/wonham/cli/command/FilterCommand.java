package org.wonham.cli.command;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.wonham.cli.option.ModelAndData;
import org.wonham.cli.option.OutputOptions;
import org.wonham.cli.stream.Checkpoints;
import org.wonham.cli.stream.Chunk;
import org.wonham.cli.stream.FilterStream;
import org.wonham.cli.stream.Replay;
import org.wonham.cli.terminal.UsageException;
import org.wonham.io.BeliefTable;
import org.wonham.io.Checkpoint;
import org.wonham.io.ModelFile;
import org.wonham.io.Sequence;
import org.wonham.io.TableWriter;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "filter",
    header = "The belief at each row, from the rows so far.",
    description = {
      "Writes time, p_<state>..., mean, map, median and log_likelihood. Each row is answered as it"
          + " arrives, and memory does not grow with the rows."
    },
    footer = {
      "  wonham filter examples/fedfunds.yaml examples/fedfunds.csv",
      "  wonham filter examples/fedfunds.yaml - --changes < examples/fedfunds.csv"
    })
public final class FilterCommand extends Subcommand {
  private static final double DEFAULT_CONFIDENCE = 0.9;

  @Mixin ModelAndData inputs = new ModelAndData();
  @Mixin OutputOptions output = new OutputOptions();

  @Option(names = "--probabilities", order = 1, description = OutputOptions.PROBABILITIES)
  boolean probabilities;

  @Option(names = "--changes", order = 2, description = "Write only the changes of state.")
  boolean changes;

  @Option(
      names = {"--confidence", "--threshold"},
      order = 3,
      paramLabel = "P",
      description = "The probability that a state needs to count as a change (default: 0.9).")
  @Nullable Double confidence;

  @Option(
      names = "--state",
      order = 4,
      paramLabel = "FILE",
      description = "A checkpoint to go on from, if it exists, and to keep up to date.")
  @Nullable Path state;

  @Option(
      names = "--save-every",
      order = 5,
      paramLabel = "SECONDS",
      description = "The time between checkpoints (default: 1).")
  double saveEvery = 1;

  @Option(
      names = "--replay",
      order = 6,
      description = "DATA starts from its beginning: pass over the rows that the checkpoint holds.")
  boolean replay;

  /** By id, the state last written as a change. */
  private final Map<String, String> announced = new HashMap<>();

  @Override
  public void run() {
    checkOptions();
    ModelFile file = inputs.model(terminal());
    if (state == null) {
      filter(file, null);
      return;
    }
    try (Checkpoints checkpoints =
        new Checkpoints(state, file.model(), inputs.modelFile, terminal())) {
      // Files can be read again, so their checkpoint waits until the output file is in place.
      if (output.file() == null || !inputs.files.stream().allMatch(FilterCommand::isFile)) {
        checkpoints.saveEvery(saveEvery, output.file() == null);
      }
      try {
        filter(file, checkpoints);
      } catch (Replay.MismatchException e) {
        checkpoints.revert();
        throw e;
      }
      checkpoints.save();
    }
  }

  private static boolean isFile(String name) {
    return !name.equals("-") && Files.isRegularFile(Path.of(name));
  }

  private void checkOptions() {
    UsageException.requirePositive("--save-every", saveEvery);
    if (confidence != null && !(confidence >= 0 && confidence <= 1)) {
      throw new UsageException("--confidence is a probability from 0 to 1, not " + confidence);
    }
    if (confidence != null && !changes) {
      throw new UsageException("--confidence is the threshold of --changes; give that too");
    }
    if (replay && state == null) {
      throw new UsageException("--replay needs the checkpoint of --state; give that too");
    }
    if (state != null && state.equals(output.file())) {
      throw new UsageException("--state and -o name the same file; give each its own");
    }
  }

  private void filter(ModelFile file, @Nullable Checkpoints checkpoints) {
    Map<String, Checkpoint.Entry> resumed = checkpoints == null ? Map.of() : checkpoints.entries();
    resumed.forEach((id, entry) -> announced.put(id, entry.announced()));
    if (!resumed.isEmpty() && terminal().interactive()) {
      long rows = Checkpoint.of(List.copyOf(resumed.values())).rows();
      terminal().note("going on after the " + rows + " rows of " + state);
    }
    FilterStream stream = new FilterStream(file, inputs, terminal(), resumed, replay);
    boolean hasIds = stream.reader.idColumn() != null;
    if (!resumed.isEmpty() && hasIds == resumed.containsKey("")) {
      throw new UsageException(
          state
              + (hasIds
                  ? ": the checkpoint is of one sequence, and the data have several;"
                  : ": the checkpoint is of sequences with ids, and the data have none;")
              + " read the data as before, or use another --state file");
    }
    BeliefTable columns = BeliefTable.filtered(file.model().chain(), probabilities);
    try (TableWriter table = output.open(terminal(), stream.reader.idColumn(), columns.columns())) {
      if (checkpoints == null) {
        stream.print(columns, false, chunks -> print(chunks, hasIds, table));
      } else {
        stream.print(
            columns, true, chunks -> checkpoints.print(() -> print(chunks, hasIds, table)));
      }
      table.commit();
    }
  }

  /** Prints chunks, and gives the checkpoint entries of those that have snapshots. */
  private List<Checkpoint.Entry> print(List<Chunk> chunks, boolean hasIds, TableWriter table) {
    List<Checkpoint.Entry> entries = new ArrayList<>();
    for (Chunk chunk : chunks) {
      Sequence block = chunk.block;
      BeliefTable.Buffer beliefs = Objects.requireNonNull(chunk.beliefs);
      for (int row = 0; row < beliefs.count(); row++) {
        if (changes && !isChange(block.id(), beliefs, row)) {
          continue;
        }
        if (hasIds) {
          table.text(block.id());
        }
        beliefs.write(row, table.time(block, chunk.from + row));
        table.endRow();
      }
      if (chunk.snapshot != null) {
        String last = announced.getOrDefault(block.id(), "");
        entries.add(new Checkpoint.Entry(block.id(), chunk.snapshot, block.end().origin(), last));
      }
    }
    table.flush();
    return entries;
  }

  private boolean isChange(String id, BeliefTable.Buffer beliefs, int row) {
    String now = beliefs.confidentState(row, confidence == null ? DEFAULT_CONFIDENCE : confidence);
    return now != null && !now.equals(announced.put(id, now));
  }
}
