package org.wonham.internal.vector;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static jdk.incubator.vector.VectorOperators.AND;
import static jdk.incubator.vector.VectorOperators.LE;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LT;
import static jdk.incubator.vector.VectorOperators.MIN;
import static jdk.incubator.vector.VectorOperators.SUB;
import static jdk.incubator.vector.VectorOperators.XOR;
import static org.wonham.internal.kernel.StretchKernels.WAYS;
import static org.wonham.internal.vector.Lanes.LONGS;
import static org.wonham.internal.vector.Lanes.SPECIES;
import static org.wonham.internal.vector.Lanes.WIDTH;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.LongVector;
import org.wonham.internal.kernel.Kernels;
import org.wonham.internal.kernel.Pattern;

/**
 * A step of the best path's recursion, with a stretch in each lane. With AVX-512, masks are slow on
 * JDK 17, so longs do their work. The greatest of negative doubles has the least bits. A rival that
 * wins gets the sign of the lead that it overturns, and the last to win has the least tag.
 */
final class VectorChoices {
  private static final long SIGN = Long.MIN_VALUE;
  private static final long LAST = 255;

  /** Each state's number in the bits of a double, which are only ever moved. */
  private static final double[] STATES = new double[(int) LAST + 1];

  static {
    for (int state = 0; state <= LAST; state++) {
      STATES[state] = Double.longBitsToDouble(state);
    }
  }

  private VectorChoices() {}

  /** One step from an index, two vectors at a time. */
  static void step(
      Pattern pattern,
      double[] m,
      int count,
      int at,
      double[] logs,
      double[] scores,
      long[] choices,
      int bits) {
    int stride = count + WAYS;
    int[] starts = pattern.starts();
    int[] sources = pattern.sources();
    int[] entries = pattern.entries();
    DoubleVector tie = broadcast(SPECIES, Kernels.TIE);
    LongVector sign = LongVector.broadcast(LONGS, SIGN);
    LongVector first = LongVector.broadcast(LONGS, SIGN | LAST);
    LongVector shift = LongVector.broadcast(LONGS, bits);
    for (int j = 0; j < starts.length - 1; j++) {
      int end = starts[j + 1];
      for (int k = at; k < at + WAYS && starts[j] < end; k += 2 * WIDTH) {
        int p = starts[j];
        DoubleVector move = broadcast(SPECIES, m[entries[p]]);
        int from = sources[p] * stride + k;
        LongVector bestA = move.add(fromArray(SPECIES, scores, from)).reinterpretAsLongs();
        LongVector bestB = move.add(fromArray(SPECIES, scores, from + WIDTH)).reinterpretAsLongs();
        LongVector choiceA = LongVector.broadcast(LONGS, SIGN | (LAST - sources[p]));
        LongVector choiceB = choiceA;
        for (p++; p < end; p++) {
          move = broadcast(SPECIES, m[entries[p]]);
          from = sources[p] * stride + k;
          LongVector tag = LongVector.broadcast(LONGS, LAST - sources[p]);
          DoubleVector rivalA = move.add(fromArray(SPECIES, scores, from));
          DoubleVector leadA = bestA.reinterpretAsDoubles().lanewise(SUB, rivalA.sub(tie));
          choiceA = leadA.reinterpretAsLongs().lanewise(AND, sign).or(tag).min(choiceA);
          bestA = rivalA.reinterpretAsLongs().lanewise(MIN, bestA);
          DoubleVector rivalB = move.add(fromArray(SPECIES, scores, from + WIDTH));
          DoubleVector leadB = bestB.reinterpretAsDoubles().lanewise(SUB, rivalB.sub(tie));
          choiceB = leadB.reinterpretAsLongs().lanewise(AND, sign).or(tag).min(choiceB);
          bestB = rivalB.reinterpretAsLongs().lanewise(MIN, bestB);
        }
        int by = j * count + k;
        int to = j * stride + k + WAYS;
        fromArray(SPECIES, logs, by).add(bestA.reinterpretAsDoubles()).intoArray(scores, to);
        fromArray(SPECIES, logs, by + WIDTH)
            .add(bestB.reinterpretAsDoubles())
            .intoArray(scores, to + WIDTH);
        int word = j * WAYS + k - at;
        LongVector.fromArray(LONGS, choices, word)
            .lanewise(LSHL, shift)
            .or(first.lanewise(XOR, choiceA))
            .intoArray(choices, word);
        LongVector.fromArray(LONGS, choices, word + WIDTH)
            .lanewise(LSHL, shift)
            .or(first.lanewise(XOR, choiceB))
            .intoArray(choices, word + WIDTH);
      }
    }
  }

  /** The same for narrower vectors, whose masks are quick and whose least long is not. */
  static void stepByMasks(
      Pattern pattern,
      double[] m,
      int count,
      int at,
      double[] logs,
      double[] scores,
      long[] choices,
      int bits) {
    int stride = count + WAYS;
    int[] starts = pattern.starts();
    int[] sources = pattern.sources();
    int[] entries = pattern.entries();
    DoubleVector tie = broadcast(SPECIES, Kernels.TIE);
    LongVector shift = LongVector.broadcast(LONGS, bits);
    for (int j = 0; j < starts.length - 1; j++) {
      int end = starts[j + 1];
      for (int k = at; k < at + WAYS && starts[j] < end; k += 2 * WIDTH) {
        int p = starts[j];
        DoubleVector move = broadcast(SPECIES, m[entries[p]]);
        int from = sources[p] * stride + k;
        DoubleVector bestA = move.add(fromArray(SPECIES, scores, from));
        DoubleVector bestB = move.add(fromArray(SPECIES, scores, from + WIDTH));
        DoubleVector choiceA = broadcast(SPECIES, STATES[sources[p]]);
        DoubleVector choiceB = choiceA;
        for (p++; p < end; p++) {
          move = broadcast(SPECIES, m[entries[p]]);
          from = sources[p] * stride + k;
          DoubleVector state = broadcast(SPECIES, STATES[sources[p] & (int) LAST]);
          DoubleVector rivalA = move.add(fromArray(SPECIES, scores, from));
          choiceA = state.blend(choiceA, rivalA.sub(tie).compare(LE, bestA));
          bestA = rivalA.blend(bestA, rivalA.compare(LT, bestA));
          DoubleVector rivalB = move.add(fromArray(SPECIES, scores, from + WIDTH));
          choiceB = state.blend(choiceB, rivalB.sub(tie).compare(LE, bestB));
          bestB = rivalB.blend(bestB, rivalB.compare(LT, bestB));
        }
        int by = j * count + k;
        int to = j * stride + k + WAYS;
        fromArray(SPECIES, logs, by).add(bestA).intoArray(scores, to);
        fromArray(SPECIES, logs, by + WIDTH).add(bestB).intoArray(scores, to + WIDTH);
        int word = j * WAYS + k - at;
        LongVector.fromArray(LONGS, choices, word)
            .lanewise(LSHL, shift)
            .or(choiceA.reinterpretAsLongs())
            .intoArray(choices, word);
        LongVector.fromArray(LONGS, choices, word + WIDTH)
            .lanewise(LSHL, shift)
            .or(choiceB.reinterpretAsLongs())
            .intoArray(choices, word + WIDTH);
      }
    }
  }

  /** The same with no choices, four vectors at a time. */
  static void stepScores(
      Pattern pattern, double[] m, int count, int at, double[] logs, double[] scores) {
    int stride = count + WAYS;
    int[] starts = pattern.starts();
    int[] sources = pattern.sources();
    int[] entries = pattern.entries();
    for (int j = 0; j < starts.length - 1; j++) {
      int end = starts[j + 1];
      for (int k = at; k < at + WAYS && starts[j] < end; k += 4 * WIDTH) {
        LongVector a = LongVector.zero(LONGS);
        LongVector b = a;
        LongVector c = a;
        LongVector d = a;
        int p = starts[j];
        do {
          DoubleVector move = broadcast(SPECIES, m[entries[p]]);
          int from = sources[p] * stride + k;
          a = move.add(fromArray(SPECIES, scores, from)).reinterpretAsLongs().lanewise(MIN, a);
          from += WIDTH;
          b = move.add(fromArray(SPECIES, scores, from)).reinterpretAsLongs().lanewise(MIN, b);
          from += WIDTH;
          c = move.add(fromArray(SPECIES, scores, from)).reinterpretAsLongs().lanewise(MIN, c);
          from += WIDTH;
          d = move.add(fromArray(SPECIES, scores, from)).reinterpretAsLongs().lanewise(MIN, d);
        } while (++p < end);
        int by = j * count + k;
        int to = j * stride + k + WAYS;
        fromArray(SPECIES, logs, by).add(a.reinterpretAsDoubles()).intoArray(scores, to);
        fromArray(SPECIES, logs, by + WIDTH)
            .add(b.reinterpretAsDoubles())
            .intoArray(scores, to + WIDTH);
        fromArray(SPECIES, logs, by + 2 * WIDTH)
            .add(c.reinterpretAsDoubles())
            .intoArray(scores, to + 2 * WIDTH);
        fromArray(SPECIES, logs, by + 3 * WIDTH)
            .add(d.reinterpretAsDoubles())
            .intoArray(scores, to + 3 * WIDTH);
      }
    }
  }
}
