package org.wonham.internal.stretch;

import static org.wonham.internal.kernel.StretchKernels.WAYS;

import org.wonham.internal.kernel.Pattern;

/**
 * What every stretch carries from one block to the next: a belief, or the best paths' scores. It is
 * scaled by powers of two, which costs no rounding.
 */
final class Message {
  /** By state and then by stretch: probabilities, their mantissas, or scores. */
  final double[] values;

  /** The exponents of the mantissas; empty if the values need none. */
  final double[] exponents;

  /** The power of two that has been taken out of each stretch's values. */
  final double[] powers = new double[WAYS];

  /** The logarithm of all that was taken from each stretch's likelihoods. */
  final double[] logScales = new double[WAYS];

  Message(int states, boolean wide) {
    values = new double[states * WAYS];
    exponents = new double[wide ? values.length : 0];
  }

  boolean isWide() {
    return exponents.length > 0;
  }

  /** Returns a message with the same values and scales. */
  Message copy() {
    Message copy = new Message(values.length / WAYS, isWide());
    System.arraycopy(values, 0, copy.values, 0, values.length);
    System.arraycopy(exponents, 0, copy.exponents, 0, exponents.length);
    System.arraycopy(powers, 0, copy.powers, 0, WAYS);
    System.arraycopy(logScales, 0, copy.logScales, 0, WAYS);
    return copy;
  }

  /** Copies a pattern's states, by state and then by stretch, to before a frame's first step. */
  static void enter(Pattern pattern, double[] numbers, Frame frame, double[] slots) {
    for (int i = 0; i < pattern.states(); i++) {
      if (pattern.has(i)) {
        System.arraycopy(numbers, i * WAYS, slots, i * frame.stride(), WAYS);
      }
    }
  }

  /** Copies them from after each stretch's last row in a block, so padding changes nothing. */
  static void leave(
      Pattern pattern, Stretches cut, int block, Frame frame, double[] slots, double[] numbers) {
    boolean padded = cut.isPadded(block);
    for (int i = 0; i < pattern.states(); i++) {
      int at = i * frame.stride();
      if (pattern.has(i) && !padded) {
        System.arraycopy(slots, at + frame.count(), numbers, i * WAYS, WAYS);
      } else if (pattern.has(i)) {
        for (int way = 0; way < WAYS; way++) {
          numbers[i * WAYS + way] = slots[at + cut.present(way, block) * WAYS + way];
        }
      }
    }
  }
}
