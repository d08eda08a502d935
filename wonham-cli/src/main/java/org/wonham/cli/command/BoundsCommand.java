package org.wonham.cli.command;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.wonham.Recording;
import org.wonham.bounds.BoundedFilter;
import org.wonham.bounds.BoundedModel;
import org.wonham.bounds.Monitor;
import org.wonham.bounds.Monitor.Decision;
import org.wonham.bounds.Verdict;
import org.wonham.cli.option.DataOptions;
import org.wonham.cli.option.OutputOptions;
import org.wonham.cli.terminal.Failures;
import org.wonham.cli.terminal.UsageException;
import org.wonham.io.DataReader;
import org.wonham.io.DataSet;
import org.wonham.io.ModelFile;
import org.wonham.io.Sequence;
import org.wonham.io.TableWriter;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "bounds",
    header = "Certified bounds on the filter of a large chain, at less than its cost.",
    description = {
      "Writes time, mean_lower, mean_upper, map_lower, map_upper and certified. Where certified is"
          + " true, the mean and map of filter lie within the bounds. If MODEL was written by"
          + " reduce, its lower and upper models are used."
    },
    footer = {
      "  wonham bounds examples/wear.yaml examples/wear.csv --rank 1",
      "  wonham bounds examples/wear.yaml examples/wear.csv --rank 1 --alarm 3.5 --settle"
    })
public final class BoundsCommand extends Subcommand {
  /** Bounds are held for at most this many rows before they are written. */
  private static final int ROWS_AT_ONCE = 4096;

  @Parameters(index = "0", paramLabel = "MODEL", description = "The model file.")
  Path modelFile = Path.of("");

  @Parameters(index = "1..*", arity = "1..*", paramLabel = "DATA", description = DataOptions.FILES)
  List<String> files = List.of();

  @Mixin DataOptions data = new DataOptions();
  @Mixin OutputOptions output = new OutputOptions();

  @Option(
      names = "--tolerance",
      order = 1,
      paramLabel = "T",
      description = "Factor the transitions until their error is this small (default: 1e-10).")
  @Nullable Double tolerance;

  @Option(
      names = "--rank",
      order = 2,
      paramLabel = "R",
      description = "Factor them to at most this rank, however wide the bounds.")
  @Nullable Integer rank;

  @Option(
      names = "--reduced",
      order = 3,
      paramLabel = "FILE",
      description = "Take the lower and upper matrices from this output of reduce.")
  @Nullable Path reduced;

  @Option(
      names = "--alarm",
      order = 4,
      paramLabel = "LEVEL",
      description = "Add a column: the mean is certainly below or above LEVEL, or undecided.")
  @Nullable Double alarm;

  @Option(
      names = "--settle",
      order = 5,
      description = "Settle the undecided rows with the exact filter.")
  boolean settle;

  @Option(
      names = "--probabilities",
      order = 6,
      description = "Add bounds on the probability of every state.")
  boolean probabilities;

  @Option(
      names = "--distances",
      order = 7,
      description = "Add bounds on the l1 distance of each bounding belief from the exact one.")
  boolean distances;

  private final Set<String> noted = new HashSet<>();

  @Override
  public void run() {
    checkOptions();
    ModelFile file = readModel(modelFile);
    boolean continuous = file.model().chain().isContinuous();
    BoundedModel fromReduction = fromReduction(file);
    // Whether rows are evenly spaced is known only at their end, which a pipe may never reach.
    if (continuous && fromReduction == null && !files.contains("-")) {
      DataSet whole = data.read(files, file, terminal());
      Iterator<Sequence> sequences = whole.sequences().iterator();
      write(
          factored(file, commonStep(whole.recordings())),
          whole.idColumn(),
          () -> sequences.hasNext() ? sequences.next() : null);
      return;
    }
    try (DataReader reader = DataReader.open(files, data.options(file, terminal()))) {
      BoundedModel model =
          fromReduction == null ? factored(file, OptionalDouble.empty()) : fromReduction;
      write(model, reader.idColumn(), reader::next);
    }
  }

  private void checkOptions() {
    if (tolerance != null) {
      UsageException.requirePositive("--tolerance", tolerance);
    }
    if (rank != null && (rank < 1 || rank > BoundedModel.MAX_RANK)) {
      throw new UsageException(
          "--rank must be from 1 to %d, not %d; past that, use filter, which is exact"
              .formatted(BoundedModel.MAX_RANK, rank));
    }
    if (alarm != null && !Double.isFinite(alarm)) {
      throw new UsageException("--alarm must be a finite number, not " + alarm);
    }
    if (settle && alarm == null) {
      throw new UsageException("--settle decides the rows that --alarm leaves open; give that too");
    }
  }

  private @Nullable BoundedModel fromReduction(ModelFile file) {
    Path source = reduced == null ? modelFile : reduced;
    Map<String, Object> key = (reduced == null ? file : ModelFile.read(reduced)).reduction();
    if (key.isEmpty()) {
      if (reduced != null) {
        throw new UsageException(reduced + " has no reduction key; write it with wonham reduce");
      }
      return null;
    }
    if (rank != null || tolerance != null) {
      throw new UsageException(
          source
              + " holds a reduction, which fixes the rank; leave out --rank and --tolerance, or"
              + " give the model alone");
    }
    return BoundedModel.of(file.model(), ReductionKey.read(key, source));
  }

  private BoundedModel factored(ModelFile file, OptionalDouble interval) {
    BoundedModel.Builder builder = BoundedModel.builder(file.model());
    interval.ifPresent(builder::interval);
    if (tolerance != null) {
      builder.tolerance(tolerance);
    }
    if (rank != null) {
      builder.rank(rank);
    }
    return builder.build();
  }

  /** The interval that every sequence keeps, but for the last digits of its times. */
  private static OptionalDouble commonStep(List<Recording> recordings) {
    double[] steps =
        recordings.stream()
            .filter(recording -> recording.rows() > 1)
            .mapToDouble(recording -> recording.evenStep().orElse(Double.NaN))
            .toArray();
    for (double step : steps) {
      if (!(Math.abs(step - steps[0]) <= 1e-13 * step)) {
        return OptionalDouble.empty();
      }
    }
    return OptionalDouble.of(steps.length == 0 ? 1 : steps[0]);
  }

  private void write(
      BoundedModel model, @Nullable String idColumn, Supplier<@Nullable Sequence> blocks) {
    note(model.notes());
    BoundsTable columns = new BoundsTable(model.model().chain(), output.digits());
    List<String> header = columns.header(alarm != null, settle, distances, probabilities);
    Map<Integer, Watch> watches = new HashMap<>();
    try (TableWriter table = output.open(terminal(), idColumn, header)) {
      for (Sequence block = blocks.get(); block != null; block = blocks.get()) {
        Watch watch = watches.computeIfAbsent(block.index(), index -> new Watch(model, columns));
        // A filter can be asked for its beliefs at its last row only.
        int stride = distances || probabilities ? 1 : ROWS_AT_ONCE;
        for (int from = 0; from < block.rows(); from += stride) {
          watch.write(table, idColumn != null, block, from, Math.min(from + stride, block.rows()));
        }
        table.flush();
      }
      table.commit();
    }
  }

  private void note(List<String> notes) {
    notes.stream().filter(noted::add).forEach(terminal()::note);
  }

  /** One sequence's filter, and its monitor if there is an alarm. */
  private final class Watch {
    private final BoundsTable columns;
    private final @Nullable Monitor monitor;
    private final BoundedFilter filter;

    Watch(BoundedModel model, BoundsTable columns) {
      this.columns = columns;
      if (alarm == null) {
        monitor = null;
      } else {
        monitor = settle ? Monitor.settling(model, alarm) : Monitor.of(model, alarm);
      }
      filter = monitor == null ? model.filter() : monitor.filter();
    }

    void write(TableWriter table, boolean hasIds, Sequence block, int from, int to) {
      Recording rows = block.recording().slice(from, to);
      List<Decision> decisions = Failures.located(block, () -> decide(rows));
      note(filter.notes());
      for (int row = from; row < to; row++) {
        if (hasIds) {
          table.text(block.id());
        }
        table.time(block, row);
        Decision decision = decisions.get(row - from);
        columns.writeBounds(table, decision.bounds());
        if (monitor != null) {
          columns.writeVerdict(table, decision, settle);
        }
        if (distances) {
          columns.writeDistances(table, filter);
        }
        if (probabilities) {
          columns.writeProbabilities(table, filter);
        }
        table.endRow();
      }
    }

    private List<Decision> decide(Recording rows) {
      return monitor != null
          ? monitor.update(rows)
          : filter.update(rows).stream()
              .map(bounds -> new Decision(bounds, Verdict.UNDECIDED, false))
              .toList();
    }
  }
}
