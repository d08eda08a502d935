package org.wonham.cli.command;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.wonham.Model;
import org.wonham.cli.option.ModelAndData;
import org.wonham.cli.option.OutputOptions;
import org.wonham.cli.stream.FilterStream;
import org.wonham.cli.stream.StreamedSequence;
import org.wonham.cli.terminal.UsageException;
import org.wonham.inference.Forecast;
import org.wonham.io.BeliefTable;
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
      required = true,
      order = 1,
      paramLabel = "N",
      description = "How many steps to look ahead.")
  int steps;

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
    UsageException.requireAtLeast("--steps", steps, 1);
    if (interval != null) {
      UsageException.requirePositive("--interval", interval);
    }
    ModelFile file = inputs.model(terminal());
    Model model = file.model();
    FilterStream stream = new FilterStream(file, inputs, terminal());
    List<StreamedSequence> sequences = stream.finish();
    boolean continuous = model.chain().isContinuous();
    Double given = interval != null ? interval : inputs.data.step;
    double step = given != null ? given : usualStep(stream.reader.typicalInterval(), continuous);
    double scale = ReadOptions.secondsPer(file.timeUnit());
    BeliefTable columns = BeliefTable.forecasts(model, probabilities, stream.reader.valueColumns());
    try (TableWriter table = output.open(terminal(), stream.reader.idColumn(), columns.columns())) {
      for (StreamedSequence sequence : sequences) {
        Sequence last = Objects.requireNonNull(sequence.last);
        LaterDates dates =
            stream.reader.hasDates()
                ? new LaterDates(sequence, step, scale, !continuous && given == null)
                : null;
        int ahead = 0;
        for (Forecast forecast : sequence.filter().forecast(steps, step)) {
          if (stream.reader.idColumn() != null) {
            table.text(sequence.id);
          }
          if (dates == null) {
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

  private static double usualStep(double typical, boolean continuous) {
    if (Double.isNaN(typical) && continuous) {
      throw new UsageException(
          "the data have only one time, so the length of a step is not known; give --interval");
    }
    return Double.isNaN(typical) ? 1 : typical;
  }
}
