package org.wonham.cli.command;

import java.nio.file.Path;
import java.util.ArrayList;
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
import org.wonham.bounds.Bounds;
import org.wonham.bounds.Monitor;
import org.wonham.bounds.Monitor.Decision;
import org.wonham.bounds.Reduction;
import org.wonham.bounds.Side;
import org.wonham.bounds.Verdict;
import org.wonham.cli.option.DataOptions;
import org.wonham.cli.option.OutputOptions;
import org.wonham.cli.terminal.Failures;
import org.wonham.cli.terminal.UsageException;
import org.wonham.io.DataReader;
import org.wonham.io.DataSet;
import org.wonham.io.ModelFile;
import org.wonham.io.ReadOptions;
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
      "  wonham bounds examples/wear.yaml examples/wear.csv --rank 3 --steps 5",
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
      description = "Factor the transitions until their error is this small (default: 1e-11).")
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

  @Option(
      names = "--errors",
      order = 8,
      description =
          "Add the bounds that follow from a reduction's epsilon: the distances, and the expected error of the mean one step on.")
  boolean errors;

  @Option(
      names = "--steps",
      order = 9,
      paramLabel = "N",
      description = "Bound the N rows that forecast writes, in place of those of filter.")
  @Nullable Integer steps;

  @Option(
      names = "--interval",
      order = 10,
      paramLabel = "TIME",
      description = "The length of a step (default: --dt, or the median interval of the data).")
  @Nullable Double interval;

  private final Set<String> noted = new HashSet<>();

  @Override
  public void run() {
    checkOptions();
    ModelFile file = readModel(modelFile);
    boolean continuous = file.model().chain().isContinuous();
    Reduction reduction = reduction(file);
    BoundedModel fromReduction =
        reduction == null ? null : BoundedModel.of(file.model(), reduction);
    try (DataReader reader = data.open(files, file, data.options(file, terminal()), terminal())) {
      Supplier<@Nullable Sequence> blocks = reader::next;
      OptionalDouble spacing = reduction == null ? OptionalDouble.empty() : reduction.interval();
      // Whether rows are evenly spaced is known only at their end, which a pipe may never reach.
      if (continuous && reduction == null && !files.contains("-")) {
        DataSet whole = DataSet.read(reader);
        Iterator<Sequence> sequences = whole.sequences().iterator();
        blocks = () -> sequences.hasNext() ? sequences.next() : null;
        spacing = withSteps(commonStep(whole.recordings()));
      }
      BoundedModel model = fromReduction == null ? factored(file, spacing) : fromReduction;
      if (steps == null) {
        write(model, reader.idColumn(), blocks);
        return;
      }
      BoundedForecasts forecasts = new BoundedForecasts(model, reader, blocks, this::note);
      BoundsTable columns = new BoundsTable(file.model().chain(), output.digits());
      List<String> header = columns.header(alarm != null, false, false, false, false);
      Double step = givenStep();
      if (step == null && spacing.isPresent()) {
        step = spacing.getAsDouble();
      }
      try (TableWriter table = output.open(terminal(), reader.idColumn(), header)) {
        forecasts.write(
            table, columns, steps, step, ReadOptions.secondsPer(file.timeUnit()), alarm);
        table.commit();
      }
    }
  }

  private @Nullable Double givenStep() {
    return interval != null ? interval : data.step;
  }

  /** The rows' spacing, if the steps after them keep it. Factors serve only one interval. */
  private OptionalDouble withSteps(OptionalDouble spacing) {
    Double given = givenStep();
    if (steps == null
        || given == null
        || Math.abs(given - spacing.orElse(given)) <= 1e-13 * given) {
      return spacing;
    }
    terminal().note("the steps are not spaced as the data's rows are");
    return OptionalDouble.empty();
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
    if (interval != null) {
      UsageException.requirePositive("--interval", interval);
      if (steps == null) {
        throw new UsageException("--interval is the length of a step of --steps; give that too");
      }
    }
    if (steps != null) {
      UsageException.requireAtLeast("--steps", steps, 1);
      if (settle || probabilities || distances || errors) {
        throw new UsageException(
            "--steps bounds the mean and the likeliest state, and cannot go with --settle,"
                + " --probabilities, --distances or --errors; for those, add rows with no reading to the data");
      }
    }
  }

  private @Nullable Reduction reduction(ModelFile file) {
    Path source = reduced == null ? modelFile : reduced;
    Map<String, Object> key =
        (reduced == null ? file : terminal().readQuietly(reduced)).reduction();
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
    return ReductionKey.read(key, source);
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
  private OptionalDouble commonStep(List<Recording> recordings) {
    double[] own =
        recordings.stream()
            .filter(recording -> recording.rows() > 1)
            .mapToDouble(recording -> recording.evenStep().orElse(Double.NaN))
            .toArray();
    for (double step : own) {
      if (!(Math.abs(step - own[0]) <= 1e-13 * step)) {
        return OptionalDouble.empty();
      }
    }
    // With no interval to go by, rows need none; but steps after them do.
    return own.length > 0
        ? OptionalDouble.of(own[0])
        : steps == null ? OptionalDouble.of(1) : OptionalDouble.empty();
  }

  private void write(
      BoundedModel model, @Nullable String idColumn, Supplier<@Nullable Sequence> blocks) {
    if (errors && model.method() != BoundedModel.Method.REDUCED) {
      throw new UsageException(
          "--errors needs bounding matrices: give a model from wonham reduce, or --rank 1 for a"
              + " product of chains; --distances bounds the error of other bounds");
    }
    if (errors) {
      // A sensor that cannot have the bound is refused before anything is written.
      model.expectedError(model.model().chain().initial(), Side.LOWER);
    }
    note(model.notes());
    BoundsTable columns = new BoundsTable(model.model().chain(), output.digits());
    List<String> header =
        columns.header(alarm != null, settle, distances || errors, errors, probabilities);
    Map<Integer, Watch> watches = new HashMap<>();
    try (TableWriter table = output.open(terminal(), idColumn, header)) {
      for (Sequence block = blocks.get(); block != null; block = blocks.get()) {
        Watch watch = watches.computeIfAbsent(block.index(), index -> new Watch(model, columns));
        // A filter can be asked for its beliefs at its last row only.
        int stride = distances || errors || probabilities ? 1 : ROWS_AT_ONCE;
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
    private final BoundedModel model;
    private final BoundsTable columns;
    private final @Nullable Monitor monitor;
    private final BoundedFilter filter;

    Watch(BoundedModel model, BoundsTable columns) {
      this.model = model;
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
        if (distances || errors) {
          columns.writeDistances(table, filter);
        }
        if (errors) {
          note(columns.writeErrors(table, model, filter));
        }
        if (probabilities) {
          columns.writeProbabilities(table, filter);
        }
        table.endRow();
      }
    }

    private List<Decision> decide(Recording rows) {
      if (monitor != null) {
        return monitor.update(rows);
      }
      List<Decision> decisions = new ArrayList<>();
      for (Bounds bounds : filter.update(rows)) {
        decisions.add(new Decision(bounds, Verdict.UNDECIDED, false));
      }
      return decisions;
    }
  }
}
