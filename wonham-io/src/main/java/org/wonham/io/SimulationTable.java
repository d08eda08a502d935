package org.wonham.io;

import java.util.List;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.simulate.Simulation;

/** The table of {@code simulate}: {@code time}, {@code y} (or {@code y1}…) and {@code state}. */
public final class SimulationTable extends ResultTable {
  private final List<String> symbols;

  private SimulationTable(Model model) {
    super(model.chain(), "time");
    symbols = model.sensor().symbols();
    int width = model.sensor().width();
    for (int column = 1; column <= width; column++) {
      add(width == 1 ? "y" : "y" + column, symbols.isEmpty() ? Double.class : String.class);
    }
    add("state", String.class);
  }

  /**
   * {@return the table of a model's simulations}
   *
   * @param model the model
   */
  public static SimulationTable of(Model model) {
    return new SimulationTable(model);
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
        for (int column = 0; column < recording.width(); column++) {
          if (symbols.isEmpty()) {
            cells.number(recording.reading(row, column));
          } else {
            cells.text(symbols.get((int) recording.reading(row)));
          }
        }
        cells.text(stateName(states[row]));
      }
    };
  }
}
