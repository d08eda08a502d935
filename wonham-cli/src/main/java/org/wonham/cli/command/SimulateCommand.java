package org.wonham.cli.command;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.wonham.Model;
import org.wonham.cli.option.OutputOptions;
import org.wonham.cli.terminal.UsageException;
import org.wonham.io.ResultTable;
import org.wonham.io.SimulationTable;
import org.wonham.io.TableWriter;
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
          + " jumps fall at their true times, between the rows."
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
      required = true,
      order = 1,
      paramLabel = "N",
      description = "The number of rows.")
  long steps;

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

  @Mixin OutputOptions output = new OutputOptions();

  @Override
  public void run() {
    checkOptions();
    Model model = readModel(modelFile).model();
    if (rate != null && !model.chain().isContinuous()) {
      throw new UsageException(
          "--poisson needs a model with rates, and " + modelFile + " has transitions; use --dt");
    }
    // Times and cumulative readings are used by their differences, which rounding would spoil.
    if (output.digits == null && model.sensor().reads().orElse(null) == Reads.CUMULATIVE) {
      output.digits = OutputOptions.ALL_DIGITS;
    }
    SimulationTable columns = SimulationTable.of(model);
    try (TableWriter table =
        output.open(terminal(), sequences == null ? null : "id", columns.columns())) {
      for (int sequence = 0; sequence < (sequences == null ? 1 : sequences); sequence++) {
        Simulator simulator = Simulator.of(model, Seeds.of(seed, sequence));
        simulator =
            rate != null
                ? simulator.atPoissonTimes(rate)
                : simulator.every(step == null ? 1 : step);
        for (long left = steps; left > 0; left -= BLOCK) {
          print(simulator.next((int) Math.min(left, BLOCK)), columns, sequence, table);
        }
      }
      table.commit();
    }
  }

  private void checkOptions() {
    UsageException.requireAtLeast("--steps", steps, 1);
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

  private void print(
      Simulation simulation, SimulationTable columns, int sequence, TableWriter table) {
    ResultTable.Rows rows = columns.rows(simulation);
    int timeDigits = rate == null ? GRID_DIGITS : OutputOptions.ALL_DIGITS;
    for (int row = 0; row < rows.count(); row++) {
      if (sequences != null) {
        table.integer(sequence + 1L);
      }
      rows.write(row, table.number(simulation.recording().time(row), timeDigits));
      table.endRow();
    }
  }
}
