package org.wonham.internal.vector;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static org.wonham.internal.kernel.StretchKernels.WAYS;
import static org.wonham.internal.vector.Lanes.SPECIES;
import static org.wonham.internal.vector.Lanes.WIDTH;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;
import org.wonham.internal.kernel.Kernels;
import org.wonham.internal.kernel.Pattern;

/**
 * A step of the best path's recursion, with a stretch in each lane. Masks are slow on JDK 17, so
 * longs do their work. The greatest of negative doubles has the least bits. A rival that wins gets
 * the sign of the lead that it overturns, and the last to win has the least tag.
 */
final class VectorChoices {
  private static final VectorSpecies<Long> LONGS = SPECIES.withLanes(long.class);
  private static final long SIGN = Long.MIN_VALUE;
  private static final long LAST = 255;

  private VectorChoices() {}

  /** Four vectors from k. */
  static void step(
      Pattern pattern,
      double[] m,
      int count,
      int k,
      double[] logs,
      double[] scores,
      long[] choices,
      int bits) {
    int stride = count + WAYS;
    int[] starts = pattern.starts();
    int[] sources = pattern.sources();
    int[] entries = pattern.entries();
    for (int j = 0; j < starts.length - 1; j++) {
      int p = starts[j];
      int end = starts[j + 1];
      if (p == end) {
        continue;
      }
      DoubleVector move = broadcast(SPECIES, m[entries[p]]);
      int from = sources[p] * stride + k;
      LongVector bestA = move.add(fromArray(SPECIES, scores, from)).reinterpretAsLongs();
      LongVector bestB = move.add(fromArray(SPECIES, scores, from + WIDTH)).reinterpretAsLongs();
      LongVector bestC =
          move.add(fromArray(SPECIES, scores, from + 2 * WIDTH)).reinterpretAsLongs();
      LongVector bestD =
          move.add(fromArray(SPECIES, scores, from + 3 * WIDTH)).reinterpretAsLongs();
      LongVector choiceA = LongVector.broadcast(LONGS, SIGN | (LAST - sources[p]));
      LongVector choiceB = choiceA;
      LongVector choiceC = choiceA;
      LongVector choiceD = choiceA;
      for (p++; p < end; p++) {
        move = broadcast(SPECIES, m[entries[p]]);
        from = sources[p] * stride + k;
        LongVector tag = LongVector.broadcast(LONGS, LAST - sources[p]);
        DoubleVector rivalA = move.add(fromArray(SPECIES, scores, from));
        DoubleVector leadA = bestA.reinterpretAsDoubles().sub(rivalA.sub(Kernels.TIE));
        choiceA = leadA.reinterpretAsLongs().and(SIGN).or(tag).min(choiceA);
        bestA = rivalA.reinterpretAsLongs().min(bestA);
        DoubleVector rivalB = move.add(fromArray(SPECIES, scores, from + WIDTH));
        DoubleVector leadB = bestB.reinterpretAsDoubles().sub(rivalB.sub(Kernels.TIE));
        choiceB = leadB.reinterpretAsLongs().and(SIGN).or(tag).min(choiceB);
        bestB = rivalB.reinterpretAsLongs().min(bestB);
        DoubleVector rivalC = move.add(fromArray(SPECIES, scores, from + 2 * WIDTH));
        DoubleVector leadC = bestC.reinterpretAsDoubles().sub(rivalC.sub(Kernels.TIE));
        choiceC = leadC.reinterpretAsLongs().and(SIGN).or(tag).min(choiceC);
        bestC = rivalC.reinterpretAsLongs().min(bestC);
        DoubleVector rivalD = move.add(fromArray(SPECIES, scores, from + 3 * WIDTH));
        DoubleVector leadD = bestD.reinterpretAsDoubles().sub(rivalD.sub(Kernels.TIE));
        choiceD = leadD.reinterpretAsLongs().and(SIGN).or(tag).min(choiceD);
        bestD = rivalD.reinterpretAsLongs().min(bestD);
      }
      int by = j * count + k;
      int to = j * stride + k + WAYS;
      fromArray(SPECIES, logs, by).add(bestA.reinterpretAsDoubles()).intoArray(scores, to);
      fromArray(SPECIES, logs, by + WIDTH)
          .add(bestB.reinterpretAsDoubles())
          .intoArray(scores, to + WIDTH);
      fromArray(SPECIES, logs, by + 2 * WIDTH)
          .add(bestC.reinterpretAsDoubles())
          .intoArray(scores, to + 2 * WIDTH);
      fromArray(SPECIES, logs, by + 3 * WIDTH)
          .add(bestD.reinterpretAsDoubles())
          .intoArray(scores, to + 3 * WIDTH);
      if (choices.length > 0) {
        int word = j * WAYS + (k & (WAYS - 1));
        LongVector flip = LongVector.broadcast(LONGS, SIGN | LAST);
        LongVector.fromArray(LONGS, choices, word)
            .lanewise(VectorOperators.LSHL, bits)
            .or(flip.lanewise(VectorOperators.XOR, choiceA))
            .intoArray(choices, word);
        LongVector.fromArray(LONGS, choices, word + WIDTH)
            .lanewise(VectorOperators.LSHL, bits)
            .or(flip.lanewise(VectorOperators.XOR, choiceB))
            .intoArray(choices, word + WIDTH);
        LongVector.fromArray(LONGS, choices, word + 2 * WIDTH)
            .lanewise(VectorOperators.LSHL, bits)
            .or(flip.lanewise(VectorOperators.XOR, choiceC))
            .intoArray(choices, word + 2 * WIDTH);
        LongVector.fromArray(LONGS, choices, word + 3 * WIDTH)
            .lanewise(VectorOperators.LSHL, bits)
            .or(flip.lanewise(VectorOperators.XOR, choiceD))
            .intoArray(choices, word + 3 * WIDTH);
      }
    }
  }
}
