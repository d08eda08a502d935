package org.wonham.internal.stretch;

import static org.wonham.internal.kernel.StretchKernels.WAYS;

/** Writes smoothed beliefs to their recordings' tables, row after row. Threads may share one. */
final class TableFiller implements BackwardSweep.Visitor {
  private final double[][] tables;

  TableFiller(double[][] tables) {
    this.tables = tables;
  }

  @Override
  public void visit(BackwardSweep back, int block, Frame frame) {
    Stretches cut = back.cut;
    int n = back.forward.n;
    // One store to each cache line first, so that the lines are fetched together, not in turn.
    for (int way = 0; way < cut.used; way++) {
      double[] table = tables[cut.owner(way)];
      int at = (cut.starts[way] + cut.offset(block)) * n;
      for (int k = cut.present(way, block) * n - 1; k >= 0; k -= 8) {
        table[at + k] = 0;
      }
    }
    for (int way = 0; way < cut.used; way++) {
      int at = (cut.starts[way] + cut.offset(block)) * n;
      int rows = cut.present(way, block);
      double[] table = tables[cut.owner(way)];
      for (int i = 0; i < n; i++) {
        write(back.smoothed, i * frame.stride() + WAYS + way, rows, table, at + i, n);
      }
    }
  }

  static void write(double[] smoothed, int from, int rows, double[] table, int to, int n) {
    if (rows == 0 || rows % 8 > 0) {
      for (int t = 0; t < rows; t++) {
        table[to + t * n] = smoothed[from + t * WAYS];
      }
      return;
    }
    writeEight(smoothed, from, table, to, n);
    if (rows > 8) {
      writeEight(smoothed, from + 8 * WAYS, table, to + 8 * n, n);
    }
  }

  private static void writeEight(double[] smoothed, int from, double[] table, int to, int n) {
    table[to] = smoothed[from];
    table[to + n] = smoothed[from + WAYS];
    table[to + 2 * n] = smoothed[from + 2 * WAYS];
    table[to + 3 * n] = smoothed[from + 3 * WAYS];
    table[to + 4 * n] = smoothed[from + 4 * WAYS];
    table[to + 5 * n] = smoothed[from + 5 * WAYS];
    table[to + 6 * n] = smoothed[from + 6 * WAYS];
    table[to + 7 * n] = smoothed[from + 7 * WAYS];
  }
}
