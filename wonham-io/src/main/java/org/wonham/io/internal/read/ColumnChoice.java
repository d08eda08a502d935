package org.wonham.io.internal.read;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.wonham.io.internal.table.CellKinds.Kind;
import org.wonham.io.internal.table.InputTable;
import org.wonham.io.internal.table.NamedColumn;
import org.wonham.io.internal.table.Settings;
import org.wonham.io.internal.text.ColumnName;
import org.wonham.io.internal.text.Text;
import org.wonham.sensor.Support;

/** Gives columns their roles, from the options, their names and their first rows. */
final class ColumnChoice {
  private static final List<String> DYES = List.of("donor", "acceptor");

  private final InputTable table;
  private final Settings settings;
  private final ColumnRoles columns;
  private final FirstRows sample;
  private final FreeColumns spare;
  private final TimeChoice time;

  private ColumnChoice(InputTable table, Settings settings) throws IOException {
    this.table = table;
    this.settings = settings;
    this.columns = new ColumnRoles(table.names);
    this.sample = new FirstRows(table, columns, settings);
    this.spare = new FreeColumns(table, settings, columns, sample);
    this.time = new TimeChoice(table, settings, columns, sample, spare);
  }

  static ColumnRoles make(InputTable table, Settings settings) throws IOException {
    ColumnChoice choice = new ColumnChoice(table, settings);
    if (table.layout == InputTable.Layout.SWEEPS) {
      choice.takeSweeps();
      choice.findNamed();
    } else {
      choice.choose();
    }
    int found = choice.columns.fret ? 1 : choice.columns.values.size();
    if (!settings.noReadings
        && settings.width > 0
        && found != settings.width
        && !(found == 0 && choice.readsEvents())) {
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
    if (!settings.fret.isEmpty()) {
      throw table.source.error("holds sweeps, and no donor and acceptor; leave out --fret");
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
    if (!settings.fret.isEmpty() && !settings.noReadings) {
      takeDyes();
    }
    for (String value : settings.noReadings ? List.<String>of() : settings.values) {
      addValues(value, "--value");
    }
    for (int k = 0;
        k < settings.readings.size()
            && settings.values.isEmpty()
            && !columns.fret
            && !settings.noReadings
            && !settings.readings.get(k).name().isEmpty();
        k++) {
      columns.values.add(require(settings.readings.get(k).name(), "the sensor"));
    }
    if (settings.channel != null && columns.values.isEmpty()) {
      addValues(settings.channel, "--channel");
    }
    findNamed();
    time.choose();
    if (readsEvents() && columns.values.isEmpty() && columns.time < 0 && spare.list().size() == 1) {
      columns.time = spare.list().get(0);
    }
    boolean onlyTimes = readsEvents() && (!settings.isCategorical() || spare.list().isEmpty());
    if (columns.values.isEmpty() && !settings.noReadings && !onlyTimes) {
      chooseValues();
      time.noteIfTime(columns.values.get(0));
      while (columns.end > columns.needed() && spare.isVacant(columns.end - 1)) {
        columns.end--;
      }
    }
    time.noteIfPassedOver();
  }

  private void takeDyes() {
    if (!settings.values.isEmpty() || settings.channel != null) {
      throw table.source.error("--fret picks the readings; leave out --value and --channel");
    }
    if (settings.width > 1 || settings.isCategorical()) {
      throw table.source.error("--fret gives one number a row, which this sensor does not read");
    }
    settings.fret.forEach(dye -> columns.values.add(find(dye, "--fret")));
    columns.fret = true;
  }

  /** Whether the rows are events, whose colours are ignored or need not be there. */
  private boolean readsEvents() {
    return !settings.readings.isEmpty() && settings.readings.get(0).support() == Support.EVENT;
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
      List<Integer> others = spare.list();
      others.removeIf(
          column ->
              ColumnName.timeRank(table.names.get(column)) > 0
                  || sample.kindOf(column) != Kind.NUMBER
                  || (!settings.isCategorical() && spare.key(column).startsWith("state")));
      columns.values.addAll(
          aliases.size() == settings.width
              ? aliases
              : others.isEmpty() && lagged.size() == settings.width ? lagged : List.of());
      if (columns.values.isEmpty()
          && lagged.size() == 1
          && others.size() == 1
          && !spare.key(others.get(0)).equals("y")) {
        table.source.note(
            0,
            columns.describe(lagged.get(0))
                + " is taken for a covariate; if it is the reading, give --value");
      }
    }
  }

  private int require(String name, String needer) {
    List<Integer> found = named(name);
    if (found.size() != 1) {
      throw spare.listing(
          (found.isEmpty() ? "has no column " : "has several columns named ")
              + Text.quote(name)
              + ", which "
              + needer
              + " needs");
    }
    return found.get(0);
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
      throw spare.listing(
          (found.isEmpty() ? "has no column " : "has several columns named ")
              + Text.quote(wanted)
              + "; give "
              + option
              + " a name or a number from 1");
    }
    if (columns.isUsed(found.get(0))) {
      throw spare.listing(
          columns.describe(found.get(0)) + " is picked twice; give " + option + " another");
    }
    return found.get(0);
  }

  private void chooseValues() {
    List<Integer> free = spare.list();
    if (settings.timeless && free.size() > 1) {
      // A time that is not used is still no reading.
      free.removeIf(
          column ->
              ColumnName.timeRank(table.names.get(column)) == ColumnName.SURELY_TIME
                  || sample.kindOf(column) == Kind.DATE);
    }
    if (free.isEmpty()) {
      throw spare.listing(
          "has no column of readings; add one"
              + (table.delimiter == 0 ? "" : ", or check --delimiter"));
    }
    // What simulate writes: y, or y1, y2, ..., beside the true state.
    List<Integer> simulated = new ArrayList<>();
    boolean hasState = false;
    boolean hasOtherNumbers = false;
    for (int column : free) {
      String key = spare.key(column);
      if (key.equals("y") || (key.startsWith("y") && Text.wholeNumber(key.substring(1)) >= 0)) {
        simulated.add(column);
      } else {
        hasState |= key.startsWith("state");
        hasOtherNumbers |= sample.kindOf(column) == Kind.NUMBER;
      }
    }
    List<String> keys = new ArrayList<>(); // A stream would slow the start of every command.
    for (int column : free) {
      keys.add(spare.key(column));
    }
    if (settings.width == 1
        && !settings.isCategorical()
        && keys.size() == 2
        && keys.containsAll(DYES)) {
      DYES.forEach(dye -> columns.values.add(free.get(keys.indexOf(dye))));
      columns.fret = true;
    } else if (!simulated.isEmpty() && (hasState || !hasOtherNumbers) && fitsSensor(simulated)) {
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
      throw spare.listing(
          (settings.width == 1
                  ? "cannot tell which column holds the readings"
                  : "cannot tell which " + settings.width + " columns hold the readings")
              + time.doubt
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
}
