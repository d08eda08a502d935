package org.wonham.internal.kernel;

/**
 * Multiplies two row vectors by one matrix in one pass over it, which is what counts once the
 * matrix has outgrown the nearest caches. This is the scalar twin; the vector form gives the same
 * bits.
 */
public class PairProducts {
  /** The matrix is stored as panels of this many columns, each panel by rows. */
  protected static final int PANEL = 16;

  static final PairProducts SCALAR = new PairProducts();

  /** Returns the length that an output of so many columns must have. */
  public static int padded(int columns) {
    return (columns + PANEL - 1) / PANEL * PANEL;
  }

  /** Returns the matrix in panels, the last filled out with zeros. */
  public static double[] pack(double[][] matrix) {
    int rows = matrix.length;
    double[] panels = new double[rows * padded(matrix[0].length)];
    for (int i = 0; i < rows; i++) {
      for (int j = 0; j < matrix[i].length; j++) {
        panels[(j / PANEL * rows + i) * PANEL + j % PANEL] = matrix[i][j];
      }
    }
    return panels;
  }

  /** outA = a M and outB = b M, where M has the given rows and was {@link #pack}ed. */
  public void multiply(
      double[] a, double[] b, double[] panels, int rows, double[] outA, double[] outB) {
    int columns = panels.length / rows;
    for (int j = 0; j < columns; j += 4) {
      fourColumns(a, b, panels, rows, outA, outB, j);
    }
  }

  /** Where a column's first entry is. */
  protected static int start(int rows, int column) {
    return column / PANEL * rows * PANEL + column % PANEL;
  }

  private static void fourColumns(
      double[] a, double[] b, double[] panels, int rows, double[] outA, double[] outB, int j) {
    double a0 = 0;
    double a1 = 0;
    double a2 = 0;
    double a3 = 0;
    double b0 = 0;
    double b1 = 0;
    double b2 = 0;
    double b3 = 0;
    for (int i = 0, at = start(rows, j); i < rows; i++, at += PANEL) {
      double m0 = panels[at];
      double m1 = panels[at + 1];
      double m2 = panels[at + 2];
      double m3 = panels[at + 3];
      a0 = Fused.add(a[i], m0, a0);
      a1 = Fused.add(a[i], m1, a1);
      a2 = Fused.add(a[i], m2, a2);
      a3 = Fused.add(a[i], m3, a3);
      b0 = Fused.add(b[i], m0, b0);
      b1 = Fused.add(b[i], m1, b1);
      b2 = Fused.add(b[i], m2, b2);
      b3 = Fused.add(b[i], m3, b3);
    }
    outA[j] = a0;
    outA[j + 1] = a1;
    outA[j + 2] = a2;
    outA[j + 3] = a3;
    outB[j] = b0;
    outB[j + 1] = b1;
    outB[j + 2] = b2;
    outB[j + 3] = b3;
  }
}
