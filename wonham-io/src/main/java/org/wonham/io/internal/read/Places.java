package org.wonham.io.internal.read;

import java.util.Arrays;
import org.wonham.io.internal.table.InputName;

/** The file and line of each row, kept as runs of consecutive lines. */
final class Places {
  private int[] firstRows = new int[1];
  private long[] firstLines = new long[1];
  private InputName[] sources = new InputName[1];
  private int runs;
  private long nextLine;

  void add(int row, InputName source, long line) {
    if (runs == 0 || line != nextLine || sources[runs - 1] != source) {
      if (runs == firstRows.length) {
        firstRows = Arrays.copyOf(firstRows, 2 * runs);
        firstLines = Arrays.copyOf(firstLines, 2 * runs);
        sources = Arrays.copyOf(sources, 2 * runs);
      }
      firstRows[runs] = row;
      firstLines[runs] = line;
      sources[runs++] = source;
    }
    nextLine = line + 1;
  }

  /** Adds the place of another's row. */
  void add(int row, Places other, int otherRow) {
    int run = other.runOf(otherRow);
    add(row, other.sources[run], other.firstLines[run] + otherRow - other.firstRows[run]);
  }

  String where(int row) {
    return sources[runOf(row)].where(line(row));
  }

  long line(int row) {
    int run = runOf(row);
    return firstLines[run] + row - firstRows[run];
  }

  String source(int row) {
    return sources[runOf(row)].name();
  }

  private int runOf(int row) {
    int found = Arrays.binarySearch(firstRows, 0, runs, row);
    return found >= 0 ? found : -found - 2;
  }
}
