package org.wonham.internal.kernel;

/**
 * Diagonalises a small symmetric matrix by Jacobi's rotations, which always converge. A matrix
 * library for this alone would be the core's only dependency that is not a named module.
 */
public final class SymmetricEigen {
  private static final int MOST_SWEEPS = 50;

  private SymmetricEigen() {}

  /** Leaves the eigenvalues on the matrix's diagonal, and returns the eigenvectors as rows. */
  public static double[][] diagonalise(double[][] matrix) {
    int n = matrix.length;
    double[][] vectors = new double[n][n];
    double largest = 0;
    for (int i = 0; i < n; i++) {
      vectors[i][i] = 1;
      for (double entry : matrix[i]) {
        largest = Math.max(largest, Math.abs(entry));
      }
    }
    boolean rotated = true;
    for (int sweep = 0; rotated && sweep < MOST_SWEEPS; sweep++) {
      rotated = false;
      for (int p = 0; p < n; p++) {
        for (int q = p + 1; q < n; q++) {
          if (Math.abs(matrix[p][q]) > 1e-15 * largest) {
            annihilate(matrix, vectors, p, q);
            rotated = true;
          }
        }
      }
    }
    return vectors;
  }

  private static void annihilate(double[][] matrix, double[][] vectors, int p, int q) {
    double theta = (matrix[q][q] - matrix[p][p]) / (2 * matrix[p][q]);
    double tangent = Math.copySign(1, theta) / (Math.abs(theta) + Math.sqrt(theta * theta + 1));
    double cosine = 1 / Math.sqrt(tangent * tangent + 1);
    double sine = tangent * cosine;
    double first = matrix[p][p] - tangent * matrix[p][q];
    double second = matrix[q][q] + tangent * matrix[p][q];
    rotate(matrix[p], matrix[q], cosine, sine);
    rotate(vectors[p], vectors[q], cosine, sine);
    matrix[p][p] = first;
    matrix[q][q] = second;
    matrix[p][q] = 0;
    matrix[q][p] = 0;
    for (int k = 0; k < matrix.length; k++) {
      matrix[k][p] = matrix[p][k];
      matrix[k][q] = matrix[q][k];
    }
  }

  private static void rotate(double[] a, double[] b, double cosine, double sine) {
    for (int k = 0; k < a.length; k++) {
      double old = a[k];
      a[k] = cosine * old - sine * b[k];
      b[k] = sine * old + cosine * b[k];
    }
  }
}
