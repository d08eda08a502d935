package org.wonham.internal.engine.step;

import org.jspecify.annotations.Nullable;
import org.wonham.ImpossibleReadingException;
import org.wonham.InvalidReadingException;

/** The diagonal of a {@link DiagonalStep}. */
public interface Emission {
  /**
   * Writes each row's log density in each state at {@code out[row * states + state]}: zeros for a
   * missing reading, −∞ for an impossible one, never NaN or +∞.
   *
   * @throws org.wonham.InvalidReadingException if the sensor cannot take a row
   */
  void logDensities(Block block, double[] out);

  /** Returns the few laws that many states share, or null if there is no such saving. */
  default @Nullable Shared shared() {
    return null;
  }

  /** As {@link Step#refusal}, given the row's log densities too. */
  default InvalidReadingException refusal(Block block, int row, double[] before, double[] logs) {
    return new ImpossibleReadingException(block.firstRow + row);
  }

  /** The distinct laws, as the states of a smaller emission, and each state's place among them. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Shared(Emission laws, int count, int[] places) {

    /** Multiplies each state's number by its law's. */
    void multiply(double[] byState, int at, double[] byLaw, int lawAt, double[] out, int outAt) {
      for (int i = 0; i < places.length; i++) {
        out[outAt + i] = byState[at + i] * byLaw[lawAt + places[i]];
      }
    }
  }
}
