package org.wonham.internal.vector;

import static org.wonham.internal.vector.Lanes.SPECIES;
import static org.wonham.internal.vector.Lanes.WIDTH;

import jdk.incubator.vector.DoubleVector;
import org.wonham.internal.kernel.FourProducts;

/** Four vector-matrix products at once, with eight sums held in registers. */
final class VectorFourProducts extends FourProducts {
  @Override
  public void multiply(double[][] x, double[] panels, int rows, double[][] out) {
    int columns = panels.length / rows;
    for (int j = 0; j < columns; j += 2 * WIDTH) {
      twoVectors(x, panels, j / PANEL * rows * PANEL + j % PANEL, rows, out, j);
    }
  }

  private static void twoVectors(
      double[][] x, double[] panels, int start, int rows, double[][] out, int j) {
    double[] a = x[0];
    double[] b = x[1];
    double[] c = x[2];
    double[] d = x[3];
    DoubleVector a0 = DoubleVector.zero(SPECIES);
    DoubleVector a1 = a0;
    DoubleVector b0 = a0;
    DoubleVector b1 = a0;
    DoubleVector c0 = a0;
    DoubleVector c1 = a0;
    DoubleVector d0 = a0;
    DoubleVector d1 = a0;
    for (int i = 0; i < rows; i++) {
      DoubleVector m0 = DoubleVector.fromArray(SPECIES, panels, start + i * PANEL);
      DoubleVector m1 = DoubleVector.fromArray(SPECIES, panels, start + i * PANEL + WIDTH);
      DoubleVector weight = DoubleVector.broadcast(SPECIES, a[i]);
      a0 = weight.fma(m0, a0);
      a1 = weight.fma(m1, a1);
      weight = DoubleVector.broadcast(SPECIES, b[i]);
      b0 = weight.fma(m0, b0);
      b1 = weight.fma(m1, b1);
      weight = DoubleVector.broadcast(SPECIES, c[i]);
      c0 = weight.fma(m0, c0);
      c1 = weight.fma(m1, c1);
      weight = DoubleVector.broadcast(SPECIES, d[i]);
      d0 = weight.fma(m0, d0);
      d1 = weight.fma(m1, d1);
    }
    a0.intoArray(out[0], j);
    a1.intoArray(out[0], j + WIDTH);
    b0.intoArray(out[1], j);
    b1.intoArray(out[1], j + WIDTH);
    c0.intoArray(out[2], j);
    c1.intoArray(out[2], j + WIDTH);
    d0.intoArray(out[3], j);
    d1.intoArray(out[3], j + WIDTH);
  }
}
