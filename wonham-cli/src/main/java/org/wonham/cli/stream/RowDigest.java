package org.wonham.cli.stream;

import java.util.List;
import org.wonham.Recording;

/** A running hash of rows' numbers. Checkpoints hold it, so it can never change. */
final class RowDigest {
  /** That of no rows. */
  static final long START = 0;

  private RowDigest() {}

  /** The digest once the first so many rows of a recording have followed. */
  static long after(long digest, Recording recording, int rows) {
    long hash = digest;
    List<String> names = recording.columnNames();
    for (int row = 0; row < rows; row++) {
      hash = mix(hash, recording.time(row));
      for (int column = 0; column < recording.width(); column++) {
        hash = mix(hash, recording.reading(row, column));
      }
      for (String name : names) {
        double value = recording.column(name, row);
        List<String> labels = recording.labels(name);
        hash =
            mix(
                hash,
                labels.isEmpty() || Double.isNaN(value)
                    ? value
                    : labels.get((int) value).hashCode());
      }
    }
    return hash;
  }

  /** One to one in either argument, so a change in a single number always shows. */
  private static long mix(long hash, double number) {
    // Adding zero makes −0 and 0 one number.
    long mixed = (hash + 1 + Double.doubleToLongBits(number + 0.0)) * 0x9E3779B97F4A7C15L;
    mixed = (mixed ^ (mixed >>> 32)) * 0x9E3779B97F4A7C15L;
    return mixed ^ (mixed >>> 29);
  }
}
