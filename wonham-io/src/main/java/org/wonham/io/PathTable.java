package org.wonham.io;

import java.util.List;
import org.wonham.Model;
import org.wonham.chain.Chain;
import org.wonham.inference.Dwell;
import org.wonham.inference.StatePath;

/**
 * The tables of {@code decode}. By row they have {@code time}, {@code state} and {@code value}; by
 * dwell, {@code start}, {@code duration}, {@code state}, {@code value}, {@code rows} and {@code
 * censored}.
 */
public final class PathTable extends ResultTable {
  private final double[] values;
  private final boolean byDwell;

  private final boolean hasBaseline;

  private PathTable(Chain chain, boolean byDwell, boolean hasBaseline) {
    super(chain, byDwell ? "start" : "time");
    this.values = chain.values();
    this.byDwell = byDwell;
    this.hasBaseline = hasBaseline;
    if (byDwell) {
      add("duration", Double.class);
    }
    add("state", String.class);
    add("value", Double.class);
    if (byDwell) {
      add("rows", Long.class);
      add("censored", Boolean.class);
    }
    if (hasBaseline) {
      add(BASELINE_COLUMN, Double.class);
    }
  }

  /**
   * {@return a table of paths}
   *
   * @param chain the model's chain
   * @param byDwell whether a row is a stay in one state, and not a row of the data
   */
  public static PathTable of(Chain chain, boolean byDwell) {
    return new PathTable(chain, byDwell, false);
  }

  /**
   * {@return a table of a model's paths; by row, it ends in {@code baseline} if the model has one}
   *
   * @param model the model
   * @param byDwell whether a row is a stay in one state, and not a row of the data
   */
  public static PathTable of(Model model, boolean byDwell) {
    return new PathTable(model.chain(), byDwell, !byDwell && !model.baseline().isNone());
  }

  /**
   * {@return a path's rows}
   *
   * @param path a path through one sequence
   */
  public Rows rows(StatePath path) {
    List<Dwell> dwells = byDwell ? path.dwells() : List.of();
    return new Rows() {
      @Override
      public int count() {
        return byDwell ? dwells.size() : path.rows();
      }

      @Override
      public int dataRow(int row) {
        return byDwell ? dwells.get(row).firstRow() : row;
      }

      @Override
      public void write(int row, Cells cells) {
        if (byDwell) {
          Dwell dwell = dwells.get(row);
          cells.number(dwell.duration()).text(stateName(dwell.state()));
          cells.number(values[dwell.state()]).integer(dwell.rows()).flag(dwell.censored());
        } else {
          PathTable.this.write(path.state(row), path.baseline(row), cells);
        }
      }
    };
  }

  /**
   * Writes a row of a table by row, after its time.
   *
   * @param state the row's state, from 0
   * @param baseline the row's, which is written if the table has one
   * @param cells where it goes
   */
  public void write(int state, double baseline, Cells cells) {
    if (byDwell) {
      throw new IllegalStateException("a table of dwells needs a whole path");
    }
    cells.text(stateName(state)).number(values[state]);
    if (hasBaseline) {
      cells.number(baseline);
    }
  }
}
