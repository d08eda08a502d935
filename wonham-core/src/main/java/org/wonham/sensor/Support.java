package org.wonham.sensor;

/** What the readings of a {@link Family} can be. A reading outside the support is an error. */
public enum Support {
  /** Any number. */
  REAL,
  /** A number above zero. */
  POSITIVE,
  /** 0, 1, 2, ... */
  COUNT,
  /** The index, from 0, of one of the sensor's {@linkplain Sensor#symbols() symbols}. */
  SYMBOL,
  /** Several numbers, any of which may be missing. */
  VECTOR,
  /** A number that covers the time since the row before; see {@link Reads}. */
  INTEGRAL;

  /**
   * {@return whether a number can be a reading, or one column of it}
   *
   * @param reading the number; NaN is in no support
   */
  public boolean contains(double reading) {
    return switch (this) {
      case REAL, VECTOR, INTEGRAL -> Double.isFinite(reading);
      case POSITIVE -> reading > 0 && Double.isFinite(reading);
      case COUNT, SYMBOL -> reading >= 0 && reading - Math.rint(reading) == 0;
    };
  }
}
