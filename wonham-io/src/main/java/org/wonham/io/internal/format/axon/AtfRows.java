package org.wonham.io.internal.format.axon;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.wonham.io.internal.table.DelimitedRows;
import org.wonham.io.internal.table.Input;
import org.wonham.io.internal.table.InputName;
import org.wonham.io.internal.table.InputTable;
import org.wonham.io.internal.table.Limits;
import org.wonham.io.internal.table.Row;
import org.wonham.io.internal.table.RowSource;
import org.wonham.io.internal.table.Settings;
import org.wonham.io.internal.text.Text;

/**
 * The samples of an Axon Text File, sweep after sweep. The file has a time column and then a column
 * for each channel of each sweep, so the first sweep streams while the others are put by.
 */
public final class AtfRows implements RowSource {
  private final DelimitedRows lines;
  private final InputName source;
  private final int[] channels;
  private final int perSweep;
  private final int sweeps;
  private final List<Row> putBy = new ArrayList<>();
  private final Row row = new Row();
  private long footprint;
  private int sweep;
  private int index;

  private AtfRows(DelimitedRows lines, InputName source, int[] channels, int perSweep, int sweeps) {
    this.lines = lines;
    this.source = source;
    this.channels = channels;
    this.perSweep = perSweep;
    this.sweeps = sweeps;
  }

  public static InputTable table(Input text, Settings settings) throws IOException {
    InputName source = text.source();
    DelimitedRows lines = new DelimitedRows(text);
    char delimiter = text.startsWith("ATF,") ? ',' : '\t';
    lines.setDelimiter(delimiter);
    header(lines, source);
    String counts = String.join(" ", header(lines, source));
    int records = Text.wholeNumber(counts.split("\\s", 2)[0]);
    if (records < 0) {
      throw source.error(2, "should count the header's records and the columns; export it again");
    }
    List<String> signals = List.of();
    for (int i = 0; i < records; i++) {
      List<String> record = header(lines, source);
      if (record.size() > 1 && record.get(0).equals("Signals=")) {
        signals = record.subList(1, record.size());
      }
    }
    List<String> titles = header(lines, source);
    if (titles.size() < 2) {
      throw source.error("has no column of readings below its header; export it again");
    }
    List<String> names = channelNames(titles.subList(1, titles.size()), signals);
    Channels channels = new Channels(names, settings, source);
    int sweeps = (titles.size() - 1) / names.size();
    AtfRows rows = new AtfRows(lines, source, channels.chosen, names.size(), sweeps);
    InputTable table = channels.table(rows, titles.get(0), sweeps);
    table.delimiter = delimiter;
    return table;
  }

  private static List<String> header(DelimitedRows lines, InputName source) throws IOException {
    Row row = lines.next(true);
    if (row == null) {
      throw source.error("ends inside its ATF header; export it again");
    }
    return row.texts();
  }

  /** The channels of one sweep: the signals up to where they repeat, with the titles' units. */
  private static List<String> channelNames(List<String> titles, List<String> signals) {
    boolean signalled = signals.size() == titles.size();
    List<String> names = new ArrayList<>();
    for (int i = 0; i < titles.size(); i++) {
      String title = titles.get(i);
      int bracket = title.lastIndexOf('(');
      String unit = bracket >= 0 && title.endsWith(")") ? title.substring(bracket) : "";
      String signal = signalled ? signals.get(i) : title.startsWith("Trace #") ? "Trace" : null;
      names.add(signal == null ? title : (signal + " " + unit).trim());
    }
    int period = names.subList(1, names.size()).indexOf(names.get(0)) + 1;
    boolean repeats = period > 0 && names.size() % period == 0;
    for (int i = period; repeats && i < names.size(); i++) {
      repeats = names.get(i).equals(names.get(i - period));
    }
    return repeats ? names.subList(0, period) : names;
  }

  @Override
  public @Nullable Row next(boolean wait) throws IOException {
    if (sweep == 0) {
      Row line = lines.next(true);
      if (line != null) {
        return first(line);
      }
      sweep = 1;
    }
    for (; sweep < sweeps; sweep++, index = 0) {
      if (index < putBy.size()) {
        Row kept = putBy.get(index++);
        start(kept);
        for (int i = 0; i < channels.length; i++) {
          row.add(kept, 1 + (sweep - 1) * channels.length + i);
        }
        return row;
      }
    }
    return null;
  }

  private Row first(Row line) {
    if (line.count < 1 + sweeps * perSweep || line.filled() > 1 + sweeps * perSweep) {
      throw source.error(
          line.line,
          "has "
              + line.count
              + " cells under "
              + (1 + sweeps * perSweep)
              + " titles; export it again");
    }
    if (sweeps > 1) {
      Row kept = new Row();
      kept.line = line.line;
      kept.add(line, 0);
      for (int later = 1; later < sweeps; later++) {
        addChannels(kept, line, later);
      }
      putBy.add(kept);
      footprint += kept.footprint();
      if (!Limits.fitsHeap((double) footprint)) {
        throw source.error(
            "its sweeps do not fit in memory; allow more (JAVA_OPTS=-Xmx8g), or give the ABF file");
      }
    }
    start(line);
    addChannels(row, line, 0);
    return row;
  }

  private void addChannels(Row target, Row line, int ofSweep) {
    for (int channel : channels) {
      target.add(line, 1 + ofSweep * perSweep + channel);
    }
  }

  private void start(Row line) {
    row.clear();
    row.line = line.line;
    row.addInteger(sweep + 1L);
    row.add(line, 0);
  }

  @Override
  public void close() throws IOException {
    lines.close();
  }
}
