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

  String where(int row) {
    int found = Arrays.binarySearch(firstRows, 0, runs, row);
    int run = found >= 0 ? found : -found - 2;
    return sources[run].where(firstLines[run] + row - firstRows[run]);
  }
}
