package org.wonham.io.internal.read;

import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.wonham.io.InvalidFileException;
import org.wonham.io.Sequence;
import org.wonham.io.internal.format.TableWalk;
import org.wonham.io.internal.read.TimeAxis.Kind;
import org.wonham.io.internal.table.InputName;
import org.wonham.io.internal.table.InputTable;
import org.wonham.io.internal.table.Settings;
import org.wonham.io.internal.text.ColumnName;
import org.wonham.io.internal.text.Text;

/** Deals the rows of one file after another out to their sequences. */
public final class SequenceReader implements Closeable {
  static final int BLOCK_CELLS = 4096;

  private final TableWalk tables;
  private final Settings settings;

  /** What is known of sequences whose rows may come in any order; null if time must not fall. */
  private final @Nullable Map<String, TimeOrder> orders;

  private final Map<String, SequenceState> tracks = new HashMap<>();
  private final @Nullable String idName;
  private final TableReader firstReader;
  private TableReader reader;
  private String label;
  private boolean ended;
  private boolean patient;
  private boolean ranBackwards;

  // The current row, once it has been read and until a stretch takes it.
  private @Nullable SequenceState pending;
  private double time;

  private @Nullable SequenceState latest;
  private String latestId = "";
  private int capacity = 16;
  private @Nullable InvalidFileException failure;

  SequenceReader(List<String> files, Settings settings, @Nullable Map<String, TimeOrder> orders)
      throws IOException {
    this.settings = settings;
    this.orders = orders;
    tables = new TableWalk(files, settings);
    try {
      reader = TableReader.open(tables.first(), settings, null);
    } catch (IOException | RuntimeException e) {
      tables.close();
      throw e;
    }
    firstReader = reader;
    idName = settings.id == null || settings.idsByFile ? tables.idName() : null;
    label = tables.label();
  }

  /** Whether rows have times of their own, and can be read again if those are out of order. */
  boolean canSort() {
    return firstReader.times != null
        && firstReader.table.layout != InputTable.Layout.SWEEPS
        && !tables.isLive()
        && !settings.skipsBadRows;
  }

  /** Whether the last fault was a time that fell. */
  boolean ranBackwards() {
    return ranBackwards;
  }

  /** Whether any time falls before the end, or the first other fault. Nothing else is read. */
  boolean fallsSomewhere() throws IOException {
    try {
      do {
        reader.skim();
      } while (advance(true) != null);
    } catch (InvalidFileException e) {
      return ranBackwards;
    }
    return false;
  }

  /** Reads all rows, and learns the order of each sequence's times. */
  Map<String, TimeOrder> survey() throws IOException {
    Map<String, TimeOrder> found = new LinkedHashMap<>();
    for (SequenceState track = nextRow(true); track != null; track = nextRow(true)) {
      TimeOrder order = found.get(track.id);
      if (order == null) {
        order = new TimeOrder(track.axis);
        found.put(track.id, order);
      }
      if (time < track.lastTime && order.isRising()) {
        order.firstFall = backwards(track);
        if (settings.time == null && !hasDates() && ColumnName.mayBeMeasured(timeName())) {
          throw order.firstFall.refusal(
              "if "
                  + order.firstFall.guessed()
                  + " is the time, name it with --time to have the rows"
                  + " sorted; if not, give --no-time");
        }
      }
      order.add(time, Objects.requireNonNull(reader.times));
      accept(track);
    }
    return found;
  }

  /** The name of the input being read. */
  public String currentName() {
    return reader.source.name();
  }

  public @Nullable String idColumn() {
    int column = firstReader.columns.id;
    if (idName != null) {
      return idName;
    }
    return column < 0 ? null : nameOr(column, "id");
  }

  public @Nullable String timeColumn() {
    return firstReader.times == null ? null : nameOr(firstReader.columns.time, "time");
  }

  private String nameOr(int column, String fallback) {
    String name = firstReader.columns.names.get(column);
    return name.isEmpty() ? fallback : name;
  }

  public boolean hasDates() {
    return isDated(kindOf(firstReader));
  }

  public List<String> valueColumns() {
    return isFret() ? List.of("efficiency") : firstReader.columns.valueNames();
  }

  /** Whether rows hold a donor's and an acceptor's intensities. */
  public boolean isFret() {
    return firstReader.columns.fret;
  }

  boolean isLive() {
    return tables.isLive();
  }

  public List<String> symbols(int column) {
    SymbolTable own = column < firstReader.symbols.length ? firstReader.symbols[column] : null;
    return own == null ? List.of() : own.names();
  }

  /** The next rows of one sequence. Good rows are handed on before a faulty one is reported. */
  @Nullable SequenceRows nextBlock() throws IOException {
    if (failure != null) {
      throw failure;
    }
    SequenceState track;
    try {
      track = pending != null ? pending : advance(true);
    } catch (InvalidFileException e) {
      failure = e;
      throw e;
    }
    if (track == null) {
      return null;
    }
    SequenceRows block = new SequenceRows(track, reader, capacity);
    int most = Math.max(1, BLOCK_CELLS / reader.readings.length);
    try {
      do {
        block.add(reader, time);
        pending = null;
      } while (block.rows() < most && (pending = advance(false)) == track);
    } catch (InvalidFileException e) {
      failure = e;
    }
    capacity = block.rows();
    return block;
  }

  /** Blocks that were read but not used, and then all remaining rows, by sequence. */
  List<SequenceRows> rest(List<SequenceRows> unused) throws IOException {
    if (failure != null) {
      throw failure;
    }
    patient = true;
    reader.bePatient();
    List<SequenceRows> all = new ArrayList<>();
    Map<SequenceState, SequenceRows> byTrack = new HashMap<>();
    for (SequenceRows block : unused) {
      SequenceRows first = byTrack.putIfAbsent(block.track, block);
      if (first == null) {
        all.add(block);
      } else {
        first.append(block, 0, block.rows());
      }
    }
    SequenceRows current = null;
    SequenceState track = pending != null ? pending : advance(true);
    for (pending = null; track != null; track = advance(true)) {
      if (current == null || current.track != track) {
        current = byTrack.get(track);
        if (current == null) {
          current = new SequenceRows(track, reader, 4);
          byTrack.put(track, current);
          all.add(current);
        }
      }
      current.add(reader, time);
    }
    int[] indices = {};
    for (int column = 0; column < firstReader.symbols.length; column++) {
      SymbolTable own = firstReader.symbols[column];
      if (own != null && own.discovers()) {
        // Columns may share one table, which is sorted once.
        indices = column > 0 && own.equals(firstReader.symbols[column - 1]) ? indices : own.sort();
        for (SequenceRows stretch : all) {
          stretch.renumber(column, indices);
        }
      }
    }
    return all;
  }

  /** As {@link #nextRow}, for a row whose time does not fall unless it may. */
  private @Nullable SequenceState advance(boolean wait) throws IOException {
    while (true) {
      SequenceState track = nextRow(wait);
      if (track == null) {
        return null;
      }
      if (time >= track.lastTime || orders != null) {
        accept(track);
        return track;
      }
      ranBackwards = true;
      reader.source.skipOrThrow(backwards(track).refusal());
    }
  }

  /** Reads a row, sets {@link #time}, and returns its sequence; null if there is none for now. */
  @SuppressWarnings("ReferenceEquality") // The reader keeps one object while the id stays the same.
  private @Nullable SequenceState nextRow(boolean wait) throws IOException {
    while (true) {
      while (ended || !reader.next(wait)) {
        if (ended || !wait || !openNextFile()) {
          return null;
        }
      }
      SequenceState track = latest != null && latestId == reader.id ? latest : find();
      TimeColumn times = reader.times;
      time = times == null ? (double) track.rows * track.axis.scale() : times.on(track.axis);
      if (Double.isFinite(time)) {
        return track;
      }
      reader.source.skipOrThrow(
          reader.source.error(reader.line, "the time is too large; use a larger unit"));
    }
  }

  private void accept(SequenceState track) {
    track.lastTime = time;
    track.lastLine = reader.line;
    track.lastSource = reader.source;
  }

  private SequenceState find() {
    String id = reader.id;
    if (idName != null) {
      id = id.isEmpty() ? label : label + ":" + id;
    }
    SequenceState track = tracks.get(id);
    if (track == null) {
      TimeAxis axis =
          reader.times != null
              ? reader.times.axis()
              : new TimeAxis(Kind.COUNTED, 0, Double.isNaN(settings.step) ? 1 : settings.step, 0);
      TimeOrder order = orders == null ? null : orders.get(id);
      axis = order == null ? axis : order.axis();
      Sequence.Position resumed = settings.resumed.get(id);
      if (resumed != null) {
        long origin = Long.parseLong(resumed.origin());
        axis = new TimeAxis(axis.kind(), origin, axis.scale(), axis.offsetSeconds());
      }
      track = new SequenceState(id, tracks.size(), axis, resumed == null ? 0 : resumed.rows());
      tracks.put(id, track);
    } else if (track.axis.kind() != kindOf(reader)) {
      throw reader.source.error(
          reader.line,
          "sequence " + Text.quote(id) + " had another kind of time before; write them alike");
    }
    latest = track;
    latestId = reader.id;
    return track;
  }

  private Fall backwards(SequenceState track) {
    TimeColumn times = Objects.requireNonNull(reader.times);
    InputName before = Objects.requireNonNull(track.lastSource);
    return new Fall(
        reader.source,
        reader.line,
        reader.id,
        Text.quote(Text.decode(times.text, 0, times.length))
            + " is before the "
            + Text.quote(track.axis.format(track.lastTime))
            + " of "
            + (before == reader.source
                ? before.place(track.lastLine)
                : before.where(track.lastLine)),
        settings.time != null || ColumnName.timeRank(timeName()) == ColumnName.SURELY_TIME
            ? ""
            : reader.columns.describe(reader.columns.time),
        track.axis.kind() == Kind.LOCAL_DATE
            && (track.lastTime - time) * track.axis.scale() < 3600);
  }

  private String timeName() {
    return reader.columns.names.get(reader.columns.time);
  }

  private boolean openNextFile() throws IOException {
    reader.close();
    ended = true;
    TableWalk.Found next = tables.next();
    if (next == null) {
      if (tracks.isEmpty() && !settings.skipsBadRows && settings.resumed.isEmpty()) {
        throw reader.source.noRows("has only comments and repeats of its header; add rows of data");
      }
      return false;
    }
    reader = TableReader.open(next, settings, firstReader);
    label = tables.label();
    latest = null;
    if (patient) {
      reader.bePatient();
    }
    if ((reader.times == null) != (firstReader.times == null)
        || isDated(kindOf(reader)) != hasDates()
        || reader.readings.length != firstReader.readings.length) {
      throw reader.source.error(
          "differs from "
              + firstReader.source.name()
              + " in its kind of time or its number of readings; give files that are alike");
    }
    ended = false;
    return true;
  }

  private static Kind kindOf(TableReader reader) {
    return reader.times == null ? Kind.COUNTED : reader.times.kind();
  }

  private static boolean isDated(Kind kind) {
    return kind != Kind.COUNTED && kind != Kind.NUMBER;
  }

  @Override
  public void close() throws IOException {
    ended = true;
    try (tables) {
      reader.close();
    }
  }
}
