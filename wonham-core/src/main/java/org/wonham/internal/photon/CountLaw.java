package org.wonham.internal.photon;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * For one span of time, the joint law of the number of events and of the state at its end, by the
 * state at its start. Each count's matrix is made when first asked for, and does not depend on
 * which others have been.
 */
abstract class CountLaw {
  private static final @Nullable WideMatrix[] NONE = {};

  final double span;
  private @Nullable WideMatrix[] known = NONE;

  CountLaw(double span) {
    this.span = span;
  }

  abstract WideMatrix make(int count);

  /** Hands a count's uses on to the terms that it was made of. */
  abstract void share(int count, WideMatrix matrix);

  final WideMatrix of(int count) {
    WideMatrix matrix = count < known.length ? known[count] : null;
    return matrix != null ? matrix : keep(count);
  }

  private WideMatrix keep(int count) {
    if (count >= known.length) {
      known = Arrays.copyOf(known, count + 1 + count / 4);
    }
    WideMatrix matrix = make(count);
    known[count] = matrix;
    return matrix;
  }

  /** Hands on the uses of all counts. Nothing may use this law afterwards. */
  void release() {
    for (int count = 0; count < known.length; count++) {
      WideMatrix matrix = known[count];
      if (matrix != null && matrix.isUsed()) {
        matrix.prepareToShare();
        share(count, matrix);
      }
    }
  }
}
