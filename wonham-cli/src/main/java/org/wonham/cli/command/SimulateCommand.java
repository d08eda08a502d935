package org.wonham.cli.command;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.cli.option.CovariateOptions;
import org.wonham.cli.option.OutputOptions;
import org.wonham.cli.terminal.Failures;
import org.wonham.cli.terminal.UsageException;
import org.wonham.io.DataSet;
import org.wonham.io.ModelFile;
import org.wonham.io.ReadOptions;
import org.wonham.io.ResultTable;
import org.wonham.io.Sequence;
import org.wonham.io.SimulationTable;
import org.wonham.io.TableWriter;
import org.wonham.sensor.Family.Timing;
import org.wonham.sensor.ReadingColumn;
import org.wonham.sensor.Reads;
import org.wonham.simulate.Simulation;
import org.wonham.simulate.Simulator;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "simulate",
    header = "Rows drawn from a model.",
    description = {
      "Writes time, y and state; y1, y2, ... for a multivariate sensor. In continuous time the"
          + " jumps fall at their true times, between the rows. With exact times, each timed entry is a row too."
    },
    footer = {
      "  wonham simulate examples/channel.yaml --steps 1000 --dt 0.001 --seed 7",
      "  wonham simulate examples/channel.yaml --steps 1000 --poisson 500 -o uneven.csv"
    })
public final class SimulateCommand extends Subcommand {
  private static final int BLOCK = 4096;

  /** A multiple of a decimal step comes out as a short decimal when rounded to so many digits. */
  private static final int GRID_DIGITS = 15;

  @Parameters(paramLabel = "MODEL", description = "The model file.")
  Path modelFile = Path.of("");

  @Option(
      names = "--steps",
      order = 1,
      paramLabel = "N",
      description = "The number of rows (default: those of --covariates).")
  @Nullable Long steps;

  @Option(names = "--seed", order = 2, paramLabel = "S", description = "The seed (default: 1).")
  long seed = 1;

  @Option(
      names = "--dt",
      order = 3,
      paramLabel = "STEP",
      description = "The time between rows (default: 1).")
  @Nullable Double step;

  @Option(
      names = "--poisson",
      order = 4,
      paramLabel = "RATE",
      description = "Read at the times of a Poisson process with this rate.")
  @Nullable Double rate;

  @Option(
      names = "--sequences",
      order = 5,
      paramLabel = "K",
      description = "Draw K sequences of N rows, numbered in a first column named id.")
  @Nullable Integer sequences;

  @Mixin CovariateOptions covariates = new CovariateOptions();

  @Option(
      names = "--time",
      order = 12,
      paramLabel = "COLUMN",
      description = "The table's time column.")
  @Nullable String time;

  @Option(
      names = "--id",
      order = 12,
      paramLabel = "COLUMN",
      description = "The table's column that tells sequences apart.")
  @Nullable String id;

  @Option(
      names = "--value",
      order = 12,
      paramLabel = "NAME",
      description = "The name by which the model's terms call the reading (default: y).")
  @Nullable String value;

  @Mixin OutputOptions output = new OutputOptions();

  private int timeDigits;

  @Override
  public void run() {
    checkOptions();
    ModelFile file = readModel(modelFile);
    Model model = file.model();
    if (rate != null && !model.chain().isContinuous()) {
      throw new UsageException(
          "--poisson needs a model with rates, and " + modelFile + " has transitions; use --dt");
    }
    boolean ownTimes = model.sensor().family().timing() == Timing.EVENT;
    if (ownTimes && (step != null || rate != null || covariates.table != null)) {
      throw new UsageException(
          ("the " + model.sensor().kind() + " sensor draws its own times; leave out ")
              + (step != null ? "--dt" : rate != null ? "--poisson" : "--covariates"));
    }
    timeDigits = rate == null && !ownTimes ? GRID_DIGITS : OutputOptions.ALL_DIGITS;
    // Times and cumulative readings are used by their differences, which rounding would spoil.
    if (output.digits == null && model.sensor().reads().orElse(null) == Reads.CUMULATIVE) {
      output.digits = OutputOptions.ALL_DIGITS;
    }
    Map<String, String> constants = covariates.constants(model);
    DataSet given = covariates.table == null ? null : readTable(file);
    if (given != null && ((given.idColumn() != null && sequences != null) || rate != null)) {
      throw new UsageException(
          "--covariates gives the rows; leave out "
              + (rate != null ? "--poisson" : "--sequences, or --id"));
    }
    Recording example =
        CovariateOptions.filled(
            Recording.of(0), constants, given == null ? null : given.recordings().get(0));
    List<String> readingNames = readingNames(model, example);
    UnaryOperator<Recording> naming =
        rows -> readingNames.isEmpty() ? rows : rows.withReadingNames(readingNames);
    SimulationTable columns = SimulationTable.of(model, naming.apply(example));
    String idColumn = sequences != null ? "id" : given == null ? null : given.idColumn();
    try (TableWriter table = output.open(terminal(), idColumn, columns.columns())) {
      for (int sequence = 0;
          sequence < (sequences != null ? sequences : given == null ? 1 : given.sequences().size());
          sequence++) {
        Sequence own =
            given == null ? null : given.sequences().get(sequences == null ? sequence : 0);
        String name = own == null || sequences != null ? Integer.toString(sequence + 1) : own.id();
        Simulator simulator =
            Simulator.of(
                idColumn == null ? model : model.forSequence(name), Seeds.of(seed, sequence));
        if (own == null) {
          simulator =
              rate != null
                  ? simulator.atPoissonTimes(rate)
                  : simulator.every(step == null ? 1 : step);
          for (long left = Objects.requireNonNull(steps);
              left > 0 && !simulator.hasEnded();
              left -= BLOCK) {
            Recording schedule =
                naming.apply(
                    CovariateOptions.filled(
                        simulator.schedule((int) Math.min(left, BLOCK)), constants, null));
            print(simulator.next(schedule), columns, idColumn == null ? null : name, null, table);
          }
        } else {
          if (steps != null && steps > own.rows()) {
            throw new UsageException(
                covariates.table + " has " + own.rows() + " rows, which is fewer than --steps");
          }
          Recording schedule =
              own.recording().slice(0, steps == null ? own.rows() : steps.intValue());
          Simulator timed = simulator;
          print(
              Failures.located(
                  own,
                  () ->
                      timed.next(naming.apply(CovariateOptions.filled(schedule, constants, null)))),
              columns,
              idColumn == null ? null : name,
              own,
              table);
        }
      }
      table.commit();
    }
  }

  private DataSet readTable(ModelFile file) {
    ReadOptions options =
        terminal().withInputs(ReadOptions.defaults()).withNotes(terminal()::note).withModel(file);
    options = time == null ? options : options.withTime(time);
    options = id == null ? options : options.withId(id);
    List<String> readings =
        Stream.concat(
                Stream.ofNullable(value),
                file.model().sensor().readingColumns().stream().map(ReadingColumn::name))
            .toList();
    return covariates.read(step == null ? options : options.withStep(step), file.model(), readings);
  }

  /** A column that the model only lags, and that nothing gives, can only be its own reading. */
  private List<String> readingNames(Model model, Recording example) {
    List<String> own = model.sensor().readingColumns().stream().map(ReadingColumn::name).toList();
    List<String> lacking =
        model.columns().stream()
            .filter(
                name ->
                    !example.hasColumn(name)
                        && !own.contains(name)
                        && !name.matches("time|y\\d*")
                        && !name.equals(value))
            .toList();
    if (value == null
        && own.equals(List.of(""))
        && lacking.size() == 1
        && !model.sensor().sources().containsValue(lacking.get(0))
        && model.effects().stream()
            .allMatch(
                effect ->
                    effect.column().equals(lacking.get(0))
                        ? effect.isLagged()
                        : !effect.column().equals("y"))) {
      terminal()
          .note(
              "'"
                  + lacking.get(0)
                  + "' is taken for the reading; if it is a covariate, give it with --covariates");
      return lacking;
    }
    if (!lacking.isEmpty()) {
      throw new UsageException(
          "the model needs the column '"
              + lacking.get(0)
              + "'; give a table with --covariates, or a value with --at");
    }
    return value == null ? List.of() : List.of(value);
  }

  private void checkOptions() {
    if (steps == null && covariates.table == null) {
      throw new UsageException(
          "Missing required option: '--steps=N'; or give a table with --covariates");
    }
    if (steps != null) {
      UsageException.requireAtLeast("--steps", steps, 1);
    }
    if (step != null && rate != null) {
      throw new UsageException("give --dt or --poisson, not both");
    }
    if (step != null) {
      UsageException.requirePositive("--dt", step);
    }
    if (rate != null) {
      UsageException.requirePositive("--poisson", rate);
    }
    if (sequences != null) {
      UsageException.requireAtLeast("--sequences", sequences, 1);
    }
  }

  /** The times of a table's sequence are written in its terms. */
  private void print(
      Simulation simulation,
      SimulationTable columns,
      @Nullable String name,
      @Nullable Sequence own,
      TableWriter table) {
    ResultTable.Rows rows = columns.rows(simulation);
    Recording drawn = simulation.recording();
    for (int row = 0; row < rows.count(); row++) {
      if (name != null && sequences != null) {
        table.integer(Long.parseLong(name));
      } else if (name != null) {
        table.text(name);
      }
      rows.write(
          row,
          own == null
              ? table.number(drawn.time(row), timeDigits)
              : table.timeAt(own, drawn.time(row)));
      table.endRow();
    }
  }
}
