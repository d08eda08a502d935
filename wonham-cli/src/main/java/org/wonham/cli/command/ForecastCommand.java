package org.wonham.cli.command;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.wonham.InvalidReadingException;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.cli.option.CovariateOptions;
import org.wonham.cli.option.ModelAndData;
import org.wonham.cli.option.OutputOptions;
import org.wonham.cli.stream.FilterStream;
import org.wonham.cli.stream.StreamedSequence;
import org.wonham.cli.terminal.UsageException;
import org.wonham.inference.Filter;
import org.wonham.inference.Forecast;
import org.wonham.io.BeliefTable;
import org.wonham.io.DataSet;
import org.wonham.io.ModelFile;
import org.wonham.io.ReadOptions;
import org.wonham.io.Sequence;
import org.wonham.io.TableWriter;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "forecast",
    header = "Beliefs and expected readings after the last row.",
    description = {
      "Writes time, p_<state>..., mean, map, median and expected. There is an expected_<name> for"
          + " each symbol, or for each column if a reading has several."
    },
    footer = "  wonham forecast examples/fedfunds.yaml examples/fedfunds.csv --steps 8")
public final class ForecastCommand extends Subcommand {
  @Mixin ModelAndData inputs = new ModelAndData();
  @Mixin OutputOptions output = new OutputOptions();

  @Option(
      names = "--steps",
      order = 1,
      paramLabel = "N",
      description = "How many steps to look ahead (default: the rows of --covariates).")
  @Nullable Integer steps;

  @Mixin CovariateOptions covariates = new CovariateOptions();

  @Option(
      names = "--interval",
      order = 2,
      paramLabel = "TIME",
      description = "The length of a step (default: --dt, or the median interval of the data).")
  @Nullable Double interval;

  @Option(names = "--probabilities", order = 3, description = OutputOptions.PROBABILITIES)
  boolean probabilities;

  @Override
  public void run() {
    if (steps == null && covariates.table == null) {
      throw new UsageException(
          "Missing required option: '--steps=N'; or give a table with --covariates");
    }
    if (steps != null) {
      UsageException.requireAtLeast("--steps", steps, 1);
    }
    if (interval != null) {
      UsageException.requirePositive("--interval", interval);
    }
    ModelFile file = inputs.model(terminal());
    Model model = file.model();
    Map<String, String> constants = covariates.constants(model);
    FilterStream stream = new FilterStream(file, inputs, terminal());
    List<StreamedSequence> sequences = stream.finish();
    DataSet future = readTable(file, sequences);
    boolean timed =
        future != null && future.timeColumn() != null && stream.reader.timeColumn() != null;
    boolean continuous = model.chain().isContinuous();
    Double given = interval != null ? interval : inputs.data.step;
    double step =
        given != null ? given : usualStep(stream.reader.typicalInterval(), continuous && !timed);
    double scale = ReadOptions.secondsPer(file.timeUnit());
    BeliefTable columns = BeliefTable.forecasts(model, probabilities, stream.reader.valueColumns());
    try (TableWriter table = output.open(terminal(), stream.reader.idColumn(), columns.columns())) {
      for (StreamedSequence sequence : sequences) {
        Sequence last = Objects.requireNonNull(sequence.last);
        LaterDates dates =
            stream.reader.hasDates() && !timed
                ? new LaterDates(sequence, step, scale, !continuous && given == null)
                : null;
        int ahead = 0;
        Sequence own = future == null ? null : rowsOf(sequence.id, future);
        for (Forecast forecast : forecast(model, sequence, step, own, timed, constants)) {
          if (stream.reader.idColumn() != null) {
            table.text(sequence.id);
          }
          if (own != null && timed) {
            table.time(own, ahead++);
          } else if (dates == null) {
            table.timeAt(last, forecast.time());
          } else {
            table.text(dates.after(++ahead));
          }
          columns.write(forecast, table);
          table.endRow();
        }
      }
      table.commit();
    }
  }

  /** Its times go on from the data's, and so count from the same origins. */
  private @Nullable DataSet readTable(ModelFile file, List<StreamedSequence> sequences) {
    if (covariates.table == null) {
      return null;
    }
    Map<String, Sequence.Position> ends = new HashMap<>();
    sequences.forEach(one -> ends.put(one.id, Objects.requireNonNull(one.last).end()));
    Recording supplied = Objects.requireNonNull(sequences.get(0).last).later(new double[1]);
    return covariates.read(
        inputs.data.options(file, terminal()).withResumed(ends),
        file.model(),
        Stream.concat(supplied.columnNames().stream(), supplied.readingNames().stream()).toList());
  }

  private Sequence rowsOf(String id, DataSet future) {
    return future.sequences().stream()
        .filter(one -> one.id().equals(id))
        .findFirst()
        .orElseThrow(
            () ->
                new UsageException(
                    covariates.table + " has no rows for the sequence '" + id + "'"));
  }

  private List<Forecast> forecast(
      Model model,
      StreamedSequence sequence,
      double step,
      @Nullable Sequence own,
      boolean timed,
      Map<String, String> constants) {
    Filter filter = sequence.filter();
    int count = steps != null ? steps : Objects.requireNonNull(own).rows();
    if (own == null && model.columns().isEmpty()) {
      return filter.forecast(count, step);
    }
    if (own != null && own.rows() < count) {
      throw new UsageException(
          covariates.table + " has " + own.rows() + " rows, which is fewer than --steps");
    }
    double[] times = new double[count];
    Arrays.setAll(
        times,
        k -> own != null && timed ? own.recording().time(k) : filter.time() + (k + 1) * step);
    Sequence last = Objects.requireNonNull(sequence.last);
    Recording rows =
        CovariateOptions.filled(last.later(times), constants, own == null ? null : own.recording());
    List<String> held =
        last.recording().columnNames().stream().filter(name -> !rows.hasColumn(name)).toList();
    if (!held.isEmpty() && last.index() == 0) {
      terminal()
          .note(
              String.join(", ", held)
                  + ": held as in the last row; give other values with --covariates or --at");
    }
    try {
      return filter.forecast(rows);
    } catch (InvalidReadingException fault) {
      throw own == null
          ? fault
          : new UsageException(
              own.where((int) Math.max(0, Math.min(count - 1, fault.row() - filter.rows())))
                  + ": "
                  + fault.getMessage());
    }
  }

  static double usualStep(double typical, boolean continuous) {
    if (Double.isNaN(typical) && continuous) {
      throw new UsageException(
          "the data have only one time, so the length of a step is not known; give --interval");
    }
    return Double.isNaN(typical) ? 1 : typical;
  }
}
