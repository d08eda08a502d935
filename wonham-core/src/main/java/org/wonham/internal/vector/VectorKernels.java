package org.wonham.internal.vector;

import static org.wonham.internal.vector.Lanes.SPECIES;
import static org.wonham.internal.vector.Lanes.WIDTH;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorOperators;
import org.wonham.internal.kernel.Kernels;
import org.wonham.internal.kernel.PairProducts;
import org.wonham.internal.kernel.Products;
import org.wonham.internal.kernel.StretchKernels;
import org.wonham.internal.kernel.WideKernels;

/**
 * The kernels on vector instructions. No vector is passed to or returned from a method, because a
 * call that the compiler does not inline would put it on the heap.
 */
public final class VectorKernels extends Kernels {
  private final StretchKernels stretches = new VectorStretches();
  private final WideKernels wide = new VectorWide();
  private final Products products = new VectorProducts();
  private final PairProducts pairProducts = new VectorPairProducts();

  @Override
  public StretchKernels stretches() {
    return stretches;
  }

  @Override
  public WideKernels wide() {
    return wide;
  }

  @Override
  public Products products() {
    return products;
  }

  @Override
  public PairProducts pairProducts() {
    return pairProducts;
  }

  @Override
  public int lanes() {
    return WIDTH;
  }

  @Override
  public void exp(double[] x, int xAt, double shift, double[] out, int outAt, int n) {
    int whole = n & -WIDTH;
    VectorElementary.exp(x, xAt, shift, out, outAt, whole);
    super.exp(x, xAt + whole, shift, out, outAt + whole, n - whole);
  }

  @Override
  public void log(double[] x, int xAt, double[] out, int outAt, int n) {
    for (int i = 0; i < n; i += WIDTH) {
      i = VectorElementary.log(x, xAt, out, outAt, i, n & -WIDTH);
      super.log(x, xAt + i, out, outAt + i, Math.min(WIDTH, n - i));
    }
  }

  @Override
  public void addProduct(
      double[] x, int xAt, double[] m, int mAt, int rows, int columns, double[] out, int outAt) {
    if (columns < WIDTH) {
      super.addProduct(x, xAt, m, mAt, rows, columns, out, outAt);
    } else {
      VectorMatrices.addProduct(x, xAt, m, mAt, rows, columns, out, outAt);
    }
  }

  @Override
  protected boolean fourRowsBothWays(
      double[] x, double[] m, double[] y, int row, double[] left, double[] strands) {
    VectorMatrices.bothWays(x, m, y, row, left, strands);
    return WIDTH < STRANDS;
  }

  @Override
  public void maxPlus(
      double[] x, int xAt, double[] m, int mAt, int rows, int n, double[] out, int outAt) {
    if (n < WIDTH) {
      super.maxPlus(x, xAt, m, mAt, rows, n, out, outAt);
    } else {
      VectorMatrices.maxPlus(x, xAt, m, mAt, rows, n, out, outAt);
    }
  }

  @Override
  public void multiply(double[] a, int aAt, double[] b, int bAt, double[] out, int outAt, int n) {
    int whole = n & -WIDTH;
    for (int i = 0; i < whole; i += WIDTH) {
      DoubleVector.fromArray(SPECIES, a, aAt + i)
          .mul(DoubleVector.fromArray(SPECIES, b, bAt + i))
          .intoArray(out, outAt + i);
    }
    super.multiply(a, aAt + whole, b, bAt + whole, out, outAt + whole, n - whole);
  }

  @Override
  public void divide(double[] a, int aAt, double[] b, int bAt, double[] out, int outAt, int n) {
    int whole = n & -WIDTH;
    for (int i = 0; i < whole; i += WIDTH) {
      DoubleVector.fromArray(SPECIES, a, aAt + i)
          .div(DoubleVector.fromArray(SPECIES, b, bAt + i))
          .intoArray(out, outAt + i);
    }
    super.divide(a, aAt + whole, b, bAt + whole, out, outAt + whole, n - whole);
  }

  @Override
  public void leastRatios(
      double[] x,
      double[] less,
      double[] more,
      double[] floor,
      double margin,
      double factor,
      int lag,
      double[] out,
      int from,
      int to) {
    int j = from;
    for (; j + WIDTH <= to; j += WIDTH) {
      DoubleVector above =
          DoubleVector.fromArray(SPECIES, x, j)
              .sub(DoubleVector.fromArray(SPECIES, less, j).mul(margin));
      DoubleVector below =
          DoubleVector.fromArray(SPECIES, more, j - lag)
              .mul(margin)
              .add(DoubleVector.fromArray(SPECIES, x, j - lag));
      DoubleVector ratio = above.mul(factor).div(below);
      DoubleVector least = DoubleVector.fromArray(SPECIES, floor, j);
      ratio.blend(least, ratio.lt(least)).intoArray(out, j);
    }
    super.leastRatios(x, less, more, floor, margin, factor, lag, out, j, to);
  }

  @Override
  public void add(
      double[] a, int aAt, double[] b, int bAt, double shift, double[] out, int outAt, int n) {
    int whole = n & -WIDTH;
    for (int i = 0; i < whole; i += WIDTH) {
      DoubleVector.fromArray(SPECIES, a, aAt + i)
          .add(shift)
          .add(DoubleVector.fromArray(SPECIES, b, bAt + i))
          .intoArray(out, outAt + i);
    }
    super.add(a, aAt + whole, b, bAt + whole, shift, out, outAt + whole, n - whole);
  }

  @Override
  public void scale(double[] x, int at, double factor, int n) {
    int whole = n & -WIDTH;
    for (int i = 0; i < whole; i += WIDTH) {
      DoubleVector scaled = DoubleVector.fromArray(SPECIES, x, at + i).mul(factor);
      scaled.blend(0, scaled.lt(NEGLIGIBLE)).intoArray(x, at + i);
    }
    super.scale(x, at + whole, factor, n - whole);
  }

  @Override
  public double sum(double[] x, int at, int n) {
    int whole = n & -STRANDS;
    double total = 0;
    for (int strand = 0; strand < STRANDS && whole > 0; strand += WIDTH) {
      DoubleVector partial = DoubleVector.zero(SPECIES);
      int i = at + strand;
      for (; i + 3 * STRANDS < at + whole; i += 4 * STRANDS) {
        DoubleVector near =
            DoubleVector.fromArray(SPECIES, x, i)
                .add(DoubleVector.fromArray(SPECIES, x, i + STRANDS));
        DoubleVector far =
            DoubleVector.fromArray(SPECIES, x, i + 2 * STRANDS)
                .add(DoubleVector.fromArray(SPECIES, x, i + 3 * STRANDS));
        partial = near.add(far).add(partial);
      }
      for (; i < at + whole; i += STRANDS) {
        partial = DoubleVector.fromArray(SPECIES, x, i).add(partial);
      }
      // Lane by lane, because reduceLanes does not promise an order.
      total = total + partial.lane(0) + partial.lane(1);
      if (WIDTH > 2) {
        total = total + partial.lane(2) + partial.lane(3);
      }
      if (WIDTH > 4) {
        total = total + partial.lane(4) + partial.lane(5) + partial.lane(6) + partial.lane(7);
      }
    }
    for (int i = whole; i < n; i++) {
      total += x[at + i];
    }
    return total;
  }

  // Instructions for the extremes of longs are several times cheaper than those for doubles. The
  // bits of non-negative doubles keep their order as longs, and those of negative ones reverse it.
  @Override
  public double min(double[] x, int at, int n) {
    long least = n < 2 * WIDTH ? -1 : leastBits(x, at, n);
    return least < 0 ? super.min(x, at, n) : Double.longBitsToDouble(least);
  }

  @Override
  public double max(double[] x, int at, int n) {
    if (n < 2 * WIDTH) {
      return super.max(x, at, n);
    }
    long greatest = greatestBits(x, at, n);
    return Double.longBitsToDouble(greatest < 0 ? leastBits(x, at, n) : greatest);
  }

  private static long leastBits(double[] x, int at, int n) {
    int last = at + n - 2 * WIDTH;
    LongVector a = DoubleVector.fromArray(SPECIES, x, last).reinterpretAsLongs();
    LongVector b = DoubleVector.fromArray(SPECIES, x, last + WIDTH).reinterpretAsLongs();
    for (int i = at; i < last; i += 2 * WIDTH) {
      a =
          DoubleVector.fromArray(SPECIES, x, i)
              .reinterpretAsLongs()
              .lanewise(VectorOperators.MIN, a);
      b =
          DoubleVector.fromArray(SPECIES, x, i + WIDTH)
              .reinterpretAsLongs()
              .lanewise(VectorOperators.MIN, b);
    }
    LongVector both = a.lanewise(VectorOperators.MIN, b);
    // Without AVX-512, JDK 17 reduces longs in a library call that allocates.
    if (WIDTH > 4) {
      return both.reduceLanes(VectorOperators.MIN);
    }
    long least = Math.min(both.lane(0), both.lane(1));
    return WIDTH > 2 ? Math.min(least, Math.min(both.lane(2), both.lane(3))) : least;
  }

  private static long greatestBits(double[] x, int at, int n) {
    int last = at + n - 2 * WIDTH;
    LongVector a = DoubleVector.fromArray(SPECIES, x, last).reinterpretAsLongs();
    LongVector b = DoubleVector.fromArray(SPECIES, x, last + WIDTH).reinterpretAsLongs();
    for (int i = at; i < last; i += 2 * WIDTH) {
      a =
          DoubleVector.fromArray(SPECIES, x, i)
              .reinterpretAsLongs()
              .lanewise(VectorOperators.MAX, a);
      b =
          DoubleVector.fromArray(SPECIES, x, i + WIDTH)
              .reinterpretAsLongs()
              .lanewise(VectorOperators.MAX, b);
    }
    LongVector both = a.lanewise(VectorOperators.MAX, b);
    if (WIDTH > 4) {
      return both.reduceLanes(VectorOperators.MAX);
    }
    long greatest = Math.max(both.lane(0), both.lane(1));
    return WIDTH > 2 ? Math.max(greatest, Math.max(both.lane(2), both.lane(3))) : greatest;
  }

  @Override
  public int firstAbove(double[] x, int at, int n, double floor) {
    DoubleVector level = DoubleVector.broadcast(SPECIES, floor);
    int from = 0;
    while (from + WIDTH <= n
        && !level.lt(DoubleVector.fromArray(SPECIES, x, at + from)).anyTrue()) {
      from += WIDTH;
    }
    return from + super.firstAbove(x, at + from, n - from, floor);
  }

  @Override
  public int lastAbove(double[] x, int at, int n, double floor) {
    DoubleVector level = DoubleVector.broadcast(SPECIES, floor);
    int to = n;
    while (to >= WIDTH
        && !level.lt(DoubleVector.fromArray(SPECIES, x, at + to - WIDTH)).anyTrue()) {
      to -= WIDTH;
    }
    return super.lastAbove(x, at, to, floor);
  }

  @Override
  public void parabolas(
      double reading,
      double[] mean,
      double[] inverseWidth,
      double[] peak,
      double[] out,
      int outAt) {
    int n = mean.length;
    if (n < WIDTH) {
      super.parabolas(reading, mean, inverseWidth, peak, out, outAt);
      return;
    }
    DoubleVector y = DoubleVector.broadcast(SPECIES, reading);
    for (int next = 0; next < n; next += WIDTH) {
      int i = Math.min(next, n - WIDTH);
      DoubleVector z =
          y.sub(DoubleVector.fromArray(SPECIES, mean, i))
              .mul(DoubleVector.fromArray(SPECIES, inverseWidth, i));
      DoubleVector.fromArray(SPECIES, peak, i).sub(z.mul(z)).intoArray(out, outAt + i);
    }
  }

  @Override
  public void parabola(
      double[] readings,
      int n,
      double mean,
      double inverseWidth,
      double peak,
      double[] out,
      int at) {
    if (n < WIDTH) {
      super.parabola(readings, n, mean, inverseWidth, peak, out, at);
      return;
    }
    DoubleVector top = DoubleVector.broadcast(SPECIES, peak);
    DoubleVector zero = DoubleVector.zero(SPECIES);
    for (int next = 0; next < n; next += WIDTH) {
      int r = Math.min(next, n - WIDTH);
      DoubleVector z = DoubleVector.fromArray(SPECIES, readings, r).sub(mean).mul(inverseWidth);
      zero.blend(top.sub(z.mul(z)), z.eq(z)).intoArray(out, at + r);
    }
  }

  @Override
  public void whiten(
      double[] columns,
      int count,
      int from,
      double[] mean,
      double[] root,
      double peak,
      double[] z,
      double[] out,
      int at) {
    int r = from;
    for (; r + 4 * WIDTH <= count; r += 4 * WIDTH) {
      VectorMatrices.whiten(columns, count, r, mean, root, peak, z, out, at + r);
    }
    super.whiten(columns, count, r, mean, root, peak, z, out, at);
  }

  @Override
  public void addMoments(
      double[] w, int wAt, double[] readings, int n, double centre, double[] sums) {
    int whole = n & -STRANDS;
    double[] strands = new double[3 * WIDTH];
    DoubleVector zero = DoubleVector.zero(SPECIES);
    for (int strand = 0; strand < STRANDS; strand += WIDTH) {
      DoubleVector mass = zero;
      DoubleVector first = zero;
      DoubleVector second = zero;
      for (int r = strand; r < whole; r += STRANDS) {
        DoubleVector d = DoubleVector.fromArray(SPECIES, readings, r).sub(centre);
        VectorMask<Double> present = d.eq(d);
        d = zero.blend(d, present);
        DoubleVector weight = zero.blend(DoubleVector.fromArray(SPECIES, w, wAt + r), present);
        DoubleVector weighted = weight.mul(d);
        mass = weight.add(mass);
        first = weighted.add(first);
        second = weighted.mul(d).add(second);
      }
      mass.intoArray(strands, 0);
      first.intoArray(strands, WIDTH);
      second.intoArray(strands, 2 * WIDTH);
      for (int moment = 0; moment < 3; moment++) {
        double sum = sums[moment];
        for (int lane = 0; lane < WIDTH; lane++) {
          sum += strands[moment * WIDTH + lane];
        }
        sums[moment] = sum;
      }
    }
    addMoments(w, wAt, readings, whole, n, 1, centre, sums);
  }
}
