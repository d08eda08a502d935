package org.wonham.internal.vector;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static jdk.incubator.vector.VectorOperators.AND;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.MAX;
import static jdk.incubator.vector.VectorOperators.MIN;
import static jdk.incubator.vector.VectorOperators.OR;
import static org.wonham.internal.kernel.StretchKernels.WAYS;
import static org.wonham.internal.vector.Lanes.LONGS;
import static org.wonham.internal.vector.Lanes.SPECIES;
import static org.wonham.internal.vector.Lanes.WIDTH;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.LongVector;
import org.wonham.internal.kernel.Elementary;
import org.wonham.internal.kernel.WideArray;
import org.wonham.internal.kernel.WideKernels;

/**
 * The wide kernels with a stretch in each lane, for rows that share a matrix. Masks are slow on JDK
 * 17, so exponents are compared as longs.
 */
final class VectorWide extends WideKernels {
  @Override
  protected void add(
      WideArray x,
      boolean each,
      int a,
      WideArray u,
      int uAt,
      int b,
      WideArray v,
      int vAt,
      WideArray factors,
      int by,
      int out) {
    if (each) {
      super.add(x, true, a, u, uAt, b, v, vAt, factors, by, out);
      return;
    }
    double[] mantissas = x.mantissas();
    double[] exponents = x.exponents();
    LongVector rounder = LongVector.broadcast(LONGS, Elementary.ROUNDER_BITS);
    DoubleVector bias = broadcast(SPECIES, WideArray.BIAS);
    // The compiler cannot tell that the loop's stores leave these alone.
    DoubleVector uPower = broadcast(SPECIES, u.exponents()[uAt]);
    DoubleVector vPower = broadcast(SPECIES, v.exponents()[vAt]);
    DoubleVector uMantissa = broadcast(SPECIES, u.mantissas()[uAt]);
    DoubleVector vMantissa = broadcast(SPECIES, v.mantissas()[vAt]);
    for (int way = 0; way < WAYS; way += WIDTH) {
      DoubleVector powerA = fromArray(SPECIES, exponents, a + way).add(uPower);
      DoubleVector powerB = fromArray(SPECIES, exponents, b + way).add(vPower);
      DoubleVector top =
          powerA
              .reinterpretAsLongs()
              .lanewise(MIN, powerB.reinterpretAsLongs())
              .reinterpretAsDoubles();
      LongVector scaleA =
          powerA.sub(top).add(bias).reinterpretAsLongs().lanewise(MAX, rounder).lanewise(LSHL, 52);
      LongVector scaleB =
          powerB.sub(top).add(bias).reinterpretAsLongs().lanewise(MAX, rounder).lanewise(LSHL, 52);
      DoubleVector termA =
          fromArray(SPECIES, mantissas, a + way).mul(uMantissa).mul(scaleA.reinterpretAsDoubles());
      fromArray(SPECIES, mantissas, b + way)
          .mul(vMantissa)
          .fma(scaleB.reinterpretAsDoubles(), termA)
          .mul(fromArray(SPECIES, factors.mantissas(), by + way))
          .intoArray(mantissas, out + way);
      fromArray(SPECIES, factors.exponents(), by + way).add(top).intoArray(exponents, out + way);
    }
  }

  @Override
  protected void multiply(
      WideArray x, boolean each, int a, WideArray u, int uAt, WideArray factors, int by, int out) {
    if (each) {
      super.multiply(x, true, a, u, uAt, factors, by, out);
      return;
    }
    DoubleVector mantissa = broadcast(SPECIES, u.mantissas()[uAt]);
    DoubleVector power = broadcast(SPECIES, u.exponents()[uAt]);
    for (int way = 0; way < WAYS; way += WIDTH) {
      fromArray(SPECIES, x.mantissas(), a + way)
          .mul(mantissa)
          .mul(fromArray(SPECIES, factors.mantissas(), by + way))
          .intoArray(x.mantissas(), out + way);
      fromArray(SPECIES, x.exponents(), a + way)
          .add(power)
          .add(fromArray(SPECIES, factors.exponents(), by + way))
          .intoArray(x.exponents(), out + way);
    }
  }

  @Override
  public void settle(WideArray x, int size) {
    double[] mantissas = x.mantissas();
    double[] exponents = x.exponents();
    LongVector fraction = LongVector.broadcast(LONGS, WideArray.FRACTION_BITS);
    LongVector all = LongVector.broadcast(LONGS, -1);
    for (int k = 0; k < size; k += WIDTH) {
      LongVector bits = fromArray(SPECIES, mantissas, k).reinterpretAsLongs();
      LongVector lifted = bits.lanewise(AND, fraction).or(WideArray.LIFT_BITS);
      LongVector power = bits.lanewise(AND, all).lanewise(LSHR, 52).or(Elementary.ROUNDER_BITS);
      DoubleVector.zero(SPECIES).add(lifted.reinterpretAsDoubles()).intoArray(mantissas, k);
      broadcast(SPECIES, -(WideArray.BIAS + WideArray.LIFT))
          .add(power.reinterpretAsDoubles())
          .add(fromArray(SPECIES, exponents, k))
          .intoArray(exponents, k);
    }
  }

  @Override
  public void share(
      WideArray m,
      boolean each,
      int entry,
      int from,
      int to,
      int count,
      WideArray likelihoods,
      WideArray beliefs,
      double[] shares) {
    if (each) {
      super.share(m, true, entry, from, to, count, likelihoods, beliefs, shares);
      return;
    }
    int before = from * (count + WAYS);
    int after = to * (count + WAYS) + WAYS;
    LongVector least = LongVector.broadcast(LONGS, Elementary.ROUNDER_BITS);
    DoubleVector entryPower = broadcast(SPECIES, m.exponents()[entry]);
    DoubleVector entryMantissa = broadcast(SPECIES, m.mantissas()[entry]);
    for (int k = 0; k < count; k += WIDTH) {
      DoubleVector power =
          fromArray(SPECIES, beliefs.exponents(), before + k)
              .sub(fromArray(SPECIES, beliefs.exponents(), after + k))
              .add(fromArray(SPECIES, likelihoods.exponents(), to * count + k))
              .add(entryPower);
      LongVector scale =
          power
              .add(WideArray.BIAS)
              .reinterpretAsLongs()
              .lanewise(MAX, least)
              .min(Elementary.ROUNDER_BITS + Double.MAX_EXPONENT)
              .lanewise(LSHL, 52);
      fromArray(SPECIES, beliefs.mantissas(), before + k)
          .mul(fromArray(SPECIES, likelihoods.mantissas(), to * count + k))
          .mul(entryMantissa)
          .div(fromArray(SPECIES, beliefs.mantissas(), after + k))
          .mul(scale.reinterpretAsDoubles())
          .intoArray(shares, entry * count + k);
    }
  }

  /**
   * {@link VectorElementary#exp}, with the power of two kept apart. One loop would be too long a
   * chain for a core to overlap its turns.
   */
  @Override
  public void split(double[] in, int size, WideArray out) {
    LongVector sign = LongVector.broadcast(LONGS, Long.MIN_VALUE);
    for (int i = 0; i < size; i += WIDTH) {
      LongVector bits = fromArray(SPECIES, in, i).reinterpretAsLongs().lanewise(OR, sign);
      LongVector given = bits.min(Double.doubleToRawLongBits(WideArray.ZERO));
      DoubleVector x =
          DoubleVector.zero(SPECIES)
              .add(given.min(Double.doubleToRawLongBits(DEEPEST_LOG)).reinterpretAsDoubles());
      DoubleVector k = x.fma(Elementary.LOG2_E, Elementary.ROUNDER).sub(Elementary.ROUNDER);
      DoubleVector r = k.fma(broadcast(SPECIES, -Elementary.LN2_HIGH), x);
      k.fma(broadcast(SPECIES, -Elementary.LN2_LOW), r).intoArray(out.mantissas(), i);
      k.sub(x.sub(given.reinterpretAsDoubles())).intoArray(out.exponents(), i);
    }
    expOfRemainders(out.mantissas(), size);
  }

  private static void expOfRemainders(double[] x, int size) {
    for (int i = 0; i < size; i += WIDTH) {
      DoubleVector r = fromArray(SPECIES, x, i);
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
      odd.fma(r, even).fma(s, r).add(1).intoArray(x, i);
    }
  }
}
