package org.wonham.cli;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.wonham.ImpossibleReadingException;
import org.wonham.InvalidReadingException;
import org.wonham.Model;
import org.wonham.inference.Filter;
import org.wonham.io.BeliefTable;
import org.wonham.io.Checkpoint;
import org.wonham.io.DataReader;
import org.wonham.io.InvalidFileException;
import org.wonham.io.ModelFile;
import org.wonham.io.ReadOptions;
import org.wonham.io.Sequence;

/**
 * Runs a filter over each sequence of DATA, in memory that does not grow with the rows. One thread
 * reads, another filters, spreading the sequences that it has in hand over the cores, and the
 * caller's prints. None waits for more rows than have arrived.
 */
final class FilterStream {
  /** So many sequences are expected to go on; a later one is parked until it shows that it does. */
  private static final int FEW = 8;

  /** A row as it was read takes the room of about so many numbers. */
  private static final int READ_WEIGHT = 4;

  /** It knows the columns, and in the end the usual interval. */
  final DataReader reader;

  private final Model model;
  private final ModelAndData inputs;

  private final Warnings warnings;
  private final Map<String, Checkpoint.Entry> resumed;
  private final Replay replay;
  private final Map<Integer, Track> tracks = new LinkedHashMap<>();

  /** How many more filters the heap has room to keep awake. */
  private long room;

  private @Nullable BeliefTable columns;
  private boolean snapshots;
  private boolean lastRows;
  private boolean scoring;

  /** Opens DATA. */
  FilterStream(ModelFile file, ModelAndData inputs, Terminal terminal) {
    this(file, inputs, terminal, Map.of(), false);
  }

  /** Opens DATA that goes on from a checkpoint or, if {@code replayed}, starts with its rows. */
  FilterStream(
      ModelFile file,
      ModelAndData inputs,
      Terminal terminal,
      Map<String, Checkpoint.Entry> resumed,
      boolean replayed) {
    Map<String, Sequence.Position> positions = new HashMap<>();
    if (!replayed) {
      for (Checkpoint.Entry entry : resumed.values()) {
        positions.put(entry.id(), new Sequence.Position(entry.snapshot().rows(), entry.origin()));
      }
    }
    ReadOptions options = inputs.data.options(file, terminal).withResumed(positions);
    this.model = file.model();
    this.inputs = inputs;
    this.resumed = resumed;
    this.replay = new Replay(model, replayed ? resumed : Map.of());
    this.room = 1 + Runtime.getRuntime().maxMemory() / 8 / ((1 << 18) + 128L * model.states());
    this.warnings = new Warnings(terminal);
    this.reader = inputs.data.open(inputs.files, file, options, terminal);
  }

  /** Filters every row, and gives the sequences. One with an impossible reading stops at it. */
  List<Track> score() {
    scoring = true;
    return run(pieces -> {});
  }

  /** Filters every row, and gives the sequences with their last rows. */
  List<Track> finish() {
    lastRows = true;
    return run(pieces -> {});
  }

  /** Filters every row, handing over pieces with their beliefs in the order that they were read. */
  void print(BeliefTable columns, boolean snapshots, Consumer<List<Piece>> printer) {
    this.columns = columns;
    this.snapshots = snapshots;
    run(printer);
  }

  private List<Track> run(Consumer<List<Piece>> printer) {
    boolean needsSecondRow = inputs.data.step == null && DataOptions.coversFirstInterval(model);
    int rowWeight = READ_WEIGHT + model.sensor().width() + (columns == null ? 0 : columns.width());
    Feed feed = new Feed(rowWeight, needsSecondRow, replay);
    try (Cores cores = new Cores(inputs.data.threads());
        Stage<Piece> read = Stage.start("reader", Feed.CAPACITY, out -> feed.run(reader, out));
        Stage<List<Piece>> filtered = Stage.start("filter", 1, out -> filter(read, cores, out))) {
      filtered.forEach(printer);
    }
    tracks.values().forEach(track -> warnings.show(track.id, track.warnings()));
    return List.copyOf(tracks.values());
  }

  private void filter(Stage<Piece> read, Cores cores, Stage<List<Piece>> filtered) {
    for (List<Piece> batch = read.take(); !batch.isEmpty(); batch = read.take()) {
      Map<Track, List<Piece>> bySequence = new LinkedHashMap<>();
      for (Piece piece : batch) {
        bySequence.computeIfAbsent(trackOf(piece.block), unused -> new ArrayList<>()).add(piece);
      }
      bySequence.forEach((track, pieces) -> decideSleep(track, pieces.get(0).block));
      cores.inOrder(
          List.copyOf(bySequence.entrySet()),
          work -> work.getValue().stream().mapToLong(this::weight).sum(),
          work -> advance(work.getKey(), work.getValue()),
          this::warnIfLive);
      for (int i = 0; i < batch.size(); i++) {
        InvalidReadingException refusal = batch.get(i).refusal;
        if (refusal != null) {
          filtered.put(batch.subList(0, i + 1), 1);
          throw explain(refusal, batch.get(i));
        }
      }
      filtered.put(batch, 1);
    }
  }

  private InvalidFileException explain(InvalidReadingException refusal, Piece piece) {
    Checkpoint.Entry entry = resumed.get(piece.block.id());
    if (entry != null
        && refusal.row() == entry.snapshot().rows()
        && piece.recording.time(0) < model.restore(entry.snapshot()).time()) {
      return new InvalidFileException(
          piece.block.where(piece.from)
              + ": time runs backwards from the checkpoint, which holds "
              + refusal.row()
              + " rows; give only the rows after those, or all of them with --replay",
          refusal);
    }
    return piece.block.explain(refusal);
  }

  private long weight(Piece piece) {
    return (long) piece.recording.rows() * Math.min(model.states(), 64);
  }

  private void decideSleep(Track track, Sequence block) {
    if (!track.staysAwake && room > 0 && (block.index() < FEW || block.firstRow() > 0)) {
      track.staysAwake = true;
      room--;
    }
  }

  private Track trackOf(Sequence block) {
    return tracks.computeIfAbsent(
        block.index(),
        unused -> {
          Checkpoint.Entry entry = resumed.get(block.id());
          return new Track(block.id(), model, entry == null ? null : entry.snapshot());
        });
  }

  private Track advance(Track track, List<Piece> pieces) {
    for (Piece piece : pieces) {
      if (track.impossible != null || !advance(track, piece)) {
        break;
      }
    }
    if (!track.staysAwake) {
      track.park();
    }
    return track;
  }

  private boolean advance(Track track, Piece piece) {
    Filter filter = track.wake();
    try {
      if (columns == null) {
        filter.update(piece.recording);
      } else {
        piece.beliefs = columns.buffer(piece.recording.rows());
        filter.update(piece.recording, piece.beliefs);
      }
    } catch (InvalidReadingException e) {
      if (scoring && e instanceof ImpossibleReadingException) {
        track.impossible = piece.block.explain(e);
      } else {
        piece.refusal = e;
      }
    }
    piece.snapshot = snapshots ? filter.snapshot() : null;
    track.logLikelihood = filter.logLikelihood();
    if (lastRows) {
      track.keep(piece.block);
    }
    return piece.refusal == null;
  }

  /** A feed may never end, so its first warning cannot wait for that. */
  private void warnIfLive(Track track) {
    if (warnings.isEmpty() && inputs.files.contains("-")) {
      warnings.show(track.id, track.warnings());
    }
  }
}
