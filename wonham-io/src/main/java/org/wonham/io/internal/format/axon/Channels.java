package org.wonham.io.internal.format.axon;

import java.util.ArrayList;
import java.util.List;
import org.wonham.io.internal.table.InputName;
import org.wonham.io.internal.table.InputTable;
import org.wonham.io.internal.table.Lookahead;
import org.wonham.io.internal.table.RowSource;
import org.wonham.io.internal.table.Settings;
import org.wonham.io.internal.text.ColumnName;
import org.wonham.io.internal.text.Text;

/** The channels of an acquisition that are to be read. */
final class Channels {
  /** Their places among the file's channels, from 0. */
  final int[] chosen;

  private final List<String> names;
  private final InputName source;

  Channels(List<String> names, Settings settings, InputName source) {
    this.names = names;
    this.source = source;
    List<String> wanted = settings.channel == null ? settings.values : List.of(settings.channel);
    if (!wanted.isEmpty()) {
      chosen = wanted.stream().mapToInt(this::find).toArray();
      return;
    }
    chosen = new int[settings.width == 0 ? names.size() : Math.min(settings.width, names.size())];
    for (int i = 0; i < chosen.length; i++) {
      chosen[i] = i;
    }
    if (chosen.length < names.size()) {
      source.note(
          0,
          "of its channels "
              + Text.list(names, true)
              + ", read "
              + (chosen.length == 1 ? "the first" : "the first " + chosen.length)
              + "; pick with --channel");
    }
  }

  private int find(String wanted) {
    int number = Text.wholeNumber(wanted.trim());
    List<Integer> found =
        number >= 1 && number <= names.size()
            ? List.of(number - 1)
            : ColumnName.find(names, wanted);
    if (found.size() != 1) {
      throw source.error(
          "has no single channel "
              + Text.quote(wanted)
              + "; give --channel a name or a number from 1. Its channels are "
              + Text.list(names, true));
    }
    return found.get(0);
  }

  /** A channel's name with its unit. */
  static String name(String signal, String unit) {
    return unit.isEmpty() ? signal : signal + " (" + unit + ")";
  }

  /** The table of rows that hold a sweep, a time and these channels. */
  InputTable table(RowSource rows, String time, int sweeps) {
    List<String> columns = new ArrayList<>(List.of("sweep", time));
    for (int channel : chosen) {
      columns.add(names.get(channel));
    }
    InputTable table =
        new InputTable(source, new Lookahead(rows), InputTable.Layout.SWEEPS, columns);
    table.manySweeps = sweeps > 1;
    return table;
  }
}
