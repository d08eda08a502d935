package org.wonham.io.internal.read;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.wonham.io.InvalidFileException;
import org.wonham.io.internal.table.CellKinds.Kind;
import org.wonham.io.internal.table.InputTable;
import org.wonham.io.internal.table.NamedColumn;
import org.wonham.io.internal.table.Row;
import org.wonham.io.internal.table.Settings;
import org.wonham.io.internal.text.ColumnName;
import org.wonham.io.internal.text.DateParser;
import org.wonham.io.internal.text.Text;

/** Gives columns their roles, from the options, their names and their first rows. */
final class ColumnChoice {

  private final InputTable table;
  private final Settings settings;
  private final ColumnRoles columns;
  private final FirstRows sample;
  private String doubt = "";

  /** A column with a name like a time's, whose rows do not rise. */
  private int passedOver = -1;

  private ColumnChoice(InputTable table, Settings settings) throws IOException {
    this.table = table;
    this.settings = settings;
    this.columns = new ColumnRoles(table.names);
    this.sample = new FirstRows(table, columns, settings);
  }

  static ColumnRoles make(InputTable table, Settings settings) throws IOException {
    ColumnChoice choice = new ColumnChoice(table, settings);
    if (table.layout == InputTable.Layout.SWEEPS) {
      choice.takeSweeps();
      choice.findNamed();
    } else {
      choice.choose();
    }
    int found = choice.columns.values.size();
    if (!settings.noReadings && settings.width > 0 && found != settings.width) {
      throw table.source.error(
          "the sensor reads "
              + settings.width
              + (settings.width == 1 ? " column" : " columns")
              + " but --value picks "
              + found
              + "; pick as many as it reads");
    }
    for (int column : choice.columns.values) {
      if (choice.sample.holdsWords(column)) {
        choice.columns.wordy.add(column);
      }
    }
    return choice.columns;
  }

  private void takeSweeps() {
    if (settings.time != null || settings.id != null || settings.sigma != null) {
      throw table.source.error(
          "holds its own times and sweeps; leave out --time, --id and --sigma, and use --channel");
    }
    if (settings.timeless) {
      throw table.source.error("holds its own times; leave out --no-time");
    }
    columns.id = table.manySweeps ? 0 : -1;
    columns.time = 1;
    for (int column = 2; column < table.names.size(); column++) {
      columns.values.add(column);
    }
  }

  private void choose() {
    columns.id = find(settings.id, "--id");
    columns.time = find(settings.time, "--time");
    columns.sigma = find(settings.sigma, "--sigma");
    for (String value : settings.noReadings ? List.<String>of() : settings.values) {
      addValues(value, "--value");
    }
    for (int k = 0;
        k < settings.readings.size()
            && settings.values.isEmpty()
            && !settings.noReadings
            && !settings.readings.get(k).name().isEmpty();
        k++) {
      columns.values.add(require(settings.readings.get(k).name(), "the sensor"));
    }
    if (settings.channel != null && columns.values.isEmpty()) {
      addValues(settings.channel, "--channel");
    }
    findNamed();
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
    if (columns.values.isEmpty() && !settings.noReadings) {
      chooseValues();
      noteIfTime(columns.values.get(0));
      while (columns.end > columns.needed() && isVacant(columns.end - 1)) {
        columns.end--;
      }
    }
    if (columns.time < 0 && passedOver >= 0 && !columns.isUsed(passedOver)) {
      table.source.note(
          0,
          columns.describe(passedOver)
              + " does not rise, so rows were counted; if it is the time, give --time");
    }
  }

  /** The name of an array picks all its columns. */
  private void addValues(String wanted, String option) {
    List<Integer> array = table.arrays.get(wanted);
    if (array != null && array.size() != 1) {
      columns.values.addAll(array);
    } else {
      columns.values.add(find(wanted, option));
    }
  }

  private List<Integer> named(String wanted) {
    List<Integer> array = table.arrays.get(wanted);
    return array != null && array.size() == 1 ? array : ColumnName.find(table.names, wanted);
  }

  /** A table whose readings were left out, or cut off by a wrong delimiter, still has its times. */
  private void noteIfTime(int column) {
    if (columns.time >= 0 || settings.timeless || columns.values.size() > 1) {
      return;
    }
    String key = key(column);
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

  /**
   * Finds the columns that the model names. One that it only lags is the reading if no other can
   * be, and the true state that simulate writes cannot.
   */
  private void findNamed() {
    List<Integer> lagged = new ArrayList<>();
    List<Integer> aliases = new ArrayList<>();
    for (NamedColumn wanted : settings.named) {
      boolean optional =
          wanted.isAlias()
              || wanted.name().equals("time")
              || (settings.noReadings && wanted.isLagged());
      boolean skipped =
          (optional && ColumnName.find(table.names, wanted.name()).size() != 1)
              || (settings.noReadings && wanted.isAlias() && wanted.isLagged());
      int column = skipped ? -1 : require(wanted.name(), "the model");
      if (column >= 0 && wanted.isLagged() && !columns.isUsed(column)) {
        (wanted.isAlias() ? aliases : lagged).add(column);
      }
      columns.named.add(column);
    }
    if (columns.values.isEmpty() && !settings.noReadings && !settings.named.isEmpty()) {
      List<Integer> others = free();
      others.removeIf(
          column ->
              ColumnName.timeRank(table.names.get(column)) > 0
                  || sample.kindOf(column) != Kind.NUMBER
                  || (!settings.isCategorical() && key(column).startsWith("state")));
      columns.values.addAll(
          aliases.size() == settings.width
              ? aliases
              : others.isEmpty() && lagged.size() == settings.width ? lagged : List.of());
      if (columns.values.isEmpty()
          && lagged.size() == 1
          && others.size() == 1
          && !key(others.get(0)).equals("y")) {
        table.source.note(
            0,
            columns.describe(lagged.get(0))
                + " is taken for a covariate; if it is the reading, give --value");
      }
    }
  }

  private String key(int column) {
    return ColumnName.key(table.names.get(column), false);
  }

  private int require(String name, String needer) {
    List<Integer> found = named(name);
    if (found.size() != 1) {
      throw listing(
          (found.isEmpty() ? "has no column " : "has several columns named ")
              + Text.quote(name)
              + ", which "
              + needer
              + " needs");
    }
    return found.get(0);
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

  private int find(@Nullable String wanted, String option) {
    if (wanted == null) {
      return -1;
    }
    List<Integer> found = named(wanted);
    int number = Text.wholeNumber(wanted.trim());
    // A number is a position even where columns are named 0, 1, 2, unless there is no such one.
    if (number >= 1 && number <= table.names.size()) {
      found = List.of(number - 1);
    }
    if (found.size() != 1) {
      throw listing(
          (found.isEmpty() ? "has no column " : "has several columns named ")
              + Text.quote(wanted)
              + "; give "
              + option
              + " a name or a number from 1");
    }
    if (columns.isUsed(found.get(0))) {
      throw listing(
          columns.describe(found.get(0)) + " is picked twice; give " + option + " another");
    }
    return found.get(0);
  }

  /** The columns that have no role yet and could have one. */
  private List<Integer> free() {
    List<Integer> free = new ArrayList<>();
    for (int column = 0; column < table.names.size(); column++) {
      if (!columns.isUsed(column) && !isVacant(column) && !isSavedIndex(column)) {
        free.add(column);
      }
    }
    return free;
  }

  private boolean isVacant(int column) {
    boolean vacant = table.names.get(column).isEmpty() && table.names.size() > 1;
    for (int i = 0; vacant && i < sample.rows.size(); i++) {
      vacant = sample.rows.get(i).isEmpty(column);
    }
    return vacant;
  }

  private boolean isSavedIndex(int column) {
    String name = table.names.get(column);
    boolean renamed = name.equals("index") || name.equals("X") || name.equals("level_0");
    if (column == table.names.size() - 1 || !(renamed || ColumnName.isIndex(name))) {
      return false;
    }
    if (renamed) {
      return sample.counts(column) && sample.rows.get(0).text(column).length() == 1;
    }
    boolean wholeNumbers = table.isNamed() && (column == 0 || !name.isEmpty());
    for (int i = 0; wholeNumbers && i < sample.rows.size(); i++) {
      wholeNumbers = Text.wholeNumber(sample.rows.get(i).text(column)) >= 0;
    }
    return wholeNumbers;
  }

  private boolean lacksReadings() {
    return columns.values.isEmpty() && !settings.noReadings;
  }

  /** Whether one column is left over unless it is the time, which vouches for one that falls. */
  private boolean needsTime(List<Integer> free) {
    return lacksReadings() && settings.width > 0 && free.size() == settings.width + 1;
  }

  private int timeByName() {
    List<Integer> free = free();
    List<Integer> best = new ArrayList<>();
    int bestRank = 1;
    for (int column : free) {
      int rank = ColumnName.timeRank(table.names.get(column));
      // T may be a temperature, and "hours" a reading: a lesser name needs more to go on.
      if (rank > 0 && rank < ColumnName.SURELY_TIME) {
        if (free.size() == 1 && lacksReadings()) {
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
      throw listing("has several columns named like a time; pick one with --time");
    }
    return best.isEmpty() ? -1 : best.get(0);
  }

  private int timeByContent() {
    List<Integer> free = free();
    if (free.isEmpty() || (free.size() == 1 && lacksReadings())) {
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

  private void chooseValues() {
    List<Integer> free = free();
    if (settings.timeless && free.size() > 1) {
      // A time that is not used is still no reading.
      free.removeIf(
          column ->
              ColumnName.timeRank(table.names.get(column)) == ColumnName.SURELY_TIME
                  || sample.kindOf(column) == Kind.DATE);
    }
    if (free.isEmpty()) {
      throw listing(
          "has no column of readings; add one"
              + (table.delimiter == 0 ? "" : ", or check --delimiter"));
    }
    // What simulate writes: y, or y1, y2, ..., beside the true state.
    List<Integer> simulated = new ArrayList<>();
    boolean hasState = false;
    boolean hasOtherNumbers = false;
    for (int column : free) {
      String key = key(column);
      if (key.equals("y") || (key.startsWith("y") && Text.wholeNumber(key.substring(1)) >= 0)) {
        simulated.add(column);
      } else {
        hasState |= key.startsWith("state");
        hasOtherNumbers |= sample.kindOf(column) == Kind.NUMBER;
      }
    }
    if (!simulated.isEmpty() && (hasState || !hasOtherNumbers) && fitsSensor(simulated)) {
      columns.values.addAll(simulated);
    } else if (!settings.isCategorical() && !settings.wordsAreSymbols && isBesideWords(free)) {
      for (int column : free) {
        if (!sample.holdsWords(column)) {
          columns.values.add(column);
        } else if (columns.id < 0) {
          table.source.note(
              0,
              columns.describe(column)
                  + " holds words and was left out; if it tells sequences apart, give --id");
        }
      }
    } else if (fitsSensor(free)) {
      columns.values.addAll(free);
    } else {
      throw listing(
          (settings.width == 1
                  ? "cannot tell which column holds the readings"
                  : "cannot tell which " + settings.width + " columns hold the readings")
              + doubt
              + "; pick with --value, and with --time and --id if it has those");
    }
  }

  /** Whether the columns are the sensor's numbers and, beside them, remarks or labels. */
  private boolean isBesideWords(List<Integer> free) {
    List<Integer> numeric = new ArrayList<>();
    for (int column : free) {
      if (!sample.holdsWords(column)) {
        numeric.add(column);
      }
    }
    return !numeric.isEmpty() && numeric.size() < free.size() && fitsSensor(numeric);
  }

  private boolean fitsSensor(List<Integer> values) {
    return settings.width == 0 || values.size() == settings.width;
  }

  private InvalidFileException listing(String problem) {
    if (table.isNamed() || sample.rows.isEmpty()) {
      return table.source.error(problem + ". Its columns are " + Text.list(table.names, true));
    }
    return table.source.error(
        problem
            + ". It has no header; its first row is "
            + Text.list(sample.rows.get(0).texts(), true));
  }
}
