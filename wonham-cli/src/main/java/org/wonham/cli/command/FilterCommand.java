package org.wonham.cli.command;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.wonham.cli.option.ModelAndData;
import org.wonham.cli.option.OutputOptions;
import org.wonham.cli.stream.Checkpoints;
import org.wonham.cli.stream.Chunk;
import org.wonham.cli.stream.FilterStream;
import org.wonham.cli.stream.Replay;
import org.wonham.cli.stream.SavedModel;
import org.wonham.cli.terminal.UsageException;
import org.wonham.fit.Learner;
import org.wonham.io.BeliefTable;
import org.wonham.io.Checkpoint;
import org.wonham.io.ModelFile;
import org.wonham.io.ResultTable;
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
          + " arrives, and memory does not grow with the rows.",
      "",
      EstimatorOptions.HELP
    },
    footer = {
      "  wonham filter examples/fedfunds.yaml examples/fedfunds.csv",
      "  wonham filter examples/fedfunds.yaml - --changes < examples/fedfunds.csv",
      "  wonham filter examples/fedfunds.yaml examples/fedfunds.csv --learn --save-model learned.yaml"
    })
public final class FilterCommand extends Subcommand {
  private static final double DEFAULT_CONFIDENCE = 0.9;

  @Mixin ModelAndData inputs = new ModelAndData();
  @Mixin OutputOptions output = new OutputOptions();
  @Mixin EstimatorOptions estimators = new EstimatorOptions();
  @Mixin LearnOptions learning = new LearnOptions();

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

  @Option(
      names = "--skip-bad-rows",
      order = 7,
      description = "Note a row that cannot be read or filtered, and go on without it.")
  boolean skipBadRows;

  private @Nullable SavedModel saved;

  /** By id, the state last written as a change. */
  private final Map<String, String> announced = new HashMap<>();

  @Override
  public void run() throws IOException {
    checkOptions();
    Double threshold = changes ? Objects.requireNonNullElse(confidence, DEFAULT_CONFIDENCE) : null;
    if (estimators.run(inputs, output, terminal(), probabilities, threshold)) {
      return;
    }
    learning.check(otherFiles());
    ModelFile file = inputs.model(terminal());
    Learner learner = learning.learner(file, inputs.modelFile);
    if (state == null) {
      filter(file, null, learner);
      return;
    }
    try (Checkpoints checkpoints =
        new Checkpoints(state, file.model(), inputs.modelFile, terminal())) {
      if (delivers()) {
        checkpoints.saveEvery(saveEvery);
      }
      try {
        filter(file, checkpoints, LearnOptions.resumed(learner, checkpoints.resumed(), state));
      } catch (Replay.MismatchException e) {
        checkpoints.revert();
        throw e;
      }
      checkpoints.save();
    }
  }

  /** Whether each answer is passed on as it comes. If not, the checkpoint waits for them all. */
  private boolean delivers() {
    return output.chosenFormat().isStreamed() && (grows() || isDevice(output.file()));
  }

  /**
   * Whether the table goes on from the last run's, if it is in a file. Files can be read again, so
   * their {@code -o} appears whole; so must one that is compressed.
   */
  private boolean grows() {
    Path file = output.file();
    return output.chosenFormat().isStreamed()
        && terminal().host() == null
        && (file == null
            || !(isDevice(file)
                || file.toString().toLowerCase(Locale.ROOT).endsWith(".gz")
                || inputs.areFiles()));
  }

  private static boolean isDevice(@Nullable Path file) {
    return file != null
        && ((Files.exists(file) && !Files.isRegularFile(file))
            || file.toString().matches("/dev/std(out|err)|/(dev|proc/self)/fd/.*"));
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
    Path out = output.file();
    if (state != null
        && out != null
        && state.toAbsolutePath().normalize().equals(out.toAbsolutePath().normalize())) {
      throw new UsageException("--state and -o name the same file; give each its own");
    }
  }

  private Map<Path, String> otherFiles() {
    Map<Path, String> names = new LinkedHashMap<>();
    names.put(inputs.modelFile, "MODEL");
    inputs.files.forEach(name -> names.put(Path.of(name), "DATA"));
    Optional.ofNullable(output.file()).ifPresent(file -> names.put(file, "-o"));
    Optional.ofNullable(state).ifPresent(file -> names.put(file, "--state"));
    return names;
  }

  private void filter(ModelFile file, @Nullable Checkpoints checkpoints, @Nullable Learner learner)
      throws IOException {
    saved = learning.saved == null ? null : new SavedModel(learning.saved, file, terminal());
    Checkpoint resumed = checkpoints == null ? null : checkpoints.resumed();
    List<Checkpoint.Entry> held = resumed == null ? List.of() : resumed.entries();
    held.forEach(entry -> announced.put(entry.id(), entry.announced()));
    if (resumed != null && !held.isEmpty() && terminal().interactive()) {
      terminal().note("going on after the " + resumed.rows() + " rows of " + state);
    }
    FilterStream stream =
        new FilterStream(
            file, inputs, terminal(), new FilterStream.Feed(resumed, replay, skipBadRows, learner));
    boolean hasIds = stream.reader.idColumn() != null;
    if (!held.isEmpty() && hasIds == announced.containsKey("")) {
      throw new UsageException(
          state
              + (hasIds
                  ? ": the checkpoint is of one sequence, and the data have several;"
                  : ": the checkpoint is of sequences with ids, and the data have none;")
              + " read the data as before, or use another --state file");
    }
    BeliefTable columns = BeliefTable.filtered(file.model(), probabilities);
    try (TableWriter table = open(checkpoints, stream.reader.idColumn(), columns.columns())) {
      if (checkpoints == null) {
        stream.print(columns, chunks -> print(chunks, hasIds, table));
      } else {
        stream.print(columns, chunks -> checkpoints.print(() -> print(chunks, hasIds, table)));
      }
      table.commit();
    }
    if (learner != null && learner.rows() == 0) {
      terminal()
          .note("too few rows have come for anything to be learned; the model is still the start");
    }
    if (learner != null && saved != null) {
      saved.write(learner.model());
    }
  }

  private TableWriter open(
      @Nullable Checkpoints checkpoints, @Nullable String idColumn, List<String> results)
      throws IOException {
    if (checkpoints == null || !grows()) {
      return output.open(terminal(), idColumn, results);
    }
    List<String> names = ResultTable.header(idColumn, results);
    ByteArrayOutputStream header = new ByteArrayOutputStream();
    try (TableWriter empty = TableWriter.open(header, output.chosenFormat(), names, 1)) {
      empty.commit();
    }
    OutputStream answers = checkpoints.answers(output.file(), header.toByteArray());
    return TableWriter.open(answers, output.chosenFormat(), names, output.digits());
  }

  /** Prints chunks, and says where the sequences of those that have snapshots stand. */
  private List<Checkpoints.Progress> print(List<Chunk> chunks, boolean hasIds, TableWriter table) {
    List<Checkpoints.Progress> progress = new ArrayList<>();
    for (Chunk chunk : chunks) {
      Sequence block = chunk.block;
      BeliefTable.Buffer beliefs = Objects.requireNonNull(chunk.beliefs);
      for (int row = 0, answer = 0; row < beliefs.count() + chunk.skipped.size(); row++) {
        if (!chunk.skipped.isEmpty() && chunk.skipped.containsKey(row)) {
          terminal().note("skipped " + chunk.skipped.get(row));
          continue;
        }
        if (!changes || isChange(block.id(), beliefs, answer)) {
          if (hasIds) {
            table.text(block.id());
          }
          beliefs.write(answer, table.time(block, chunk.from + row));
          table.endRow();
        }
        answer++;
      }
      if (chunk.snapshot != null) {
        String last = announced.getOrDefault(block.id(), "");
        progress.add(
            new Checkpoints.Progress(
                new Checkpoint.Entry(block.id(), chunk.snapshot, block.end().origin(), last),
                chunk.input,
                chunk.learner));
      }
    }
    table.flush();
    Learner.State learned = chunks.get(chunks.size() - 1).learner;
    if (saved != null && learned != null && !isDevice(learning.saved)) {
      saved.update(learned.model());
    }
    return progress;
  }

  private boolean isChange(String id, BeliefTable.Buffer beliefs, int row) {
    String now = beliefs.confidentState(row, confidence == null ? DEFAULT_CONFIDENCE : confidence);
    return now != null && !now.equals(announced.put(id, now));
  }
}
