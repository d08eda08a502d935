package org.wonham.io;

import java.util.List;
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

  private PathTable(Chain chain, boolean byDwell) {
    super(chain, byDwell ? "start" : "time");
    this.values = chain.values();
    this.byDwell = byDwell;
    if (byDwell) {
      add("duration", Double.class);
    }
    add("state", String.class);
    add("value", Double.class);
    if (byDwell) {
      add("rows", Long.class);
      add("censored", Boolean.class);
    }
  }

  /**
   * {@return a table of paths}
   *
   * @param chain the model's chain
   * @param byDwell whether a row is a stay in one state, and not a row of the data
   */
  public static PathTable of(Chain chain, boolean byDwell) {
    return new PathTable(chain, byDwell);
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
          PathTable.this.write(path.state(row), cells);
        }
      }
    };
  }

  /**
   * Writes a row of a table by row, after its time.
   *
   * @param state the row's state, from 0
   * @param cells where it goes
   */
  public void write(int state, Cells cells) {
    if (byDwell) {
      throw new IllegalStateException("a table of dwells needs a whole path");
    }
    cells.text(stateName(state)).number(values[state]);
  }
}
