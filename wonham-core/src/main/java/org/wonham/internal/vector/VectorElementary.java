package org.wonham.internal.vector;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static org.wonham.internal.vector.Lanes.LONGS;
import static org.wonham.internal.vector.Lanes.SPECIES;
import static org.wonham.internal.vector.Lanes.WIDTH;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorOperators;
import org.wonham.internal.kernel.Elementary;
import org.wonham.internal.kernel.StretchKernels;

/** {@link Elementary}, operation for operation, on whole vectors. */
final class VectorElementary {
  private VectorElementary() {}

  static void exp(double[] in, int inAt, double shift, double[] out, int outAt, int n) {
    for (int i = 0; i < n; i += WIDTH) {
      DoubleVector x = DoubleVector.fromArray(SPECIES, in, inAt + i).add(shift);
      DoubleVector rounded = x.fma(Elementary.LOG2_E, Elementary.ROUNDER);
      DoubleVector k = rounded.sub(Elementary.ROUNDER);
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
      DoubleVector value = odd.fma(r, even).fma(s, r).add(1);
      LongVector bits =
          rounded
              .reinterpretAsLongs()
              .lanewise(VectorOperators.LSHL, LongVector.broadcast(LONGS, 52))
              .add(value.reinterpretAsLongs());
      DoubleVector.zero(SPECIES)
          .blend(
              bits.reinterpretAsDoubles(), x.compare(VectorOperators.GE, Elementary.LEAST_EXPONENT))
          .intoArray(out, outAt + i);
    }
  }

  /**
   * The stretches' bell curve, with {@link Elementary#exp2} spelt out. Without its sign, NaN has
   * greater bits than any limit, so no mask is needed. Cores with narrower vectors cannot overlap
   * the turns of so long a loop, so there the powers wait for a second.
   */
  static void bell(
      double[] readings,
      double[] limits,
      int n,
      double mean,
      double inverseWidth,
      double depth,
      double[] out,
      int at) {
    for (int i = 0; i < n; i += WIDTH) {
      DoubleVector z = DoubleVector.fromArray(SPECIES, readings, i).sub(mean).mul(inverseWidth);
      DoubleVector minusX =
          z.fma(z, broadcast(SPECIES, depth))
              .reinterpretAsLongs()
              .lanewise(VectorOperators.AND, LongVector.broadcast(LONGS, Long.MAX_VALUE))
              .min(DoubleVector.fromArray(SPECIES, limits, i).reinterpretAsLongs())
              .reinterpretAsDoubles();
      if (WIDTH < 8) {
        DoubleVector.zero(SPECIES).add(minusX).intoArray(out, at + i);
        continue;
      }
      DoubleVector rounded = broadcast(SPECIES, Elementary.ROUNDER).sub(minusX);
      DoubleVector r = broadcast(SPECIES, Elementary.ROUNDER).sub(rounded).sub(minusX);
      DoubleVector s = r.mul(r);
      DoubleVector even =
          s.fma(Elementary.P10, Elementary.P8)
              .fma(s, broadcast(SPECIES, Elementary.P6))
              .fma(s, broadcast(SPECIES, Elementary.P4))
              .fma(s, broadcast(SPECIES, Elementary.P2));
      DoubleVector odd =
          s.fma(Elementary.P9, Elementary.P7)
              .fma(s, broadcast(SPECIES, Elementary.P5))
              .fma(s, broadcast(SPECIES, Elementary.P3))
              .fma(s, broadcast(SPECIES, Elementary.P1));
      DoubleVector value = even.fma(r, odd).fma(r, broadcast(SPECIES, 1.0));
      LongVector bits =
          rounded
              .reinterpretAsLongs()
              .lanewise(VectorOperators.LSHL, LongVector.broadcast(LONGS, 52))
              .add(value.reinterpretAsLongs());
      broadcast(SPECIES, -StretchKernels.LEAST_BELL)
          .add(bits.reinterpretAsDoubles())
          .intoArray(out, at + i);
    }
    if (WIDTH < 8) {
      bellOfDepths(out, at, n);
    }
  }

  private static void bellOfDepths(double[] out, int at, int n) {
    for (int i = 0; i < n; i += WIDTH) {
      DoubleVector minusX = DoubleVector.fromArray(SPECIES, out, at + i);
      DoubleVector rounded = broadcast(SPECIES, Elementary.ROUNDER).sub(minusX);
      DoubleVector r = broadcast(SPECIES, Elementary.ROUNDER).sub(rounded).sub(minusX);
      DoubleVector s = r.mul(r);
      DoubleVector even =
          s.fma(Elementary.P10, Elementary.P8)
              .fma(s, broadcast(SPECIES, Elementary.P6))
              .fma(s, broadcast(SPECIES, Elementary.P4))
              .fma(s, broadcast(SPECIES, Elementary.P2));
      DoubleVector odd =
          s.fma(Elementary.P9, Elementary.P7)
              .fma(s, broadcast(SPECIES, Elementary.P5))
              .fma(s, broadcast(SPECIES, Elementary.P3))
              .fma(s, broadcast(SPECIES, Elementary.P1));
      DoubleVector value = even.fma(r, odd).fma(r, broadcast(SPECIES, 1.0));
      LongVector bits =
          rounded
              .reinterpretAsLongs()
              .lanewise(VectorOperators.LSHL, LongVector.broadcast(LONGS, 52))
              .add(value.reinterpretAsLongs());
      broadcast(SPECIES, -StretchKernels.LEAST_BELL)
          .add(bits.reinterpretAsDoubles())
          .intoArray(out, at + i);
    }
  }

  /** Takes the logarithm of normal numbers and zeros, and returns where a subnormal stopped it. */
  static int log(double[] in, int inAt, double[] out, int outAt, int from, int n) {
    for (int i = from; i < n; i += WIDTH) {
      DoubleVector x = DoubleVector.fromArray(SPECIES, in, inAt + i);
      VectorMask<Double> zero = x.eq(0);
      if (x.blend(1, zero).lt(Double.MIN_NORMAL).anyTrue()) {
        return i;
      }
      LongVector bits = x.reinterpretAsLongs();
      // Biased, because AVX2 has no arithmetic shift of longs.
      LongVector exponent =
          LongVector.broadcast(LONGS, (1023L << 52) - Elementary.ROOT_HALF_BITS)
              .add(bits)
              .lanewise(VectorOperators.LSHR, 52)
              .sub(1023);
      DoubleVector m =
          bits.lanewise(VectorOperators.SUB, exponent.lanewise(VectorOperators.LSHL, 52))
              .reinterpretAsDoubles();
      DoubleVector z = broadcast(SPECIES, -1.0).add(m).div(broadcast(SPECIES, 1.0).add(m));
      DoubleVector s = z.mul(z);
      DoubleVector series =
          s.fma(2.0 / 19, 2.0 / 17)
              .fma(s, broadcast(SPECIES, 2.0 / 15))
              .fma(s, broadcast(SPECIES, 2.0 / 13))
              .fma(s, broadcast(SPECIES, 2.0 / 11))
              .fma(s, broadcast(SPECIES, 2.0 / 9))
              .fma(s, broadcast(SPECIES, 2.0 / 7))
              .fma(s, broadcast(SPECIES, 2.0 / 5))
              .fma(s, broadcast(SPECIES, 2.0 / 3))
              .fma(s, broadcast(SPECIES, 2.0));
      DoubleVector k =
          broadcast(SPECIES, -Elementary.ROUNDER)
              .add(exponent.add(Elementary.ROUNDER_BITS).reinterpretAsDoubles());
      DoubleVector low = k.fma(broadcast(SPECIES, Elementary.LN2_LOW), series.mul(z));
      k.fma(broadcast(SPECIES, Elementary.LN2_HIGH), low)
          .blend(Double.NEGATIVE_INFINITY, zero)
          .intoArray(out, outAt + i);
    }
    return n;
  }
}
