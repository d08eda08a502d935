package org.wonham.cli.stream;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.OptionalLong;
import java.util.concurrent.ConcurrentHashMap;
import org.wonham.Model;
import org.wonham.io.Checkpoint;
import org.wonham.io.Sequence;

/** Passes over the rows that a checkpoint holds, and checks that they are the rows that made it. */
public final class Replay {
  /** The data are not those that made the checkpoint. */
  public static final class MismatchException extends IllegalArgumentException {
    private static final long serialVersionUID = 1;

    private MismatchException(String problem) {
      super(
          problem
              + ", so these are not its rows; replay the data that made it, or use another"
              + " --state file");
    }
  }

  private final Model model;
  private final Checkpoint checkpoint;
  private final Map<String, Checkpoint.Entry> held = new LinkedHashMap<>();

  /** By id, the digest of the rows passed over. The filters' thread reads it. */
  private final Map<String, Long> digests = new ConcurrentHashMap<>();

  /** By id, the latest block of each sequence that has begun but has not reached its checkpoint. */
  private final Map<String, Sequence> behind = new LinkedHashMap<>();

  /** Prepares to pass over some sequences' rows, which may be none. */
  Replay(Model model, Checkpoint checkpoint) {
    this.model = model;
    this.checkpoint = checkpoint;
    checkpoint.entries().forEach(entry -> held.put(entry.id(), entry));
  }

  /** The rows that a sequence's filter was given, whether it took them or not. */
  static long rowsGiven(Checkpoint checkpoint, Checkpoint.Entry entry) {
    return entry.snapshot().rows() + checkpoint.input(entry.id()).skipped();
  }

  /** The digest of the rows that were passed over in a sequence, if any were. */
  OptionalLong digest(String id) {
    Long digest = digests.get(id);
    return digest == null ? OptionalLong.empty() : OptionalLong.of(digest);
  }

  /** How many rows at the start of a sequence's next block the checkpoint holds. */
  int passOver(Sequence block) {
    Checkpoint.Entry entry = held.get(block.id());
    long left = entry == null ? 0 : rowsGiven(checkpoint, entry) - block.firstRow();
    if (entry == null || left <= 0) {
      return 0;
    }
    long before = digest(block.id()).orElse(RowDigest.START);
    long digest = RowDigest.after(before, block.recording(), (int) Math.min(left, block.rows()));
    digests.put(block.id(), digest);
    if (left > block.rows()) {
      behind.put(block.id(), block);
      return block.rows();
    }
    behind.remove(block.id());
    Checkpoint.Input input = checkpoint.input(block.id());
    if (input.skipped() == 0) {
      requireSameEnd(entry, block, (int) left - 1);
    }
    if (input.digest().orElse(digest) != digest) {
      throw new MismatchException(
          passed(entry, block, (int) left - 1)
              + " differ from the checkpoint's in a reading or a time");
    }
    return (int) left;
  }

  /** Refuses data that have ended among the rows to pass over. */
  void finish() {
    for (Checkpoint.Entry entry : held.values()) {
      Sequence last = behind.get(entry.id());
      if (last != null) {
        throw new MismatchException(
            last.where(last.rows() - 1)
                + (entry.id().isEmpty() ? ": the data end" : ": sequence " + entry.id() + " ends")
                + " after "
                + last.end().rows()
                + " rows, but the checkpoint holds "
                + rowsGiven(checkpoint, entry));
      }
    }
  }

  private String passed(Checkpoint.Entry entry, Sequence block, int row) {
    return block.where(row)
        + (": the " + rowsGiven(checkpoint, entry) + " rows that --replay passes over")
        + (entry.id().isEmpty() ? "" : " in sequence " + entry.id());
  }

  /** The same rows give the same origin and the same time, bit for bit. */
  private void requireSameEnd(Checkpoint.Entry entry, Sequence block, int row) {
    double end = model.forSequence(entry.id()).restore(entry.snapshot()).time();
    boolean sameOrigin = entry.origin().equals(block.end().origin());
    if (!sameOrigin || end != block.recording().time(row)) {
      throw new MismatchException(
          passed(entry, block, row)
              + (sameOrigin
                  ? " end at "
                      + block.timeText(row)
                      + ", but the checkpoint's end at "
                      + block.formatTime(end)
                  : " start at another time than the checkpoint's"));
    }
  }
}
