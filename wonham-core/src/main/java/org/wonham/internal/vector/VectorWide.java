package org.wonham.internal.vector;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static org.wonham.internal.kernel.StretchKernels.WAYS;
import static org.wonham.internal.vector.Lanes.LONGS;
import static org.wonham.internal.vector.Lanes.SPECIES;
import static org.wonham.internal.vector.Lanes.WIDTH;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorOperators;
import org.wonham.internal.kernel.Elementary;
import org.wonham.internal.kernel.Pattern;
import org.wonham.internal.kernel.WideArray;

/** The filter's step in {@linkplain WideArray wide numbers}, with a stretch in each lane. */
final class VectorWide {
  private VectorWide() {}

  /** One vector from k. Masks are slow on JDK 17, so exponents are compared as longs. */
  static void step(
      Pattern pattern,
      WideArray m,
      int count,
      int k,
      WideArray likelihoods,
      WideArray beliefs,
      double[] shares) {
    int stride = count + WAYS;
    int[] starts = pattern.starts();
    int[] sources = pattern.sources();
    int[] entries = pattern.entries();
    double[] mantissas = beliefs.mantissas();
    double[] exponents = beliefs.exponents();
    LongVector rounder = LongVector.broadcast(LONGS, Elementary.ROUNDER_BITS);
    LongVector fraction = LongVector.broadcast(LONGS, WideArray.FRACTION_BITS);
    LongVector shift = LongVector.broadcast(LONGS, 52);
    DoubleVector bias = broadcast(SPECIES, WideArray.BIAS + WideArray.LIFT);
    DoubleVector zero = DoubleVector.zero(SPECIES);
    for (int j = 0; j < starts.length - 1; j++) {
      if (starts[j] == starts[j + 1]) {
        continue;
      }
      LongVector least = broadcast(SPECIES, WideArray.ZERO).reinterpretAsLongs();
      for (int p = starts[j]; p < starts[j + 1]; p++) {
        DoubleVector power = broadcast(SPECIES, m.exponents()[entries[p]]);
        int i = sources[p] * stride + k;
        least =
            power
                .add(fromArray(SPECIES, exponents, i))
                .reinterpretAsLongs()
                .lanewise(VectorOperators.MIN, least);
      }
      DoubleVector top = least.reinterpretAsDoubles();
      DoubleVector sum = broadcast(SPECIES, WideArray.SEED);
      for (int p = starts[j]; p < starts[j + 1]; p++) {
        DoubleVector power = broadcast(SPECIES, m.exponents()[entries[p]]);
        int i = sources[p] * stride + k;
        DoubleVector move = broadcast(SPECIES, m.mantissas()[entries[p]]);
        DoubleVector gap = power.add(fromArray(SPECIES, exponents, i)).sub(top);
        LongVector scale =
            gap.add(WideArray.BIAS)
                .reinterpretAsLongs()
                .lanewise(VectorOperators.MAX, rounder)
                .lanewise(VectorOperators.LSHL, 52);
        DoubleVector term =
            move.mul(fromArray(SPECIES, mantissas, i)).mul(scale.reinterpretAsDoubles());
        sum = term.add(sum);
        if (shares.length > 0) {
          term.intoArray(shares, entries[p] * count + k);
        }
      }
      int by = j * count + k;
      int to = j * stride + k + WAYS;
      LongVector bits =
          fromArray(SPECIES, likelihoods.mantissas(), by).mul(sum).reinterpretAsLongs();
      bits.lanewise(VectorOperators.AND, fraction)
          .or(WideArray.LIFT_BITS)
          .reinterpretAsDoubles()
          .lanewise(VectorOperators.ADD, zero)
          .intoArray(mantissas, to);
      bits.lanewise(VectorOperators.LSHR, shift)
          .or(rounder)
          .reinterpretAsDoubles()
          .lanewise(VectorOperators.SUB, bias)
          .add(fromArray(SPECIES, likelihoods.exponents(), by).add(top))
          .intoArray(exponents, to);
    }
  }

  /** Divides the terms that the steps left by their state's sum. */
  static void share(Pattern pattern, int count, double[] terms) {
    int[] starts = pattern.starts();
    int[] entries = pattern.entries();
    for (int j = 0; j < starts.length - 1; j++) {
      for (int k = 0; k < count; k += WIDTH) {
        DoubleVector sum = broadcast(SPECIES, WideArray.SEED);
        for (int p = starts[j]; p < starts[j + 1]; p++) {
          sum = fromArray(SPECIES, terms, entries[p] * count + k).add(sum);
        }
        DoubleVector inverse = broadcast(SPECIES, 1.0).div(sum);
        for (int p = starts[j]; p < starts[j + 1]; p++) {
          int at = entries[p] * count + k;
          fromArray(SPECIES, terms, at).mul(inverse).intoArray(terms, at);
        }
      }
    }
  }

  /** {@link VectorElementary#exp}, with the power of two kept apart. */
  static void split(double[] in, int size, double[] mantissas, double[] exponents) {
    for (int i = 0; i < size; i += WIDTH) {
      DoubleVector given = fromArray(SPECIES, in, i);
      VectorMask<Double> zero = given.lt(WideArray.ZERO);
      DoubleVector x = given.blend(0, zero);
      DoubleVector k = x.fma(Elementary.LOG2_E, Elementary.ROUNDER).sub(Elementary.ROUNDER);
      DoubleVector r = k.fma(broadcast(SPECIES, -Elementary.LN2_HIGH), x);
      r = k.fma(broadcast(SPECIES, -Elementary.LN2_LOW), r);
      DoubleVector s = r.mul(r);
      DoubleVector even =
          s.fma(Elementary.E12, Elementary.E10)
              .fma(s, broadcast(SPECIES, Elementary.E8))
              .fma(s, broadcast(SPECIES, Elementary.E6))
              .fma(s, broadcast(SPECIES, Elementary.E4))
              .fma(s, broadcast(SPECIES, 0.5));
      DoubleVector odd =
          s.fma(Elementary.E11, Elementary.E9)
              .fma(s, broadcast(SPECIES, Elementary.E7))
              .fma(s, broadcast(SPECIES, Elementary.E5))
              .fma(s, broadcast(SPECIES, Elementary.E3));
      odd.fma(r, even).fma(s, r).add(1).intoArray(mantissas, i);
      k.blend(WideArray.ZERO, zero).intoArray(exponents, i);
    }
  }
}
