package org.wonham.internal.photon;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The {@link CountLaw} of any span. Written in base 16, in ticks of the uniformising clock, a span
 * is a product of its digits' laws, which all spans share, and of a short rest. One thread's
 * workspace.
 */
final class CountLaws {
  private static final int BITS = 4;
  private static final int DIGITS = (1 << BITS) - 1;

  final int states;
  final double dimmest;
  final double brightest;
  final Uniformisation ticks;

  /** The laws of 1, 2, ..., 15, 16, 32, ..., 240, 256, ... ticks. */
  private final List<CountLaw> digits = new ArrayList<>();

  private final @Nullable CountLaw[] recent;

  /**
   * @param kept how many spans' laws to remember, a power of two
   */
  CountLaws(double[][] generator, double[] rates, int kept) {
    states = rates.length;
    dimmest = Arrays.stream(rates).min().orElseThrow();
    brightest = Arrays.stream(rates).max().orElseThrow();
    ticks = new Uniformisation(generator, rates);
    recent = new CountLaw[kept];
  }

  /** Returns a span's law, which is valid until the next call. */
  CountLaw over(double span) {
    long hash = Double.doubleToRawLongBits(span) * 0x9E3779B97F4A7C15L;
    int slot = (int) (Long.reverse(hash) & (recent.length - 1));
    CountLaw law = recent[slot];
    if (law == null || law.span != span) {
      if (law != null) {
        law.release();
      }
      recent[slot] = law = make(span);
    }
    return law;
  }

  /** Returns a law that the caller must release. */
  CountLaw make(double span) {
    double length = span * ticks.clock;
    if (length < 1) {
      return ticks.over(span);
    }
    int place = Math.getExponent(length) / BITS;
    CountLaw lead = digit(DIGITS * place + (int) Math.scalb(length, -BITS * place) - 1);
    return new Convolution(this, lead, make(span - lead.span), true);
  }

  private CountLaw digit(int index) {
    for (int next = digits.size(); next <= index; next++) {
      digits.add(
          next == 0
              ? ticks.over(1 / ticks.clock)
              : new Convolution(
                  this, digits.get(next - 1), digits.get((next - 1) / DIGITS * DIGITS), false));
    }
    return digits.get(index);
  }

  /** Returns what the paths behind all the uses are expected to do. Call it once. */
  Uniformisation.ExpectedPath finish() {
    for (CountLaw law : recent) {
      if (law != null) {
        law.release();
      }
    }
    for (int index = digits.size() - 1; index >= 0; index--) {
      digits.get(index).release();
    }
    return ticks.finish();
  }
}
