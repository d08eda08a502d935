package org.wonham.cli.stream;

import java.util.LinkedHashMap;
import java.util.Map;
import org.wonham.Recording;
import org.wonham.io.DataReader;
import org.wonham.io.Sequence;

/** Reads DATA as it arrives, and cuts it into chunks that a filter can take at once. */
final class ChunkReader {
  /** The weight that may wait for the filters, which keeps a stream within a small heap. */
  static final int CAPACITY = 1 << 18;

  /** What a chunk weighs before it has any rows: with interleaved ids each has only one. */
  private static final int OVERHEAD = 64;

  private final int rowWeight;
  private final boolean needsSecondRow;
  private final Replay replay;
  private final Map<Integer, Sequence> waiting = new LinkedHashMap<>();

  /**
   * Prepares to read.
   *
   * @param rowWeight the numbers that are held for each row until it is printed
   * @param needsSecondRow whether the first row's interval is as long as the second's
   * @param replay the rows at the start to leave out
   */
  ChunkReader(int rowWeight, boolean needsSecondRow, Replay replay) {

    this.rowWeight = rowWeight;
    this.needsSecondRow = needsSecondRow;
    this.replay = replay;
  }

  /** Reads to the end, and closes the reader. */
  void run(DataReader reader, Producer<Chunk> chunks) {
    try (reader) {
      for (Sequence block = reader.next(); block != null; block = reader.next()) {

        accept(block, chunks);
      }
    }
    waiting.values().forEach(lone -> cut(lone, lone.recording(), chunks));
    replay.finish();
  }

  private void accept(Sequence block, Producer<Chunk> chunks) {
    Recording recording = block.recording();
    Sequence first = waiting.remove(block.index());
    if (first != null) {
      cut(first, followedAt(first.recording(), recording.time(0)), chunks);
    }
    if (!needsSecondRow || block.firstRow() > 0) {
      cut(block, recording, chunks);
    } else if (block.rows() > 1) {
      cut(block, followedAt(recording, recording.time(1)), chunks);
    } else {
      waiting.put(block.index(), block);
    }
  }

  /** A tie is left for the filter, which says what is wrong with it. */
  private static Recording followedAt(Recording start, double secondTime) {
    double interval = secondTime - start.time(0);
    return interval > 0 ? start.withFirstInterval(interval) : start;
  }

  private void cut(Sequence block, Recording recording, Producer<Chunk> chunks) {
    int rows = block.rows();
    int most = Math.max(1, CAPACITY / 2 / rowWeight);
    for (int from = replay.passOver(block); from < rows; from += most) {
      int to = Math.min(rows, from + most);
      Recording part = to - from == rows ? recording : recording.slice(from, to);
      chunks.put(new Chunk(block, from, part), OVERHEAD + (long) part.rows() * rowWeight);
    }
  }
}
