package org.wonham.cli.stream;

import java.util.LinkedHashMap;
import java.util.Map;
import org.wonham.Model;
import org.wonham.io.Checkpoint;
import org.wonham.io.Sequence;

/** Passes over the rows that a checkpoint holds, and checks that they end where it does. */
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
  private final Map<String, Checkpoint.Entry> held;

  /** By id, the latest block of each sequence that has begun but has not reached its checkpoint. */
  private final Map<String, Sequence> behind = new LinkedHashMap<>();

  /** Prepares to pass over some sequences' rows, which may be none. */
  public Replay(Model model, Map<String, Checkpoint.Entry> held) {
    this.model = model;
    this.held = held;
  }

  /** How many rows at the start of a sequence's next block the checkpoint holds. */
  int passOver(Sequence block) {
    Checkpoint.Entry entry = held.get(block.id());
    long left = entry == null ? 0 : entry.snapshot().rows() - block.firstRow();
    if (entry == null || left <= 0) {
      return 0;
    }
    if (left > block.rows()) {
      behind.put(block.id(), block);
      return block.rows();
    }
    behind.remove(block.id());
    requireSameEnd(entry, block, (int) left - 1);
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
                + entry.snapshot().rows());
      }
    }
  }

  /** The same rows give the same origin and the same time, bit for bit. */
  private void requireSameEnd(Checkpoint.Entry entry, Sequence block, int row) {
    double end = model.restore(entry.snapshot()).time();
    boolean sameOrigin = entry.origin().equals(block.end().origin());
    if (!sameOrigin || end != block.recording().time(row)) {
      throw new MismatchException(
          block.where(row)
              + ": the "
              + entry.snapshot().rows()
              + " rows that --replay passes over"
              + (entry.id().isEmpty() ? "" : " in sequence " + entry.id())
              + (sameOrigin
                  ? " end at "
                      + block.timeText(row)
                      + ", but the checkpoint's end at "
                      + block.formatTime(end)
                  : " start at another time than the checkpoint's"));
    }
  }
}
