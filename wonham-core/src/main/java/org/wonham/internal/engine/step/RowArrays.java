package org.wonham.internal.engine.step;

import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.wonham.Recording;

/**
 * A recording's own arrays, for passes that cannot afford a copy. They must never be written.
 *
 * @param times null if the rows are a step apart
 * @param offset the place in both of the recording's first row
 * @param kept room for the last thing worked out from these rows that is worth keeping
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record RowArrays(
    double[] readings,
    double @Nullable [] times,
    int offset,
    double step,
    AtomicReference<@Nullable Object> kept) {
  private static @Nullable Function<Recording, RowArrays> lender;

  /** {@link Recording} calls this as it is loaded, which keeps its arrays out of the public API. */
  public static void lendBy(Function<Recording, RowArrays> source) {
    lender = lender == null ? source : lender;
  }

  public static RowArrays of(Recording recording) {
    return Objects.requireNonNull(lender).apply(recording);
  }

  /** Writes the times to some rows from those before, some places apart. */
  public void copyIntervals(int from, int rows, double[] out, int at, int apart) {
    double[] stamps = times;
    for (int t = 0, k = offset + from; t < rows; t++, k++) {
      out[at + t * apart] = stamps == null ? step : stamps[k] - stamps[k - 1];
    }
  }

  /** Returns the time to a row from the one before. */
  public double interval(int row) {
    return times == null ? step : times[offset + row] - times[offset + row - 1];
  }
}
