package org.wonham.sensor;

/** What the readings of a {@link Family} can be. A reading outside the support is an error. */
public enum Support {
  /** Any number. */
  REAL,
  /** A number above zero. */
  POSITIVE,
  /** Zero or above. */
  NON_NEGATIVE,
  /** Strictly between 0 and 1. */
  PROPORTION,
  /** A {@link #PROPORTION}, or exactly 0. */
  PROPORTION_OR_ZERO,
  /** In radians, within a turn of zero. */
  ANGLE,
  /** 0, 1, 2, ... */
  COUNT,
  /** The index, from 0, of one of the sensor's {@linkplain Sensor#symbols() symbols}. */
  SYMBOL,
  /** Several numbers, any of which may be missing. */
  VECTOR,
  /** Several counts, any of which may be missing. */
  COUNTS,
  /** A number that covers the time since the row before; see {@link Reads}. */
  INTEGRAL,
  /** Nothing: the row's time says all, and any reading is ignored. */
  EVENT;

  /**
   * {@return whether a number can be a reading, or one column of it}
   *
   * @param reading the number; NaN is in no support
   */
  public boolean contains(double reading) {
    return switch (this) {
      case REAL, VECTOR, INTEGRAL, EVENT -> Double.isFinite(reading);
      case POSITIVE -> reading > 0 && Double.isFinite(reading);
      case NON_NEGATIVE -> reading >= 0 && Double.isFinite(reading);
      case PROPORTION -> reading > 0 && reading < 1;
      case PROPORTION_OR_ZERO -> reading >= 0 && reading < 1;
      // A turn may have been rounded up.
      case ANGLE -> Math.abs(reading) <= 6.3;
      case COUNT, COUNTS, SYMBOL -> reading >= 0 && reading - Math.rint(reading) == 0;
    };
  }

  /** {@return whether readings are whole numbers, which have probabilities and not densities} */
  public boolean isWhole() {
    return this == COUNT || this == COUNTS || this == SYMBOL;
  }

  /** {@return whether a reading has several columns} */
  public boolean hasColumns() {
    return this == VECTOR || this == COUNTS;
  }
}
