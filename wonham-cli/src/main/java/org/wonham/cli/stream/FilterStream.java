package org.wonham.cli.stream;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.wonham.ImpossibleReadingException;
import org.wonham.InvalidReadingException;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.cli.option.DataOptions;
import org.wonham.cli.option.ModelAndData;
import org.wonham.cli.terminal.Terminal;
import org.wonham.fit.Learner;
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
public final class FilterStream {
  /** So many sequences are expected to go on; a later one is parked until it shows that it does. */
  private static final int FEW = 8;

  /** A row as it was read takes the room of about so many numbers. */
  private static final int READ_WEIGHT = 4;

  /** It knows the columns, and in the end the usual interval. */
  public final DataReader reader;

  private final Model model;
  private final ModelAndData inputs;

  private final FilterWarnings warnings;
  private final Checkpoint checkpoint;
  private final Map<String, Checkpoint.Entry> resumed = new HashMap<>();
  private final boolean skipsBadRows;
  private final Replay replay;
  private final @Nullable Learner learner;
  private final Map<Integer, StreamedSequence> sequences = new LinkedHashMap<>();

  private final List<StreamedSequence> awake = new ArrayList<>();

  /** How many more filters the heap has room to keep awake. */
  private long room;

  private @Nullable BeliefTable columns;
  private final boolean snapshots;
  private boolean lastRows;
  private boolean scoring;

  /**
   * How to take DATA that may never end.
   *
   * @param checkpoint what to go on from; null if there are to be no checkpoints
   * @param replayed whether DATA starts with the checkpoint's rows
   * @param learner what refits the model, if anything does
   */
  public record Feed(
      @Nullable Checkpoint checkpoint,
      boolean replayed,
      boolean skipsBadRows,
      @Nullable Learner learner) {}

  /** Opens DATA. */
  public FilterStream(ModelFile file, ModelAndData inputs, Terminal terminal) {
    this(file, inputs, terminal, new Feed(null, false, false, null));
  }

  /** Opens DATA as a feed. */
  public FilterStream(ModelFile file, ModelAndData inputs, Terminal terminal, Feed feed) {
    Checkpoint none = Checkpoint.of(List.of());
    checkpoint = Objects.requireNonNullElse(feed.checkpoint(), none);
    snapshots = feed.checkpoint() != null;
    skipsBadRows = feed.skipsBadRows();
    learner = feed.learner();
    Map<String, Sequence.Position> positions = new HashMap<>();
    for (Checkpoint.Entry entry : checkpoint.entries()) {
      resumed.put(entry.id(), entry);
      if (!feed.replayed()) {
        long rows = Replay.rowsGiven(checkpoint, entry);
        positions.put(entry.id(), new Sequence.Position(rows, entry.origin()));
      }
    }
    ReadOptions options = inputs.data.options(file, terminal).withResumed(positions);
    options = snapshots ? options.withWholeLinesOnly() : options;
    options = skipsBadRows ? options.withBadRowsSkipped() : options;
    this.model = file.model();
    this.inputs = inputs;
    this.replay = new Replay(model, feed.replayed() ? checkpoint : none);
    this.room = 1 + Runtime.getRuntime().maxMemory() / 8 / ((1 << 18) + 128L * model.states());
    this.warnings = new FilterWarnings(terminal);
    this.reader = inputs.data.open(inputs.files, file, options, terminal);
  }

  /** Filters every row, and gives the sequences. One with an impossible reading stops at it. */
  public List<StreamedSequence> score() {
    scoring = true;
    return run(chunks -> {});
  }

  /** Filters every row, and gives the sequences with their last rows. */
  public List<StreamedSequence> finish() {
    lastRows = true;
    return run(chunks -> {});
  }

  /** Filters every row, handing over chunks with their beliefs in the order that they were read. */
  public void print(BeliefTable columns, Consumer<List<Chunk>> printer) {
    this.columns = columns;
    run(printer);
  }

  private List<StreamedSequence> run(Consumer<List<Chunk>> printer) {
    boolean needsSecondRow = inputs.data.step == null && DataOptions.coversFirstInterval(model);
    int rowWeight =
        READ_WEIGHT
            + model.sensor().width()
            + model.columns().size()
            + (columns == null ? 0 : columns.width());
    ChunkReader feed = new ChunkReader(rowWeight, needsSecondRow, replay);
    try (Cores cores = new Cores(inputs.data.threads());
        Producer<Chunk> read =
            Producer.start("reader", ChunkReader.CAPACITY, out -> feed.run(reader, out));
        Producer<List<Chunk>> filtered =
            Producer.start("filter", 1, out -> filter(read, cores, out))) {
      filtered.forEach(printer);
    }
    sequences.values().forEach(sequence -> warnings.show(sequence.id, sequence.warnings()));
    return List.copyOf(sequences.values());
  }

  private void filter(Producer<Chunk> read, Cores cores, Producer<List<Chunk>> filtered) {
    for (List<Chunk> batch = read.take(); !batch.isEmpty(); batch = read.take()) {
      if (learner == null) {
        spread(batch, cores);
      } else {
        learn(batch, learner);
      }
      for (int i = 0; i < batch.size(); i++) {
        InvalidFileException refusal = batch.get(i).refusal;
        if (refusal != null) {
          filtered.put(batch.subList(0, i + 1), 1);
          throw refusal;
        }
      }
      filtered.put(batch, 1);
    }
  }

  private void spread(List<Chunk> batch, Cores cores) {
    Map<StreamedSequence, List<Chunk>> bySequence = new LinkedHashMap<>();
    for (Chunk chunk : batch) {
      bySequence.computeIfAbsent(sequenceOf(chunk.block), unused -> new ArrayList<>()).add(chunk);
    }
    bySequence.forEach((sequence, chunks) -> decideSleep(sequence, chunks.get(0).block));
    cores.inOrder(
        List.copyOf(bySequence.entrySet()),
        work -> work.getValue().stream().mapToLong(this::weight).sum(),
        work -> advance(work.getKey(), work.getValue()),
        this::warnIfLive);
  }

  /** The sequences share a model, so their rows go in the order that they were read. */
  private void learn(List<Chunk> batch, Learner shared) {
    for (Chunk chunk : batch) {
      StreamedSequence sequence = sequenceOf(chunk.block);
      decideSleep(sequence, chunk.block);
      long learned = shared.rows();
      warnIfLive(advance(sequence, List.of(chunk)));
      chunk.learner = shared.state();
      if (shared.rows() != learned) {
        // A filter that has no more rows would keep an old model's tables for good.
        awake.stream().filter(other -> !other.equals(sequence)).forEach(StreamedSequence::park);
      }
      if (chunk.refusal != null) {
        return;
      }
    }
  }

  /** Whether a chunk starts before the checkpoint ends, which is no fault of one row. */
  private boolean precedesCheckpoint(Chunk chunk) {
    Checkpoint.Entry entry = resumed.get(chunk.block.id());
    return entry != null
        && replay.digest(entry.id()).isEmpty()
        && chunk.block.firstRow() + chunk.from == Replay.rowsGiven(checkpoint, entry)
        && chunk.recording.time(0) < model.forSequence(entry.id()).restore(entry.snapshot()).time();
  }

  private long weight(Chunk chunk) {
    return (long) chunk.recording.rows() * Math.min(model.states(), 64);
  }

  private void decideSleep(StreamedSequence sequence, Sequence block) {
    if (!sequence.staysAwake && room > 0 && (block.index() < FEW || block.firstRow() > 0)) {
      sequence.staysAwake = true;
      awake.add(sequence);
      room--;
    }
  }

  private StreamedSequence sequenceOf(Sequence block) {
    return sequences.computeIfAbsent(
        block.index(),
        unused -> {
          Checkpoint.Entry entry = resumed.get(block.id());
          StreamedSequence sequence =
              new StreamedSequence(
                  block.id(),
                  model.forSequence(block.id()),
                  learner,
                  entry == null ? null : entry.snapshot());
          Checkpoint.Input input = checkpoint.input(block.id());
          OptionalLong known = entry == null ? OptionalLong.of(RowDigest.START) : input.digest();
          sequence.input =
              new Checkpoint.Input(
                  input.skipped(), known.isPresent() ? known : replay.digest(block.id()));
          return sequence;
        });
  }

  private StreamedSequence advance(StreamedSequence sequence, List<Chunk> chunks) {
    for (Chunk chunk : chunks) {
      if (sequence.impossible != null || !advance(sequence, chunk)) {
        break;
      }
    }
    if (!sequence.staysAwake) {
      sequence.park();
    }
    return sequence;
  }

  private boolean advance(StreamedSequence sequence, Chunk chunk) {
    Filter filter = sequence.wake();
    int rows = chunk.recording.rows();
    chunk.beliefs = columns == null ? null : columns.buffer(rows);
    int given = 0;
    while (given < rows && chunk.refusal == null && sequence.impossible == null) {
      long before = filter.rows();
      InvalidReadingException fault = update(filter, chunk, given);
      given += (int) (filter.rows() - before);
      if (fault != null && passesOver(fault, sequence, chunk, given)) {
        given++;
      }
    }
    if (snapshots) {
      sequence.given(chunk, given);
      chunk.input = sequence.input;
      chunk.snapshot = filter.snapshot();
    }
    sequence.logLikelihood = filter.logLikelihood();
    if (lastRows) {
      sequence.keep(chunk.block);
    }
    return chunk.refusal == null;
  }

  /** Gives a filter a chunk from some row on, and returns the fault that stopped it, if any. */
  private static @Nullable InvalidReadingException update(Filter filter, Chunk chunk, int from) {
    Recording rest =
        from == 0 ? chunk.recording : chunk.recording.slice(from, chunk.recording.rows());
    try {
      if (chunk.beliefs == null) {
        filter.update(rest);
      } else {
        filter.update(rest, chunk.beliefs);
      }
      return null;
    } catch (InvalidReadingException fault) {
      return fault;
    }
  }

  /** Records why a row was refused, and returns whether to go on without it. */
  private boolean passesOver(
      InvalidReadingException fault, StreamedSequence sequence, Chunk chunk, int row) {
    String place = chunk.block.place(chunk.from + row, fault) + ": ";
    if (row == 0 && precedesCheckpoint(chunk)) {
      chunk.refusal =
          new InvalidFileException(
              (place + "time runs backwards from the checkpoint, which holds " + fault.row())
                  + " rows; give only the rows after those, or all of them with --replay",
              fault);
    } else if (skipsBadRows) {
      chunk.skipped = chunk.skipped.isEmpty() ? new HashMap<>() : chunk.skipped;
      chunk.skipped.put(row, place + fault.getMessage());
      return true;
    } else if (scoring && fault instanceof ImpossibleReadingException) {
      sequence.impossible = new InvalidFileException(place + fault.getMessage(), fault);
    } else {
      chunk.refusal = new InvalidFileException(place + fault.getMessage(), fault);
    }
    return false;
  }

  /** A feed may never end, so its first warning cannot wait for that. */
  private void warnIfLive(StreamedSequence sequence) {
    if (warnings.isEmpty() && inputs.files.contains("-")) {
      warnings.show(sequence.id, sequence.warnings());
    }
  }
}
