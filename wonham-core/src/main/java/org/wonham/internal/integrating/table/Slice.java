package org.wonham.internal.integrating.table;

import org.jspecify.annotations.Nullable;

/**
 * A shortcut through a {@link KernelTable} for an interval that keeps coming back. It finds a
 * reading's polynomials by one index, and they are the table's to the last bit.
 */
final class Slice {
  private static final int BINS_IN_UNIT = 32;
  private static final int MOST_BINS = 1 << 16;

  /** A patch at this slice's octave. */
  static final class Cell {
    final double centre;
    final double inverseHalfWidth;
    final int leader;
    final double[] coefficients;

    private Cell(Patch patch, double octave) {

      centre = patch.box.u();
      inverseHalfWidth = 1 / patch.box.halfWidth();
      leader = patch.leader;
      if (patch.coefficients.length == 1) {
        coefficients = patch.coefficients[0];
      } else {
        coefficients = new double[patch.coefficients[0].length];
        patch.section(octave, new double[Patch.MOST_LAYERS], coefficients);
        patch.table.charge(8L * coefficients.length);
      }
    }
  }

  final double logInterval;
  final double resolution;
  private final double octave;
  private final KernelTable table;

  private final double interval;

  private final boolean own;
  private final double firstBin;
  private final @Nullable Cell[] cells;

  Slice(double interval, boolean own, KernelTable table) {
    this.own = own;
    this.interval = interval;

    this.table = table;
    octave = table.octaveOf(interval);
    logInterval = Math.log(interval);
    resolution = table.resolution;
    firstBin = table.usualFrom * BINS_IN_UNIT;
    cells = new Cell[(int) Math.min(MOST_BINS, table.usualTo * BINS_IN_UNIT - firstBin)];
  }

  boolean serves(double otherInterval, boolean otherOwn) {
    return interval == otherInterval && own == otherOwn;
  }

  /** Returns the cell that holds u, or null if u is unusual or its patch is narrower than a bin. */
  @Nullable Cell find(double u) {
    double bin = Math.floor(u * BINS_IN_UNIT) - firstBin;
    if (!(bin >= 0 && bin < cells.length)) {
      return null;
    }
    Cell cell = cells[(int) bin];
    return cell != null ? cell : fill(u);
  }

  private @Nullable Cell fill(double u) {
    Patch patch = table.find(u, octave);
    int bins = patch == null ? 0 : (int) (2 * patch.box.halfWidth() * BINS_IN_UNIT);
    if (patch == null || bins == 0) {
      return null;
    }
    Cell cell = new Cell(patch, octave);
    int from = (int) ((patch.box.u() - patch.box.halfWidth()) * BINS_IN_UNIT - firstBin);
    for (int bin = from; bin < Math.min(cells.length, from + bins); bin++) {
      cells[bin] = cell;
    }
    return cell;
  }
}
