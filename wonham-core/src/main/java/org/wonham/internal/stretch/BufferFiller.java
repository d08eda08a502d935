package org.wonham.internal.stretch;

import static org.wonham.internal.kernel.StretchKernels.WAYS;

import java.nio.DoubleBuffer;
import org.wonham.internal.engine.result.StoredBeliefs;

/** Writes one recording's smoothed beliefs to a buffer, row after row. Each thread has its own. */
final class BufferFiller implements BackwardSweep.Visitor {
  private final DoubleBuffer table;
  private double[] room = {};

  BufferFiller(DoubleBuffer table) {
    this.table = table;
  }

  @Override
  public void visit(BackwardSweep back, int block, Frame frame) {
    Stretches cut = back.cut;
    int n = back.forward.n;
    // As TableFiller does, so that the cache lines are fetched together.
    for (int way = 0; way < cut.used; way++) {
      int at = (cut.starts[way] + cut.offset(block)) * n;
      for (int k = cut.present(way, block) * n - 1; k >= 0; k -= 8) {
        table.put(at + k, 0);
      }
    }
    for (int way = 0; way < cut.used; way++) {
      int rows = cut.present(way, block);
      if (rows > 0) {
        room = room.length < rows * n ? new double[rows * n] : room;
        for (int i = 0; i < n; i++) {
          TableFiller.write(back.smoothed, i * frame.stride() + WAYS + way, rows, room, i, n);
        }
        for (int k = 0; k < rows * n; k++) {
          room[k] = StoredBeliefs.atMostOne(room[k]);
        }
        table.put((cut.starts[way] + cut.offset(block)) * n, room, 0, rows * n);
      }
    }
  }
}
