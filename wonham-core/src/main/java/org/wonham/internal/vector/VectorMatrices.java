package org.wonham.internal.vector;

import static org.wonham.internal.kernel.Kernels.STRANDS;
import static org.wonham.internal.vector.Lanes.SPECIES;
import static org.wonham.internal.vector.Lanes.WIDTH;

import jdk.incubator.vector.DoubleVector;

/** Products of a row vector and a matrix that is at least one vector wide. */
final class VectorMatrices {
  private static final int HALF = STRANDS / 2;

  private VectorMatrices() {}

  static void addProduct(
      double[] x, int xAt, double[] m, int mAt, int rows, int columns, double[] out, int outAt) {
    int whole = columns & -WIDTH;
    int i = 0;
    for (; i + 8 <= rows; i += 8) {
      // Most of a sharp belief over many states is zero.
      if (x[xAt + i] != 0 || !allZero(x, xAt + i)) {
        addEightRows(x, xAt + i, m, mAt + i * columns, columns, whole, out, outAt);
      }
    }
    for (; i < rows; i++) {
      DoubleVector weight = DoubleVector.broadcast(SPECIES, x[xAt + i]);
      int row = mAt + i * columns;
      for (int j = 0; j < whole; j += WIDTH) {
        weight
            .fma(
                DoubleVector.fromArray(SPECIES, m, row + j),
                DoubleVector.fromArray(SPECIES, out, outAt + j))
            .intoArray(out, outAt + j);
      }
    }
    for (int j = whole; j < columns; j++) {
      double sum = out[outAt + j];
      for (int r = 0; r < rows; r++) {
        sum = Math.fma(x[xAt + r], m[mAt + r * columns + j], sum);
      }
      out[outAt + j] = sum;
    }
  }

  private static boolean allZero(double[] x, int at) {
    for (int i = at; i < at + 8; i++) {
      if (x[i] != 0) {
        return false;
      }
    }
    return true;
  }

  /** Eight rows at once read the matrix in the order it is stored and the output only once. */
  private static void addEightRows(
      double[] x, int xAt, double[] m, int mAt, int stride, int n, double[] out, int outAt) {
    DoubleVector x0 = DoubleVector.broadcast(SPECIES, x[xAt]);
    DoubleVector x1 = DoubleVector.broadcast(SPECIES, x[xAt + 1]);
    DoubleVector x2 = DoubleVector.broadcast(SPECIES, x[xAt + 2]);
    DoubleVector x3 = DoubleVector.broadcast(SPECIES, x[xAt + 3]);
    DoubleVector x4 = DoubleVector.broadcast(SPECIES, x[xAt + 4]);
    DoubleVector x5 = DoubleVector.broadcast(SPECIES, x[xAt + 5]);
    DoubleVector x6 = DoubleVector.broadcast(SPECIES, x[xAt + 6]);
    DoubleVector x7 = DoubleVector.broadcast(SPECIES, x[xAt + 7]);
    for (int j = 0; j < n; j += WIDTH) {
      int at = mAt + j;
      DoubleVector sum = DoubleVector.fromArray(SPECIES, out, outAt + j);
      sum = x0.fma(DoubleVector.fromArray(SPECIES, m, at), sum);
      sum = x1.fma(DoubleVector.fromArray(SPECIES, m, at + stride), sum);
      sum = x2.fma(DoubleVector.fromArray(SPECIES, m, at + 2 * stride), sum);
      sum = x3.fma(DoubleVector.fromArray(SPECIES, m, at + 3 * stride), sum);
      sum = x4.fma(DoubleVector.fromArray(SPECIES, m, at + 4 * stride), sum);
      sum = x5.fma(DoubleVector.fromArray(SPECIES, m, at + 5 * stride), sum);
      sum = x6.fma(DoubleVector.fromArray(SPECIES, m, at + 6 * stride), sum);
      sum = x7.fma(DoubleVector.fromArray(SPECIES, m, at + 7 * stride), sum);
      sum.intoArray(out, outAt + j);
    }
  }

  /** Narrow vectors go in pairs, half the strands apart, so that each cache line is read once. */
  static void bothWays(
      double[] x, double[] m, double[] y, int row, double[] left, double[] strands) {
    DoubleVector x0 = DoubleVector.broadcast(SPECIES, x[row]);
    DoubleVector x1 = DoubleVector.broadcast(SPECIES, x[row + 1]);
    DoubleVector x2 = DoubleVector.broadcast(SPECIES, x[row + 2]);
    DoubleVector x3 = DoubleVector.broadcast(SPECIES, x[row + 3]);
    for (int strand = 0; strand < HALF; strand += WIDTH) {
      DoubleVector s0 = DoubleVector.zero(SPECIES);
      DoubleVector s1 = s0;
      DoubleVector s2 = s0;
      DoubleVector s3 = s0;
      DoubleVector t0 = s0;
      DoubleVector t1 = s0;
      DoubleVector t2 = s0;
      DoubleVector t3 = s0;
      for (int j = strand; j < y.length; j += STRANDS) {
        int at = row * y.length + strand + 4 * (j - strand);
        DoubleVector sum = DoubleVector.fromArray(SPECIES, left, j);
        DoubleVector other = DoubleVector.fromArray(SPECIES, y, j);
        DoubleVector m0 = DoubleVector.fromArray(SPECIES, m, at);
        sum = x0.fma(m0, sum);
        s0 = m0.fma(other, s0);
        DoubleVector m1 = DoubleVector.fromArray(SPECIES, m, at + STRANDS);
        sum = x1.fma(m1, sum);
        s1 = m1.fma(other, s1);
        DoubleVector m2 = DoubleVector.fromArray(SPECIES, m, at + 2 * STRANDS);
        sum = x2.fma(m2, sum);
        s2 = m2.fma(other, s2);
        DoubleVector m3 = DoubleVector.fromArray(SPECIES, m, at + 3 * STRANDS);
        sum = x3.fma(m3, sum);
        s3 = m3.fma(other, s3);
        sum.intoArray(left, j);
        if (WIDTH <= HALF) {
          sum = DoubleVector.fromArray(SPECIES, left, j + HALF);
          other = DoubleVector.fromArray(SPECIES, y, j + HALF);
          m0 = DoubleVector.fromArray(SPECIES, m, at + HALF);
          sum = x0.fma(m0, sum);
          t0 = m0.fma(other, t0);
          m1 = DoubleVector.fromArray(SPECIES, m, at + HALF + STRANDS);
          sum = x1.fma(m1, sum);
          t1 = m1.fma(other, t1);
          m2 = DoubleVector.fromArray(SPECIES, m, at + HALF + 2 * STRANDS);
          sum = x2.fma(m2, sum);
          t2 = m2.fma(other, t2);
          m3 = DoubleVector.fromArray(SPECIES, m, at + HALF + 3 * STRANDS);
          sum = x3.fma(m3, sum);
          t3 = m3.fma(other, t3);
          sum.intoArray(left, j + HALF);
        }
      }
      DoubleVector zero = DoubleVector.zero(SPECIES);
      int own = row * STRANDS + strand;
      zero.add(s0).add(t0).intoArray(strands, own);
      zero.add(s1).add(t1).intoArray(strands, own + STRANDS);
      zero.add(s2).add(t2).intoArray(strands, own + 2 * STRANDS);
      zero.add(s3).add(t3).intoArray(strands, own + 3 * STRANDS);
    }
  }

  /** Whitens the four vectors of rows from r. */
  static void whiten(
      double[] columns,
      int count,
      int r,
      double[] mean,
      double[] root,
      double peak,
      double[] x,
      double[] out,
      int at) {
    int width = mean.length;
    DoubleVector s0 = DoubleVector.zero(SPECIES);
    DoubleVector s1 = s0;
    DoubleVector s2 = s0;
    DoubleVector s3 = s0;
    for (int a = 0, own = r; a < width; a++, own += count) {
      DoubleVector centre = DoubleVector.broadcast(SPECIES, mean[a]);
      DoubleVector z0 = centre.sub(DoubleVector.fromArray(SPECIES, columns, own));
      DoubleVector z1 = centre.sub(DoubleVector.fromArray(SPECIES, columns, own + WIDTH));
      DoubleVector z2 = centre.sub(DoubleVector.fromArray(SPECIES, columns, own + 2 * WIDTH));
      DoubleVector z3 = centre.sub(DoubleVector.fromArray(SPECIES, columns, own + 3 * WIDTH));
      for (int b = 0, k = r; b < a; b++, k += count) {
        DoubleVector weight = DoubleVector.broadcast(SPECIES, root[a * width + b]);
        z0 = weight.fma(DoubleVector.fromArray(SPECIES, x, k), z0);
        z1 = weight.fma(DoubleVector.fromArray(SPECIES, x, k + WIDTH), z1);
        z2 = weight.fma(DoubleVector.fromArray(SPECIES, x, k + 2 * WIDTH), z2);
        z3 = weight.fma(DoubleVector.fromArray(SPECIES, x, k + 3 * WIDTH), z3);
      }
      DoubleVector scale = DoubleVector.broadcast(SPECIES, -root[a * width + a]);
      DoubleVector w0 = scale.mul(z0);
      DoubleVector w1 = scale.mul(z1);
      DoubleVector w2 = scale.mul(z2);
      DoubleVector w3 = scale.mul(z3);
      w0.intoArray(x, own);
      w1.intoArray(x, own + WIDTH);
      w2.intoArray(x, own + 2 * WIDTH);
      w3.intoArray(x, own + 3 * WIDTH);
      s0 = w0.fma(w0, s0);
      s1 = w1.fma(w1, s1);
      s2 = w2.fma(w2, s2);
      s3 = w3.fma(w3, s3);
    }
    DoubleVector half = DoubleVector.broadcast(SPECIES, -0.5);
    DoubleVector top = DoubleVector.broadcast(SPECIES, peak);
    half.fma(s0, top).intoArray(out, at);
    half.fma(s1, top).intoArray(out, at + WIDTH);
    half.fma(s2, top).intoArray(out, at + 2 * WIDTH);
    half.fma(s3, top).intoArray(out, at + 3 * WIDTH);
  }

  static void maxPlus(
      double[] x, int xAt, double[] m, int mAt, int rows, int n, double[] out, int outAt) {
    // Taking a maximum twice changes nothing, so the last rows and columns may repeat others.
    for (int i = 0; i < rows; i += 4) {
      maxFourRows(x, xAt + i, m, mAt + i * n, rows - 1 - i, n, out, outAt);
    }
  }

  private static void maxFourRows(
      double[] x, int xAt, double[] m, int mAt, int last, int n, double[] out, int outAt) {
    int i1 = Math.min(1, last);
    int i2 = Math.min(2, last);
    int i3 = Math.min(3, last);
    DoubleVector x0 = DoubleVector.broadcast(SPECIES, x[xAt]);
    DoubleVector x1 = DoubleVector.broadcast(SPECIES, x[xAt + i1]);
    DoubleVector x2 = DoubleVector.broadcast(SPECIES, x[xAt + i2]);
    DoubleVector x3 = DoubleVector.broadcast(SPECIES, x[xAt + i3]);
    for (int next = 0; next < n; next += WIDTH) {
      int j = Math.min(next, n - WIDTH);
      DoubleVector a = x0.add(DoubleVector.fromArray(SPECIES, m, mAt + j));
      DoubleVector b = x1.add(DoubleVector.fromArray(SPECIES, m, mAt + i1 * n + j));
      DoubleVector c = x2.add(DoubleVector.fromArray(SPECIES, m, mAt + i2 * n + j));
      DoubleVector d = x3.add(DoubleVector.fromArray(SPECIES, m, mAt + i3 * n + j));
      // A comparison and a blend, since max also provides for NaN and takes three times as long.
      DoubleVector ab = a.blend(b, a.lt(b));
      DoubleVector cd = c.blend(d, c.lt(d));
      DoubleVector all = ab.blend(cd, ab.lt(cd));
      DoubleVector old = DoubleVector.fromArray(SPECIES, out, outAt + j);
      old.blend(all, old.lt(all)).intoArray(out, outAt + j);
    }
  }
}
