package org.wonham.io.internal.array;

import java.util.List;
import org.wonham.io.internal.table.Settings;

/** Finds the matrices that have a column, not a row, for each time. */
final class Orientation {
  /** More columns than this, and than rows, are more likely times than channels. */
  private static final int MOST_CHANNELS = 16;

  private Orientation() {}

  static boolean isSideways(StoredArray array, List<StoredArray> siblings, Settings settings) {
    if (!array.isMatrix() || settings.matrix) {
      return false;
    }
    long rows = array.rows();
    long columns = array.columns();
    List<Long> times =
        siblings.stream().filter(StoredArray::isTime).map(StoredArray::rows).toList();
    if (times.contains(rows) || times.contains(columns)) {
      return !times.contains(rows);
    }
    boolean suitsSensor = columns == settings.width || columns == settings.width + 1;
    return columns > rows && !suitsSensor && (columns > MOST_CHANNELS || rows == 2);
  }
}
