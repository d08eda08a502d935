package org.wonham.io;

import java.util.List;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.sensor.ReadingColumn;
import org.wonham.simulate.Simulation;

/** The table of {@code simulate}: {@code time}, {@code y} (or {@code y1}…) and {@code state}. */
public final class SimulationTable extends ResultTable {
  private final List<ReadingColumn> readings;
  private final List<String> covariates;

  private SimulationTable(Model model, Recording schedule) {
    super(model.chain(), "time");
    readings = model.sensor().readingColumns();
    covariates = schedule.columnNames().stream().filter(name -> !name.equals("time")).toList();
    covariates.forEach(
        name -> add(name, schedule.labels(name).isEmpty() ? Double.class : String.class));
    for (int k = 0; k < readings.size(); k++) {
      ReadingColumn column = readings.get(k);
      String name =
          !column.name().isEmpty()
              ? column.name()
              : k < schedule.readingNames().size()
                  ? schedule.readingNames().get(k)
                  : readings.size() == 1 ? "y" : "y" + (k + 1);
      add(
          name,
          column.symbols().isEmpty()
                  && column.codes().values().stream().allMatch(SimulationTable::isNumber)
              ? Double.class
              : String.class);
    }
    add(columns().contains("state") ? "true_state" : "state", String.class);
  }

  /** A code that is a word stands for a vast number. */
  private static boolean isNumber(double reading) {
    return reading > -1e300;
  }

  /**
   * {@return the table of a model's simulations}
   *
   * @param model the model
   */
  public static SimulationTable of(Model model) {
    return of(model, Recording.of(0));
  }

  /**
   * {@return the table of a model's simulations on a schedule, whose columns come before the
   * readings}
   *
   * @param model the model
   * @param schedule as {@link org.wonham.simulate.Simulator#next(Recording)} takes it
   */
  public static SimulationTable of(Model model, Recording schedule) {
    return new SimulationTable(model, schedule);
  }

  /**
   * {@return a simulation's rows}
   *
   * @param simulation rows drawn from the model
   */
  public Rows rows(Simulation simulation) {
    Recording recording = simulation.recording();
    int[] states = simulation.states();
    return new Rows() {
      @Override
      public int count() {
        return recording.rows();
      }

      @Override
      public void write(int row, Cells cells) {
        for (String name : covariates) {
          double value = recording.column(name, row);
          if (recording.labels(name).isEmpty()) {
            cells.number(value);
          } else {
            cells.text(Double.isNaN(value) ? "" : recording.labels(name).get((int) value));
          }
        }
        for (int column = 0; column < recording.width(); column++) {
          double reading = recording.reading(row, column);
          if (type(1 + covariates.size() + column) == Double.class) {
            cells.number(reading);
          } else {
            cells.text(
                readings.get(column).text(reading).orElseGet(() -> Double.toString(reading)));
          }
        }
        cells.text(stateName(states[row]));
      }
    };
  }
}
