package org.wonham.io.internal.read;

import java.util.ArrayList;
import java.util.List;
import org.wonham.io.internal.table.CellKinds.Kind;
import org.wonham.io.internal.table.InputTable;
import org.wonham.io.internal.table.Row;
import org.wonham.io.internal.table.Settings;
import org.wonham.io.internal.text.ColumnName;
import org.wonham.io.internal.text.DateParser;

/** Finds the column of times where no option picks it, and notes the doubtful cases. */
final class TimeChoice {
  private final InputTable table;
  private final Settings settings;
  private final ColumnRoles columns;
  private final FirstRows sample;
  private final FreeColumns spare;

  /** Why the first column is not the time, for a message; empty if it was not considered. */
  String doubt = "";

  /** A column with a name like a time's, whose rows do not rise. */
  private int passedOver = -1;

  TimeChoice(
      InputTable table,
      Settings settings,
      ColumnRoles columns,
      FirstRows sample,
      FreeColumns spare) {
    this.table = table;
    this.settings = settings;
    this.columns = columns;
    this.sample = sample;
    this.spare = spare;
  }

  void choose() {
    if (columns.time < 0 && !settings.timeless) {
      columns.time = timeByName();
    }
    if (columns.time < 0 && !settings.timeless) {
      columns.time = timeAmongNamed();
    }
    if (columns.time < 0 && !settings.timeless) {
      columns.time = timeByContent();
    }
    joinDateAndClock();
  }

  private int timeByName() {
    List<Integer> free = spare.list();
    List<Integer> best = new ArrayList<>();
    int bestRank = 1;
    for (int column : free) {
      int rank = ColumnName.timeRank(table.names.get(column));
      // T may be a temperature, and "hours" a reading: a lesser name needs more to go on.
      if (rank > 0 && rank < ColumnName.SURELY_TIME) {
        if (free.size() == 1 && spare.lacksReadings()) {
          rank = 0;
        } else if (sample.firstFall(column) != 0
            && !(needsTime(free) && sample.isSteady(column))
            && !sample.holdsDays(column)) {
          rank = column == free.get(0) ? 1 : 0;
          passedOver = rank == 0 && sample.firstFall(column) > 0 ? column : passedOver;
        }
      }
      if (rank >= bestRank) {
        best = rank > bestRank ? new ArrayList<>() : best;
        best.add(column);
        bestRank = rank;
      }
    }
    if (best.size() == 2 && best.get(1) == best.get(0) + 1 && isClockOf(best.get(0))) {
      return best.get(0);
    }
    if (best.size() > 1) {
      throw spare.listing("has several columns named like a time; pick one with --time");
    }
    return best.isEmpty() ? -1 : best.get(0);
  }

  /**
   * A covariate such as an hour or an age is the time only if its name and its rows both say so.
   */
  private int timeAmongNamed() {
    for (int column : columns.named) {
      int rank =
          column < 0 || columns.values.contains(column) || column == columns.id
              ? -1
              : ColumnName.timeRank(table.names.get(column));
      if (rank == ColumnName.SURELY_TIME
          || (rank >= 0 && sample.kindOf(column) == Kind.DATE)
          || (rank > 0 && sample.holdsDays(column))
          || (rank > 0 && sample.risesStrictly(column))) {
        return column;
      }
    }
    return -1;
  }

  private int timeByContent() {
    List<Integer> free = spare.list();
    if (free.isEmpty() || (free.size() == 1 && spare.lacksReadings())) {
      return -1;
    }
    for (int column : free) {
      if (sample.kindOf(column) == Kind.DATE) {
        return column;
      }
    }
    if (settings.noReadings) {
      return -1;
    }
    int first = free.get(0);
    boolean leads =
        columns.values.isEmpty()
            ? (settings.width == 0 ? free.size() > 2 : free.size() == settings.width + 1)
            : first < columns.values.get(0);
    if (!leads || sample.kindOf(first) != Kind.NUMBER) {
      return -1;
    }
    long fall = sample.firstFall(first);
    if (fall != 0 && !(needsTime(free) && sample.countsDown(first)) && !sample.holdsDays(first)) {
      doubt =
          " ("
              + columns.describe(first)
              + " is not the time, since it "
              + (fall > 0
                  ? "falls at " + table.source.place(fall)
                  : "does not rise in the first " + sample.rows.size() + " rows")
              + (table.delimiter == ',' && !table.isNamed() && free.size() == 2
                  ? "; if the commas are decimal marks, give --decimal ,)"
                  : ")");
      return -1;
    }
    if (!Double.isNaN(settings.step) && sample.counts(first)) {
      // Frame numbers beside a given step are a row index.
      free.remove(0);
      if (columns.values.isEmpty()) {
        columns.values.addAll(free);
      }
      return -1;
    }
    return first;
  }

  /** Whether one column is left over unless it is the time, which vouches for one that falls. */
  private boolean needsTime(List<Integer> free) {
    return spare.lacksReadings() && settings.width > 0 && free.size() == settings.width + 1;
  }

  private void joinDateAndClock() {
    if (columns.time >= 0 && isClockOf(columns.time) && !columns.isUsed(columns.time + 1)) {
      columns.clock = columns.time + 1;
    } else if (columns.time > 0
        && isClockOf(columns.time - 1)
        && !columns.isUsed(columns.time - 1)) {
      columns.clock = columns.time--;
    }
  }

  /** Whether this column holds days, and the next their times of day. */
  private boolean isClockOf(int column) {
    if (sample.rows.isEmpty()
        || (sample.kindOf(column) != Kind.DATE && !sample.holdsDays(column))
        || column + 1 >= table.names.size()) {
      return false;
    }
    Row row = sample.rows.get(0);
    int next = column + 1;
    // A duration in days is no time of day.
    return row.text(column).indexOf(':') < 0
        && row.text(next).indexOf(':') > 0
        && !row.text(next).contains("day")
        && !row.isBinary(next)
        && new DateParser().parse(row.bytes, row.start(next), row.end(next), settings.dateOrder)
            == DateParser.Found.CLOCK;
  }

  /** A table whose readings were left out, or cut off by a wrong delimiter, still has its times. */
  void noteIfTime(int column) {
    if (columns.time >= 0 || settings.timeless || columns.values.size() > 1) {
      return;
    }
    String key = spare.key(column);
    boolean timely =
        key.equals("index")
            || key.startsWith("frame")
            || ColumnName.timeRank(table.names.get(column)) > 0;
    if (key.equals("year") || (timely && sample.rows.size() > 1 && sample.isSteady(column))) {
      table.source.note(
          0,
          columns.describe(column)
              + " looks like a time, but was read as the readings, since no other column holds any;"
              + " if that is right, give --value");
    }
  }

  void noteIfPassedOver() {
    if (columns.time < 0 && passedOver >= 0 && !columns.isUsed(passedOver)) {
      table.source.note(
          0,
          columns.describe(passedOver)
              + " does not rise, so rows were counted; if it is the time, give --time");
    }
  }
}
