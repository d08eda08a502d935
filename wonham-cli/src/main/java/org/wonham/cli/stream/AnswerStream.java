package org.wonham.cli.stream;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.wonham.InvalidReadingException;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.cli.option.DataOptions;
import org.wonham.cli.option.ModelAndData;
import org.wonham.cli.option.OutputOptions;
import org.wonham.cli.terminal.Terminal;
import org.wonham.io.Checkpoint;
import org.wonham.io.DataReader;
import org.wonham.io.InvalidFileException;
import org.wonham.io.ModelFile;
import org.wonham.io.ResultTable;
import org.wonham.io.Sequence;
import org.wonham.io.TableWriter;

/**
 * Runs a {@link Follower} over each sequence of DATA, and prints each answer as soon as it is due.
 * One thread reads, another spreads the sequences in hand over the cores, and the caller's prints.
 */
public final class AnswerStream {
  /** A row as it was read takes the room of about so many numbers. */
  private static final int READ_WEIGHT = 8;

  /**
   * What to run.
   *
   * @param columns the names of the time and the results
   * @param lag the rows by which each answer is late; with none, a row may go unanswered
   * @param needsSpacing whether a sequence's first rows must know the time between its first two
   * @param followers makes a follower from the first block of its sequence, and the first rows to
   *     take
   */
  public record Job(
      List<String> columns,
      int lag,
      boolean needsSpacing,
      BiFunction<Sequence, Recording, Follower> followers) {}

  private record Answer(long firstRow, ResultTable.Rows rows) {}

  /** One sequence. The printer alone uses the times, which are of the rows not yet answered. */
  private record Track(String id, Follower follower, Deque<Runnable> times) {}

  /** A follower's turn: at a chunk, or with none, at the end of its sequence. */
  private static final class Turn {
    final Track track;
    final @Nullable Chunk chunk;
    final List<Answer> answers = new ArrayList<>();
    @Nullable InvalidFileException refusal;

    Turn(Track track, @Nullable Chunk chunk) {
      this.track = track;
      this.chunk = chunk;
    }
  }

  private final ModelFile file;
  private final ModelAndData inputs;
  private final Terminal terminal;
  private final Job job;
  private final int rowWeight;
  private final FilterWarnings warnings;
  private final Map<Integer, Track> tracks = new LinkedHashMap<>();

  public AnswerStream(ModelFile file, ModelAndData inputs, Terminal terminal, Job job) {
    this.file = file;
    this.inputs = inputs;
    this.terminal = terminal;
    this.job = job;
    Model model = file.model();
    rowWeight =
        READ_WEIGHT + model.sensor().width() + model.columns().size() + job.columns().size();
    warnings = new FilterWarnings(terminal);
  }

  /** Prints the answers in the order in which they fall due. */
  public void print(OutputOptions output) {
    print(output, false);
  }

  /** Prints one sequence after another if DATA are files, whose rows need not be answered live. */
  public void printBySequence(OutputOptions output) {
    print(output, inputs.areFiles());
  }

  private void print(OutputOptions output, boolean bySequence) {
    DataReader reader =
        inputs.data.open(inputs.files, file, inputs.data.options(file, terminal), terminal);
    boolean hasIds = reader.idColumn() != null;
    boolean sorts = bySequence && hasIds;
    try (TableWriter table = output.open(terminal, reader.idColumn(), job.columns());
        Cores cores = new Cores(inputs.data.threads());
        Producer<Chunk> read =
            Producer.start(
                "reader", ChunkReader.CAPACITY, sorts ? out -> sort(reader, out) : feed(reader));
        Producer<List<Turn>> answered =
            Producer.start("follower", 1, out -> follow(read, sorts, cores, out))) {
      answered.forEach(
          turns -> {
            turns.forEach(turn -> print(turn, hasIds, table));
            table.flush();
          });
      table.commit();
    }
  }

  private Consumer<Producer<Chunk>> feed(DataReader reader) {
    Model model = file.model();
    boolean needsSecondRow =
        job.needsSpacing() || (inputs.data.step == null && DataOptions.coversFirstInterval(model));
    ChunkReader feed =
        new ChunkReader(rowWeight, needsSecondRow, new Replay(model, Checkpoint.of(List.of())));
    return out -> feed.run(reader, out);
  }

  /** Reads every row first, since those of one id may lie anywhere. */
  private void sort(DataReader reader, Producer<Chunk> out) {
    int most = Math.max(1, ChunkReader.CAPACITY / 2 / rowWeight);
    try (reader) {
      for (Sequence whole : reader.readAll()) {
        for (int from = 0; from < whole.rows(); from += most) {
          Recording part = whole.recording().slice(from, Math.min(whole.rows(), from + most));
          out.put(new Chunk(whole, from, part), (long) part.rows() * rowWeight);
        }
      }
    }
  }

  private void follow(Producer<Chunk> read, boolean sorted, Cores cores, Producer<List<Turn>> out) {
    for (List<Chunk> batch = read.take(); !batch.isEmpty(); batch = read.take()) {
      List<Turn> turns = new ArrayList<>();
      for (Chunk chunk : batch) {
        Sequence block = chunk.block;
        Track track =
            tracks.computeIfAbsent(
                block.index(),
                unused ->
                    new Track(
                        block.id(),
                        job.followers().apply(block, chunk.recording),
                        new ArrayDeque<>(2)));
        turns.add(new Turn(track, chunk));
        if (sorted && chunk.from + chunk.recording.rows() == block.rows()) {
          turns.add(new Turn(track, null));
          tracks.remove(block.index());
        }
      }
      take(turns, cores, out);
    }
    for (Track track : tracks.values()) {
      take(List.of(new Turn(track, null)), cores, out);
    }
  }

  /** Takes turns, each sequence's in order, and hands them on as far as the first refusal. */
  private void take(List<Turn> turns, Cores cores, Producer<List<Turn>> out) {
    Map<String, List<Turn>> bySequence = new LinkedHashMap<>();
    for (Turn turn : turns) {
      bySequence.computeIfAbsent(turn.track.id, unused -> new ArrayList<>()).add(turn);
    }
    cores.inOrder(
        List.copyOf(bySequence.values()),
        own -> own.stream().mapToLong(this::weight).sum(),
        AnswerStream::takeInOrder,
        track -> warnings.show(track.id, track.follower.warnings()));
    for (int i = 0; i < turns.size(); i++) {
      InvalidFileException refusal = turns.get(i).refusal;
      if (refusal != null) {
        out.put(turns.subList(0, i + 1), 1);
        throw refusal;
      }
    }
    out.put(turns, 1);
  }

  private long weight(Turn turn) {
    return turn.chunk == null ? 1 : (long) turn.chunk.recording.rows() * rowWeight;
  }

  private static Track takeInOrder(List<Turn> turns) {
    Track track = turns.get(0).track;
    for (Turn turn : turns) {
      Follower.Answers answers = (firstRow, rows) -> turn.answers.add(new Answer(firstRow, rows));
      try {
        if (turn.chunk == null) {
          track.follower.finish(answers);
        } else {
          track.follower.update(turn.chunk.recording, answers);
        }
      } catch (InvalidReadingException fault) {
        turn.refusal = located(fault, turn);
        break;
      }
    }
    return track;
  }

  /** A row may be refused only as it is answered, when its line is no longer known. */
  private static InvalidFileException located(InvalidReadingException fault, Turn turn) {
    if (turn.chunk != null && fault.row() >= turn.chunk.block.firstRow()) {
      return turn.chunk.block.explain(fault);
    }
    String sequence = turn.track.id.isEmpty() ? "" : " of sequence " + turn.track.id;
    return new InvalidFileException(
        "row " + (fault.row() + 1) + sequence + ": " + fault.getMessage(), fault);
  }

  private void print(Turn turn, boolean hasIds, TableWriter table) {
    Deque<Runnable> times = turn.track.times;
    Chunk chunk = turn.chunk;
    for (Answer answer : turn.answers) {
      for (int i = 0; i < answer.rows.count(); i++) {
        if (hasIds) {
          table.text(turn.track.id);
        }
        if (chunk == null || !times.isEmpty()) {
          times.remove().run();
        } else {
          long row = answer.firstRow + answer.rows.dataRow(i);
          table.time(chunk.block, (int) (row - chunk.block.firstRow()));
        }
        answer.rows.write(i, table);
        table.endRow();
      }
    }
    if (chunk != null) {
      int end = chunk.from + chunk.recording.rows();
      for (int row = Math.max(chunk.from, end - job.lag()); row < end; row++) {
        times.add(table.timeForLater(chunk.block, row));
      }
    }
  }
}
