package org.wonham.io;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.wonham.chain.Chain;

/**
 * The columns of a table of results, as every front end gives them. The first is a time, which the
 * caller writes in its data's own terms. Immutable.
 */
public abstract sealed class ResultTable permits BeliefTable, PathTable, SimulationTable {
  /** Takes the cells of a row, from left to right. */
  public interface Cells {
    /**
     * {@return these cells}
     *
     * @param value the next cell
     */
    Cells number(double value);

    /**
     * {@return these cells}
     *
     * @param value the next cell
     */
    Cells integer(long value);

    /**
     * {@return these cells}
     *
     * @param value the next cell
     */
    Cells text(String value);

    /**
     * {@return these cells}
     *
     * @param value the next cell
     */
    Cells flag(boolean value);
  }

  /** Rows of results about one sequence. */
  public interface Rows {
    /** {@return the number of rows} */
    int count();

    /**
     * {@return the row of the data whose time a row of results has}
     *
     * @param row a row of results
     */
    default int dataRow(int row) {
      return row;
    }

    /**
     * Writes a row's cells after its time.
     *
     * @param row a row of results
     * @param cells where they go
     */
    void write(int row, Cells cells);
  }

  /** The states' names are made once, unless there are more than this. */
  private static final int MOST_NAMES_KEPT = 1 << 12;

  static final String BASELINE_COLUMN = "baseline";

  final Chain chain;
  private final String[] stateNames;
  private final List<String> columns = new ArrayList<>();
  private final List<Class<?>> types = new ArrayList<>();

  ResultTable(Chain chain, String timeColumn) {
    this.chain = chain;
    stateNames = new String[Math.min(chain.states(), MOST_NAMES_KEPT)];
    Arrays.setAll(stateNames, chain::stateName);
    add(timeColumn, Object.class);
  }

  /**
   * {@return the names of any table's columns, after one for the sequences' ids}
   *
   * @param idColumn its name, which gains {@code _id} if it is taken; null if there are no ids
   * @param columns the other names
   */
  public static List<String> header(@Nullable String idColumn, List<String> columns) {
    List<String> all = new ArrayList<>(columns);
    if (idColumn != null) {
      all.add(0, columns.contains(idColumn) ? idColumn + "_id" : idColumn);
    }
    return all;
  }

  /** {@return the columns' names} */
  public final List<String> columns() {
    return List.copyOf(columns);
  }

  /**
   * {@return {@code Double}, {@code Long}, {@code String} or {@code Boolean}; for the time, {@code
   * Object}}
   *
   * @param column a column's number from 0
   */
  public final Class<?> type(int column) {
    return types.get(column);
  }

  final void add(String column, Class<?> type) {
    columns.add(column);
    types.add(type);
  }

  final String stateName(int state) {
    return state < stateNames.length ? stateNames[state] : chain.stateName(state);
  }
}
