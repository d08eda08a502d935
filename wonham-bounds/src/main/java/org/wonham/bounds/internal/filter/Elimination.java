package org.wonham.bounds.internal.filter;

import static org.wonham.bounds.internal.filter.Precision.SMALL;
import static org.wonham.bounds.internal.filter.Precision.ULP;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.wonham.internal.kernel.Kernels;
import org.wonham.internal.kernel.PairProducts;
import org.wonham.internal.kernel.Vectors;

/**
 * P ≈ UV by Gaussian elimination with complete pivoting, stopped early. For any weights w ≥ 0,
 * entry j of (wU)V as computed is within error(j)·Σw of the exact wP.
 */
public final class Elimination {
  final int states;
  final double[] error;
  private final int rank;
  private final double[] left;
  private final double[] right;

  /**
   * Eliminates until the errors sum to the tolerance, or are mostly rounding, or the rank is
   * reached.
   *
   * @param residual P, which is overwritten
   */
  public Elimination(double[][] residual, double tolerance, int maxRank) {
    states = residual.length;
    List<double[]> columns = new ArrayList<>();
    List<double[]> rows = new ArrayList<>();
    double[] largest = new double[states];
    // Complete pivoting keeps |U| ≤ 1, so the column sums of |V| bound those of |U||V|.
    double[] magnitude = new double[states];
    for (double[] row : residual) {
      subtract(row, 0, magnitude, largest);
    }
    error = new double[states];
    double rounding;
    do {
      int column = indexOfLargest(largest);
      double[] multipliers = Arrays.stream(residual).mapToDouble(row -> row[column]).toArray();
      double[] pivotRow = residual[indexOfLargest(multipliers)].clone();
      double pivot = pivotRow[column];
      Arrays.setAll(multipliers, i -> dropSmall(multipliers[i] / pivot));
      Arrays.setAll(pivotRow, j -> dropSmall(pivotRow[j]));
      Arrays.fill(largest, 0);
      for (int i = 0; i < states; i++) {
        subtract(residual[i], multipliers[i], pivotRow, largest);
      }
      columns.add(multipliers);
      rows.add(pivotRow);
      double perMagnitude = (states + 2.0 * rows.size() + 8) * ULP;
      for (int j = 0; j < states; j++) {
        magnitude[j] += Math.abs(pivotRow[j]);
        error[j] = largest[j] * (1 + perMagnitude) + perMagnitude * magnitude[j] + SMALL;
      }
      rounding = perMagnitude * Vectors.sum(magnitude);
    } while (rows.size() < maxRank && error() > tolerance && Vectors.sum(largest) > rounding / 4);
    rank = rows.size();
    double[][] u = new double[states][rank];
    for (int i = 0; i < states; i++) {
      for (int r = 0; r < rank; r++) {
        u[i][r] = columns.get(r)[i];
      }
    }
    left = PairProducts.pack(u);
    right = PairProducts.pack(rows.toArray(double[][]::new));
  }

  public int rank() {
    return rank;
  }

  /** η, the sum of the columns' errors. */
  public double error() {
    return Vectors.sum(error);
  }

  /** Room for products with the factors, for one thread. */
  final class Room {
    final double[] first = new double[PairProducts.padded(states)];
    final double[] second = new double[first.length];
    private final double[] firstInner = new double[PairProducts.padded(rank)];
    private final double[] secondInner = new double[firstInner.length];

    /** first = (aU)V and second = (bU)V. */
    void multiply(Kernels kernels, double[] a, double[] b) {
      PairProducts products = kernels.pairProducts();
      products.multiply(a, b, left, states, firstInner, secondInner);
      products.multiply(firstInner, secondInner, right, rank, first, second);
    }
  }

  private static void subtract(double[] row, double multiple, double[] pivotRow, double[] largest) {
    for (int j = 0; j < row.length; j++) {
      double entry = row[j] - multiple * pivotRow[j];
      row[j] = entry;
      if (Math.abs(entry) > largest[j]) {
        largest[j] = Math.abs(entry);
      }
    }
  }

  private static int indexOfLargest(double[] values) {
    int best = 0;
    for (int j = 1; j < values.length; j++) {
      if (Math.abs(values[j]) > Math.abs(values[best])) {
        best = j;
      }
    }
    return best;
  }

  private static double dropSmall(double value) {
    return Math.abs(value) < SMALL ? 0 : value;
  }
}
