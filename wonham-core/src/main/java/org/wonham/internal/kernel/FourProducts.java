package org.wonham.internal.kernel;

/**
 * Multiplies four row vectors by one matrix in one pass over it, which is what counts once the
 * matrix has outgrown the nearest caches. This is the scalar twin; the vector form gives the same
 * bits.
 */
public class FourProducts {
  /** The matrix is stored as panels of this many columns, each panel by rows. */
  protected static final int PANEL = 16;

  static final FourProducts SCALAR = new FourProducts();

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

  /** out[k] = x[k] M for k = 0 to 3, where M has the given rows and was {@link #pack}ed. */
  public void multiply(double[][] x, double[] panels, int rows, double[][] out) {
    int columns = panels.length / rows;
    for (int j = 0; j < columns; j += 2) {
      twoColumns(x, panels, j / PANEL * rows * PANEL + j % PANEL, rows, out, j);
    }
  }

  private static void twoColumns(
      double[][] x, double[] panels, int start, int rows, double[][] out, int j) {
    double[] a = x[0];
    double[] b = x[1];
    double[] c = x[2];
    double[] d = x[3];
    double a0 = 0;
    double a1 = 0;
    double b0 = 0;
    double b1 = 0;
    double c0 = 0;
    double c1 = 0;
    double d0 = 0;
    double d1 = 0;
    for (int i = 0; i < rows; i++) {
      double m0 = panels[start + i * PANEL];
      double m1 = panels[start + i * PANEL + 1];
      a0 = Fused.add(a[i], m0, a0);
      a1 = Fused.add(a[i], m1, a1);
      b0 = Fused.add(b[i], m0, b0);
      b1 = Fused.add(b[i], m1, b1);
      c0 = Fused.add(c[i], m0, c0);
      c1 = Fused.add(c[i], m1, c1);
      d0 = Fused.add(d[i], m0, d0);
      d1 = Fused.add(d[i], m1, d1);
    }
    out[0][j] = a0;
    out[0][j + 1] = a1;
    out[1][j] = b0;
    out[1][j + 1] = b1;
    out[2][j] = c0;
    out[2][j + 1] = c1;
    out[3][j] = d0;
    out[3][j + 1] = d1;
  }
}
