package org.wonham.internal.vector;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static org.wonham.internal.kernel.StretchKernels.WAYS;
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

  /** Four vectors from k. Masks are slow on JDK 17, so exponents are compared as longs. */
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
    for (int j = 0; j < starts.length - 1; j++) {
      if (starts[j] == starts[j + 1]) {
        continue;
      }
      LongVector leastA = broadcast(SPECIES, WideArray.ZERO).reinterpretAsLongs();
      LongVector leastB = leastA;
      LongVector leastC = leastA;
      LongVector leastD = leastA;
      for (int p = starts[j]; p < starts[j + 1]; p++) {
        DoubleVector power = broadcast(SPECIES, m.exponents()[entries[p]]);
        int i = sources[p] * stride + k;
        leastA = power.add(fromArray(SPECIES, exponents, i)).reinterpretAsLongs().min(leastA);
        leastB =
            power.add(fromArray(SPECIES, exponents, i + WIDTH)).reinterpretAsLongs().min(leastB);
        leastC =
            power
                .add(fromArray(SPECIES, exponents, i + 2 * WIDTH))
                .reinterpretAsLongs()
                .min(leastC);
        leastD =
            power
                .add(fromArray(SPECIES, exponents, i + 3 * WIDTH))
                .reinterpretAsLongs()
                .min(leastD);
      }
      DoubleVector topA = leastA.reinterpretAsDoubles();
      DoubleVector topB = leastB.reinterpretAsDoubles();
      DoubleVector topC = leastC.reinterpretAsDoubles();
      DoubleVector topD = leastD.reinterpretAsDoubles();
      DoubleVector sumA = broadcast(SPECIES, WideArray.SEED);
      DoubleVector sumB = sumA;
      DoubleVector sumC = sumA;
      DoubleVector sumD = sumA;
      for (int p = starts[j]; p < starts[j + 1]; p++) {
        DoubleVector power = broadcast(SPECIES, m.exponents()[entries[p]]);
        int i = sources[p] * stride + k;
        DoubleVector move = broadcast(SPECIES, m.mantissas()[entries[p]]);
        DoubleVector gapA = power.add(fromArray(SPECIES, exponents, i)).sub(topA);
        LongVector scaleA =
            gapA.add(WideArray.BIAS)
                .reinterpretAsLongs()
                .max(Elementary.ROUNDER_BITS)
                .lanewise(VectorOperators.LSHL, 52);
        DoubleVector termA =
            move.mul(fromArray(SPECIES, mantissas, i)).mul(scaleA.reinterpretAsDoubles());
        sumA = termA.add(sumA);
        DoubleVector gapB = power.add(fromArray(SPECIES, exponents, i + WIDTH)).sub(topB);
        LongVector scaleB =
            gapB.add(WideArray.BIAS)
                .reinterpretAsLongs()
                .max(Elementary.ROUNDER_BITS)
                .lanewise(VectorOperators.LSHL, 52);
        DoubleVector termB =
            move.mul(fromArray(SPECIES, mantissas, i + WIDTH)).mul(scaleB.reinterpretAsDoubles());
        sumB = termB.add(sumB);
        DoubleVector gapC = power.add(fromArray(SPECIES, exponents, i + 2 * WIDTH)).sub(topC);
        LongVector scaleC =
            gapC.add(WideArray.BIAS)
                .reinterpretAsLongs()
                .max(Elementary.ROUNDER_BITS)
                .lanewise(VectorOperators.LSHL, 52);
        DoubleVector termC =
            move.mul(fromArray(SPECIES, mantissas, i + 2 * WIDTH))
                .mul(scaleC.reinterpretAsDoubles());
        sumC = termC.add(sumC);
        DoubleVector gapD = power.add(fromArray(SPECIES, exponents, i + 3 * WIDTH)).sub(topD);
        LongVector scaleD =
            gapD.add(WideArray.BIAS)
                .reinterpretAsLongs()
                .max(Elementary.ROUNDER_BITS)
                .lanewise(VectorOperators.LSHL, 52);
        DoubleVector termD =
            move.mul(fromArray(SPECIES, mantissas, i + 3 * WIDTH))
                .mul(scaleD.reinterpretAsDoubles());
        sumD = termD.add(sumD);
        if (shares.length > 0) {
          termA.intoArray(shares, entries[p] * count + k);
          termB.intoArray(shares, entries[p] * count + k + WIDTH);
          termC.intoArray(shares, entries[p] * count + k + 2 * WIDTH);
          termD.intoArray(shares, entries[p] * count + k + 3 * WIDTH);
        }
      }
      if (shares.length > 0) {
        DoubleVector one = broadcast(SPECIES, 1.0);
        DoubleVector inverseA = one.div(sumA);
        DoubleVector inverseB = one.div(sumB);
        DoubleVector inverseC = one.div(sumC);
        DoubleVector inverseD = one.div(sumD);
        for (int p = starts[j]; p < starts[j + 1]; p++) {
          int e = entries[p] * count + k;
          fromArray(SPECIES, shares, e).mul(inverseA).intoArray(shares, e);
          fromArray(SPECIES, shares, e + WIDTH).mul(inverseB).intoArray(shares, e + WIDTH);
          fromArray(SPECIES, shares, e + 2 * WIDTH).mul(inverseC).intoArray(shares, e + 2 * WIDTH);
          fromArray(SPECIES, shares, e + 3 * WIDTH).mul(inverseD).intoArray(shares, e + 3 * WIDTH);
        }
      }
      int by = j * count + k;
      int to = j * stride + k + WAYS;
      LongVector bitsA =
          fromArray(SPECIES, likelihoods.mantissas(), by).mul(sumA).reinterpretAsLongs();
      bitsA
          .and(WideArray.FRACTION_BITS)
          .or(WideArray.LIFT_BITS)
          .reinterpretAsDoubles()
          .intoArray(mantissas, to);
      bitsA
          .lanewise(VectorOperators.LSHR, 52)
          .or(Elementary.ROUNDER_BITS)
          .reinterpretAsDoubles()
          .sub(WideArray.BIAS + WideArray.LIFT)
          .add(fromArray(SPECIES, likelihoods.exponents(), by).add(topA))
          .intoArray(exponents, to);
      LongVector bitsB =
          fromArray(SPECIES, likelihoods.mantissas(), by + WIDTH).mul(sumB).reinterpretAsLongs();
      bitsB
          .and(WideArray.FRACTION_BITS)
          .or(WideArray.LIFT_BITS)
          .reinterpretAsDoubles()
          .intoArray(mantissas, to + WIDTH);
      bitsB
          .lanewise(VectorOperators.LSHR, 52)
          .or(Elementary.ROUNDER_BITS)
          .reinterpretAsDoubles()
          .sub(WideArray.BIAS + WideArray.LIFT)
          .add(fromArray(SPECIES, likelihoods.exponents(), by + WIDTH).add(topB))
          .intoArray(exponents, to + WIDTH);
      LongVector bitsC =
          fromArray(SPECIES, likelihoods.mantissas(), by + 2 * WIDTH)
              .mul(sumC)
              .reinterpretAsLongs();
      bitsC
          .and(WideArray.FRACTION_BITS)
          .or(WideArray.LIFT_BITS)
          .reinterpretAsDoubles()
          .intoArray(mantissas, to + 2 * WIDTH);
      bitsC
          .lanewise(VectorOperators.LSHR, 52)
          .or(Elementary.ROUNDER_BITS)
          .reinterpretAsDoubles()
          .sub(WideArray.BIAS + WideArray.LIFT)
          .add(fromArray(SPECIES, likelihoods.exponents(), by + 2 * WIDTH).add(topC))
          .intoArray(exponents, to + 2 * WIDTH);
      LongVector bitsD =
          fromArray(SPECIES, likelihoods.mantissas(), by + 3 * WIDTH)
              .mul(sumD)
              .reinterpretAsLongs();
      bitsD
          .and(WideArray.FRACTION_BITS)
          .or(WideArray.LIFT_BITS)
          .reinterpretAsDoubles()
          .intoArray(mantissas, to + 3 * WIDTH);
      bitsD
          .lanewise(VectorOperators.LSHR, 52)
          .or(Elementary.ROUNDER_BITS)
          .reinterpretAsDoubles()
          .sub(WideArray.BIAS + WideArray.LIFT)
          .add(fromArray(SPECIES, likelihoods.exponents(), by + 3 * WIDTH).add(topD))
          .intoArray(exponents, to + 3 * WIDTH);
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
