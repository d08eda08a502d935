package org.wonham.io.internal.read;

import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.wonham.io.InvalidFileException;
import org.wonham.io.Sequence;
import org.wonham.io.internal.read.TimeAxis.Kind;
import org.wonham.io.internal.table.InputName;
import org.wonham.io.internal.table.Settings;
import org.wonham.io.internal.text.Text;

/** Deals the rows of one file after another out to their sequences. */
public final class SequenceReader implements Closeable {
  private static final int BLOCK_CELLS = 4096;

  private final List<String> files;
  private final Settings settings;

  private final Map<String, SequenceState> tracks = new HashMap<>();
  private final Map<String, Integer> fileUses = new HashMap<>();
  private final TableReader firstReader;
  private TableReader reader;
  private String fileLabel;
  private int filesOpened = 1;
  private boolean ended;
  private boolean patient;

  // The current row, once it has been read and until a stretch takes it.
  private @Nullable SequenceState pending;
  private double time;

  private @Nullable SequenceState latest;
  private String latestId = "";
  private int capacity = 16;
  private @Nullable InvalidFileException failure;

  public SequenceReader(List<String> files, Settings settings) throws IOException {
    this.files = files;
    this.settings = settings;

    reader = TableReader.open(files.get(0), settings, null);
    firstReader = reader;
    fileLabel = label(files.get(0));
  }

  private String label(String file) {
    int uses = fileUses.getOrDefault(file, 0) + 1;
    fileUses.put(file, uses);
    return uses == 1 ? file : file + " (" + uses + ")";
  }

  /** The name of the input being read. */
  public String currentName() {
    return reader.source.name();
  }

  public @Nullable String idColumn() {
    int column = firstReader.columns.id;
    if (files.size() > 1 && settings.id == null) {
      return "file";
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
    return firstReader.columns.valueNames();
  }

  public List<String> symbols(int column) {
    SymbolTable own = column < firstReader.symbols.length ? firstReader.symbols[column] : null;
    return own == null ? List.of() : own.names();
  }

  /** The next rows of one sequence. Good rows are handed on before a faulty one is reported. */
  public @Nullable SequenceRows nextBlock() throws IOException {
    if (failure != null) {
      throw failure;
    }
    SequenceState track = pending != null ? pending : advance(true);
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

  /** All remaining rows, by sequence. */
  public List<SequenceRows> rest() throws IOException {
    if (failure != null) {
      throw failure;
    }
    patient = true;
    reader.bePatient();
    List<SequenceRows> all = new ArrayList<>();
    Map<SequenceState, SequenceRows> byTrack = new HashMap<>();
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

  /** Reads a row, sets {@link #time}, and returns its sequence; null if there is none for now. */
  @SuppressWarnings("ReferenceEquality") // The reader keeps one object while the id stays the same.
  private @Nullable SequenceState advance(boolean wait) throws IOException {
    while (true) {
      while (ended || !reader.next(wait)) {
        if (ended || !wait || !openNextFile()) {
          return null;
        }
      }
      SequenceState track = latest != null && latestId == reader.id ? latest : find();
      TimeColumn times = reader.times;
      time = times == null ? (double) track.rows * track.axis.scale() : times.on(track.axis);
      if (time >= track.lastTime && Double.isFinite(time)) {
        track.lastTime = time;
        track.lastLine = reader.line;
        track.lastSource = reader.source;
        return track;
      }
      reader.source.skipOrThrow(backwards(track));
    }
  }

  private SequenceState find() {
    String id = reader.id;
    if (files.size() > 1 && settings.id == null) {
      id = id.isEmpty() ? fileLabel : fileLabel + ":" + id;
    }
    SequenceState track = tracks.get(id);
    if (track == null) {
      TimeAxis axis =
          reader.times != null
              ? reader.times.axis()
              : new TimeAxis(Kind.COUNTED, 0, Double.isNaN(settings.step) ? 1 : settings.step, 0);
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

  private InvalidFileException backwards(SequenceState track) {
    TimeColumn times = reader.times;
    InputName before = track.lastSource;
    if (times == null || before == null || !Double.isFinite(time)) {
      return reader.source.error(reader.line, "the time is too large; use a larger unit");
    }
    boolean clockChange =
        track.axis.kind() == Kind.LOCAL_DATE && (track.lastTime - time) * track.axis.scale() < 3600;
    return reader.source.error(
        reader.line,
        "time runs backwards"
            + (reader.id.isEmpty() ? "" : " in sequence " + Text.quote(reader.id))
            + ": "
            + Text.quote(Text.decode(times.text, 0, times.length))
            + " is before the "
            + Text.quote(track.axis.format(track.lastTime))
            + " of "
            + (before == reader.source
                ? before.place(track.lastLine)
                : before.where(track.lastLine))
            + "; sort the rows by time"
            + (reader.id.isEmpty() ? ", or tell sequences apart with --id" : "")
            + (clockChange ? "; if the clocks went back, write times with their UTC offset" : ""));
  }

  private boolean openNextFile() throws IOException {
    reader.close();
    ended = true;
    if (filesOpened == files.size()) {
      return false;
    }
    String file = files.get(filesOpened++);
    reader = TableReader.open(file, settings, firstReader);
    fileLabel = label(file);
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
    reader.close();
  }
}
