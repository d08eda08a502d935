package org.wonham.internal.vector;

import static org.wonham.internal.vector.Lanes.SPECIES;
import static org.wonham.internal.vector.Lanes.WIDTH;

import jdk.incubator.vector.DoubleVector;
import org.wonham.internal.kernel.PairProducts;

/** Two vector-matrix products at once, with up to eight sums held in registers. */
final class VectorPairProducts extends PairProducts {
  /** A panel has room for only two of the widest vectors. */
  private static final boolean FOUR = 4 * WIDTH <= PANEL;

  @Override
  public void multiply(
      double[] a, double[] b, double[] panels, int rows, double[] outA, double[] outB) {
    int columns = panels.length / rows;
    for (int j = 0; j < columns; j += (FOUR ? 4 : 2) * WIDTH) {
      someVectors(a, b, panels, rows, outA, outB, j);
    }
  }

  private static void someVectors(
      double[] a, double[] b, double[] panels, int rows, double[] outA, double[] outB, int j) {
    DoubleVector a0 = DoubleVector.zero(SPECIES);
    DoubleVector a1 = a0;
    DoubleVector a2 = a0;
    DoubleVector a3 = a0;
    DoubleVector b0 = a0;
    DoubleVector b1 = a0;
    DoubleVector b2 = a0;
    DoubleVector b3 = a0;
    for (int i = 0, at = start(rows, j); i < rows; i++, at += PANEL) {
      DoubleVector x = DoubleVector.broadcast(SPECIES, a[i]);
      DoubleVector y = DoubleVector.broadcast(SPECIES, b[i]);
      DoubleVector m = DoubleVector.fromArray(SPECIES, panels, at);
      a0 = x.fma(m, a0);
      b0 = y.fma(m, b0);
      m = DoubleVector.fromArray(SPECIES, panels, at + WIDTH);
      a1 = x.fma(m, a1);
      b1 = y.fma(m, b1);
      if (FOUR) {
        m = DoubleVector.fromArray(SPECIES, panels, at + 2 * WIDTH);
        a2 = x.fma(m, a2);
        b2 = y.fma(m, b2);
        m = DoubleVector.fromArray(SPECIES, panels, at + 3 * WIDTH);
        a3 = x.fma(m, a3);
        b3 = y.fma(m, b3);
      }
    }
    a0.intoArray(outA, j);
    b0.intoArray(outB, j);
    a1.intoArray(outA, j + WIDTH);
    b1.intoArray(outB, j + WIDTH);
    if (FOUR) {
      a2.intoArray(outA, j + 2 * WIDTH);
      b2.intoArray(outB, j + 2 * WIDTH);
      a3.intoArray(outA, j + 3 * WIDTH);
      b3.intoArray(outB, j + 3 * WIDTH);
    }
  }
}
