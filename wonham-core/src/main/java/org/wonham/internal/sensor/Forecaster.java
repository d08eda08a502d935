package org.wonham.internal.sensor;

import org.wonham.Recording;

/** The law of a reading given those before it. It keeps scratch space, so it has one thread. */
public interface Forecaster {
  /** The tail of a law that a reading cuts off. The smaller tail keeps its precision. */
  enum Tail {
    BELOW(1),
    ABOVE(-1);

    public final int sign;

    Tail(int sign) {
      this.sign = sign;
    }
  }

  /**
   * Makes a row current. Every row of a sequence comes here, in order.
   *
   * @param before the filtered belief at the row before; the initial law at the first row
   */
  void advance(Recording recording, int row, double[] before);

  /** Whether it filters the rows itself, and so needs no beliefs. */
  default boolean filters() {
    return false;
  }

  /** The probability of a reading past the current row's; NaN if it has none or no forecast. */
  double tail(int column, Tail tail);

  /** The share of a state's amplitudes that are at most a value, on rows of the given length. */
  double share(int state, int column, double amplitude, double interval);

  /** The time that a reading covers, if the first covers any; NaN if that is not known. */
  static double covered(Recording recording, int row) {
    return row == 0 ? recording.firstInterval().orElse(Double.NaN) : interval(recording, row);
  }

  /** The time since the row before, free of the rounding of even time stamps. */
  static double interval(Recording recording, int row) {
    return recording.evenStep().orElse(recording.time(row) - recording.time(row - 1));
  }
}
