package org.wonham.internal.sensor;

import org.wonham.InvalidReadingException;
import org.wonham.internal.engine.step.Block;
import org.wonham.sensor.ReadingColumn;
import org.wonham.sensor.Support;

/** Checks readings against what a sensor's columns may hold. */
public final class ReadingChecks {
  private final FamilySensor sensor;
  private final ReadingColumn[] columns;

  public ReadingChecks(FamilySensor sensor) {
    this.sensor = sensor;
    columns = sensor.readingColumns().toArray(new ReadingColumn[0]);
  }

  /** Throws at the first reading out of range, and returns whether any value is missing. */
  public boolean check(Block block) {
    boolean anyMissing = false;
    int width = columns.length;
    int first = Integer.MAX_VALUE;
    for (int c = 0; c < width; c++) {
      Support support = columns[c].support();
      double limit =
          support == Support.SYMBOL ? columns[c].symbols().size() : Double.POSITIVE_INFINITY;
      for (int k = c; k < block.count * width; k += width) {
        double y = block.readings[k];
        if (Double.isNaN(y)) {
          anyMissing = true;
        } else if ((!support.contains(y) || y >= limit) && !columns[c].isCode(y)) {
          first = Math.min(first, k);
        }
      }
    }
    if (first < Integer.MAX_VALUE) {
      ReadingColumn column = columns[first % width];
      throw new InvalidReadingException(
          block.firstRow + first / width,
          "the reading "
              + (column.name().isEmpty() ? "" : "of '" + column.name() + "' ")
              + "is "
              + block.readings[first]
              + advice(column));
    }
    return anyMissing;
  }

  private String advice(ReadingColumn column) {
    if (column.support() == Support.SYMBOL) {
      return "; give the index of a symbol, from 0 to " + (column.symbols().size() - 1);
    }
    String one =
        sensor
            .parts()
            .getOrDefault(column.name(), sensor)
            .family()
            .title()
            .replaceFirst("^a |s$", "");
    String range =
        switch (column.support()) {
          case COUNT -> "0, 1, 2, ...";
          case NON_NEGATIVE -> "0 or above";
          case PROPORTION -> "between 0 and 1; `zero` allows 0";
          case PROPORTION_OR_ZERO -> "from 0 to below 1";
          case ANGLE -> "in radians, from -2π to 2π";
          default -> "above 0";
        };
    return ", which is impossible for "
        + ("aeiou".indexOf(one.charAt(0)) < 0 ? "a " : "an ")
        + one
        + " ("
        + range
        + "); correct it, or use another sensor";
  }
}
