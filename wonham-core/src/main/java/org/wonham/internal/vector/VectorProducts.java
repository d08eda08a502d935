package org.wonham.internal.vector;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;
import org.wonham.internal.kernel.Products;

/**
 * The matrix product with vectors along the rows of B and C. A ragged edge needs no mask: the last
 * vector steps back to end at the edge, and writes some entries a second time with the same bits.
 */
final class VectorProducts extends Products {
  private static final VectorSpecies<Double> S = Lanes.SPECIES;
  private static final int LANES = Lanes.WIDTH;

  @Override
  public void multiply(
      int rows,
      int inner,
      int columns,
      double[] a,
      int atA,
      double[] b,
      int atB,
      double[] c,
      int atC) {
    if (inner == 5 && columns == 5 && LANES >= 4 && atB + 20 + LANES <= b.length) {
      byFive(rows, a, atA, b, atB, c, atC);
    } else if (columns < LANES) {
      super.multiply(rows, inner, columns, a, atA, b, atB, c, atC);
    } else if (rows == 2 && inner == 2) {
      square2(columns, a, atA, b, atB, c, atC);
    } else if (rows == 3 && inner == 3) {
      square3(columns, a, atA, b, atB, c, atC);
    } else if (rows == 5 && inner == 5) {
      square5(columns, a, atA, b, atB, c, atC);
    } else if (rows >= 4) {
      for (int next = 0; next < rows; next += 4) {
        int i = Math.min(next, rows - 4);
        fourRows(inner, columns, a, atA + i * inner, b, atB, c, atC + i * columns);
        if ((columns - 1) % (2 * LANES) < LANES) {
          int edge = columns - LANES;
          fourEdges(inner, columns, a, atA + i * inner, b, atB + edge, c, atC + i * columns + edge);
        }
      }
    } else {
      for (int i = 0; i < rows; i++) {
        oneRow(inner, columns, a, atA + i * inner, b, atB, c, atC + i * columns);
      }
    }
  }

  /** Four rows by two vectors: eight sums in registers for six loads. */
  private static void fourRows(
      int inner, int columns, double[] a, int atA, double[] b, int atB, double[] c, int atC) {
    for (int left = 0; left + LANES < columns; left += 2 * LANES) {
      int right = Math.min(left + LANES, columns - LANES);
      DoubleVector l0 = DoubleVector.zero(S);
      DoubleVector r0 = DoubleVector.zero(S);
      DoubleVector l1 = DoubleVector.zero(S);
      DoubleVector r1 = DoubleVector.zero(S);
      DoubleVector l2 = DoubleVector.zero(S);
      DoubleVector r2 = DoubleVector.zero(S);
      DoubleVector l3 = DoubleVector.zero(S);
      DoubleVector r3 = DoubleVector.zero(S);
      for (int k = 0, at = atB; k < inner; k++, at += columns) {
        DoubleVector l = DoubleVector.fromArray(S, b, at + left);
        DoubleVector r = DoubleVector.fromArray(S, b, at + right);
        DoubleVector a0 = DoubleVector.broadcast(S, a[atA + k]);
        l0 = a0.fma(l, l0);
        r0 = a0.fma(r, r0);
        DoubleVector a1 = DoubleVector.broadcast(S, a[atA + inner + k]);
        l1 = a1.fma(l, l1);
        r1 = a1.fma(r, r1);
        DoubleVector a2 = DoubleVector.broadcast(S, a[atA + 2 * inner + k]);
        l2 = a2.fma(l, l2);
        r2 = a2.fma(r, r2);
        DoubleVector a3 = DoubleVector.broadcast(S, a[atA + 3 * inner + k]);
        l3 = a3.fma(l, l3);
        r3 = a3.fma(r, r3);
      }
      l0.intoArray(c, atC + left);
      r0.intoArray(c, atC + right);
      l1.intoArray(c, atC + columns + left);
      r1.intoArray(c, atC + columns + right);
      l2.intoArray(c, atC + 2 * columns + left);
      r2.intoArray(c, atC + 2 * columns + right);
      l3.intoArray(c, atC + 3 * columns + left);
      r3.intoArray(c, atC + 3 * columns + right);
    }
  }

  /** Four rows by the one vector that pairs have left over. */
  private static void fourEdges(
      int inner, int columns, double[] a, int atA, double[] b, int atB, double[] c, int atC) {
    DoubleVector s0 = DoubleVector.zero(S);
    DoubleVector s1 = s0;
    DoubleVector s2 = s0;
    DoubleVector s3 = s0;
    for (int k = 0, at = atB; k < inner; k++, at += columns) {
      DoubleVector edge = DoubleVector.fromArray(S, b, at);
      s0 = DoubleVector.broadcast(S, a[atA + k]).fma(edge, s0);
      s1 = DoubleVector.broadcast(S, a[atA + inner + k]).fma(edge, s1);
      s2 = DoubleVector.broadcast(S, a[atA + 2 * inner + k]).fma(edge, s2);
      s3 = DoubleVector.broadcast(S, a[atA + 3 * inner + k]).fma(edge, s3);
    }
    s0.intoArray(c, atC);
    s1.intoArray(c, atC + columns);
    s2.intoArray(c, atC + 2 * columns);
    s3.intoArray(c, atC + 3 * columns);
  }

  private static void oneRow(
      int inner, int columns, double[] a, int atA, double[] b, int atB, double[] c, int atC) {
    for (int next = 0; next < columns; next += 2 * LANES) {
      int left = Math.min(next, columns - LANES);
      int right = Math.min(next + LANES, columns - LANES);
      DoubleVector l = DoubleVector.zero(S);
      DoubleVector r = DoubleVector.zero(S);
      for (int k = 0, at = atB; k < inner; k++, at += columns) {
        DoubleVector weight = DoubleVector.broadcast(S, a[atA + k]);
        l = weight.fma(DoubleVector.fromArray(S, b, at + left), l);
        r = weight.fma(DoubleVector.fromArray(S, b, at + right), r);
      }
      l.intoArray(c, atC + left);
      r.intoArray(c, atC + right);
    }
  }

  /**
   * Keeps a B of five by five in registers, each row as two overlapping vectors of four. A vector
   * of eight runs over into the next row, which is written afterwards, so the last row is scalar.
   */
  private void byFive(int rows, double[] a, int atA, double[] b, int atB, double[] c, int atC) {
    int right = LANES == 4 ? 1 : 0;
    int end = 5 * (rows - 1 + right);
    DoubleVector l0 = DoubleVector.fromArray(S, b, atB);
    DoubleVector r0 = DoubleVector.fromArray(S, b, atB + right);
    DoubleVector l1 = DoubleVector.fromArray(S, b, atB + 5);
    DoubleVector r1 = DoubleVector.fromArray(S, b, atB + 5 + right);
    DoubleVector l2 = DoubleVector.fromArray(S, b, atB + 10);
    DoubleVector r2 = DoubleVector.fromArray(S, b, atB + 10 + right);
    DoubleVector l3 = DoubleVector.fromArray(S, b, atB + 15);
    DoubleVector r3 = DoubleVector.fromArray(S, b, atB + 15 + right);
    DoubleVector l4 = DoubleVector.fromArray(S, b, atB + 20);
    DoubleVector r4 = DoubleVector.fromArray(S, b, atB + 20 + right);
    for (int at = 0; at < end; at += 5) {
      DoubleVector a0 = DoubleVector.broadcast(S, a[atA + at]);
      DoubleVector a1 = DoubleVector.broadcast(S, a[atA + at + 1]);
      DoubleVector a2 = DoubleVector.broadcast(S, a[atA + at + 2]);
      DoubleVector a3 = DoubleVector.broadcast(S, a[atA + at + 3]);
      DoubleVector a4 = DoubleVector.broadcast(S, a[atA + at + 4]);
      a4.fma(l4, a3.fma(l3, a2.fma(l2, a1.fma(l1, a0.mul(l0))))).intoArray(c, atC + at);
      a4.fma(r4, a3.fma(r3, a2.fma(r2, a1.fma(r1, a0.mul(r0))))).intoArray(c, atC + at + right);
    }
    if (end < 5 * rows) {
      super.multiply(1, 5, 5, a, atA + end, b, atB, c, atC + end);
    }
  }

  // Small factors that four-row tiles would fit badly keep all of A in registers instead.

  private static void square2(
      int columns, double[] a, int atA, double[] b, int atB, double[] c, int atC) {
    DoubleVector a00 = DoubleVector.broadcast(S, a[atA]);
    DoubleVector a01 = DoubleVector.broadcast(S, a[atA + 1]);
    DoubleVector a10 = DoubleVector.broadcast(S, a[atA + 2]);
    DoubleVector a11 = DoubleVector.broadcast(S, a[atA + 3]);
    for (int next = 0; next < columns; next += LANES) {
      int j = Math.min(next, columns - LANES);
      DoubleVector b0 = DoubleVector.fromArray(S, b, atB + j);
      DoubleVector b1 = DoubleVector.fromArray(S, b, atB + j + columns);
      b1.fma(a01, b0.mul(a00)).intoArray(c, atC + j);
      b1.fma(a11, b0.mul(a10)).intoArray(c, atC + j + columns);
    }
  }

  private static void square3(
      int columns, double[] a, int atA, double[] b, int atB, double[] c, int atC) {
    DoubleVector a00 = DoubleVector.broadcast(S, a[atA]);
    DoubleVector a01 = DoubleVector.broadcast(S, a[atA + 1]);
    DoubleVector a02 = DoubleVector.broadcast(S, a[atA + 2]);
    DoubleVector a10 = DoubleVector.broadcast(S, a[atA + 3]);
    DoubleVector a11 = DoubleVector.broadcast(S, a[atA + 4]);
    DoubleVector a12 = DoubleVector.broadcast(S, a[atA + 5]);
    DoubleVector a20 = DoubleVector.broadcast(S, a[atA + 6]);
    DoubleVector a21 = DoubleVector.broadcast(S, a[atA + 7]);
    DoubleVector a22 = DoubleVector.broadcast(S, a[atA + 8]);
    for (int next = 0; next < columns; next += LANES) {
      int j = Math.min(next, columns - LANES);
      DoubleVector b0 = DoubleVector.fromArray(S, b, atB + j);
      DoubleVector b1 = DoubleVector.fromArray(S, b, atB + j + columns);
      DoubleVector b2 = DoubleVector.fromArray(S, b, atB + j + 2 * columns);
      b2.fma(a02, b1.fma(a01, b0.mul(a00))).intoArray(c, atC + j);
      b2.fma(a12, b1.fma(a11, b0.mul(a10))).intoArray(c, atC + j + columns);
      b2.fma(a22, b1.fma(a21, b0.mul(a20))).intoArray(c, atC + j + 2 * columns);
    }
  }

  private static void square5(
      int columns, double[] a, int atA, double[] b, int atB, double[] c, int atC) {
    DoubleVector a00 = DoubleVector.broadcast(S, a[atA]);
    DoubleVector a01 = DoubleVector.broadcast(S, a[atA + 1]);
    DoubleVector a02 = DoubleVector.broadcast(S, a[atA + 2]);
    DoubleVector a03 = DoubleVector.broadcast(S, a[atA + 3]);
    DoubleVector a04 = DoubleVector.broadcast(S, a[atA + 4]);
    DoubleVector a10 = DoubleVector.broadcast(S, a[atA + 5]);
    DoubleVector a11 = DoubleVector.broadcast(S, a[atA + 6]);
    DoubleVector a12 = DoubleVector.broadcast(S, a[atA + 7]);
    DoubleVector a13 = DoubleVector.broadcast(S, a[atA + 8]);
    DoubleVector a14 = DoubleVector.broadcast(S, a[atA + 9]);
    DoubleVector a20 = DoubleVector.broadcast(S, a[atA + 10]);
    DoubleVector a21 = DoubleVector.broadcast(S, a[atA + 11]);
    DoubleVector a22 = DoubleVector.broadcast(S, a[atA + 12]);
    DoubleVector a23 = DoubleVector.broadcast(S, a[atA + 13]);
    DoubleVector a24 = DoubleVector.broadcast(S, a[atA + 14]);
    DoubleVector a30 = DoubleVector.broadcast(S, a[atA + 15]);
    DoubleVector a31 = DoubleVector.broadcast(S, a[atA + 16]);
    DoubleVector a32 = DoubleVector.broadcast(S, a[atA + 17]);
    DoubleVector a33 = DoubleVector.broadcast(S, a[atA + 18]);
    DoubleVector a34 = DoubleVector.broadcast(S, a[atA + 19]);
    DoubleVector a40 = DoubleVector.broadcast(S, a[atA + 20]);
    DoubleVector a41 = DoubleVector.broadcast(S, a[atA + 21]);
    DoubleVector a42 = DoubleVector.broadcast(S, a[atA + 22]);
    DoubleVector a43 = DoubleVector.broadcast(S, a[atA + 23]);
    DoubleVector a44 = DoubleVector.broadcast(S, a[atA + 24]);
    for (int next = 0; next < columns; next += LANES) {
      int j = Math.min(next, columns - LANES);
      DoubleVector b0 = DoubleVector.fromArray(S, b, atB + j);
      DoubleVector b1 = DoubleVector.fromArray(S, b, atB + j + columns);
      DoubleVector b2 = DoubleVector.fromArray(S, b, atB + j + 2 * columns);
      DoubleVector b3 = DoubleVector.fromArray(S, b, atB + j + 3 * columns);
      DoubleVector b4 = DoubleVector.fromArray(S, b, atB + j + 4 * columns);
      b4.fma(a04, b3.fma(a03, b2.fma(a02, b1.fma(a01, b0.mul(a00))))).intoArray(c, atC + j);
      b4.fma(a14, b3.fma(a13, b2.fma(a12, b1.fma(a11, b0.mul(a10)))))
          .intoArray(c, atC + j + columns);
      b4.fma(a24, b3.fma(a23, b2.fma(a22, b1.fma(a21, b0.mul(a20)))))
          .intoArray(c, atC + j + 2 * columns);
      b4.fma(a34, b3.fma(a33, b2.fma(a32, b1.fma(a31, b0.mul(a30)))))
          .intoArray(c, atC + j + 3 * columns);
      b4.fma(a44, b3.fma(a43, b2.fma(a42, b1.fma(a41, b0.mul(a40)))))
          .intoArray(c, atC + j + 4 * columns);
    }
  }
}
