package org.wonham.lab.bounds;

import java.util.Arrays;
import java.util.List;
import org.wonham.Model;
import org.wonham.bounds.BoundingMatrix;
import org.wonham.bounds.Reduction;
import org.wonham.bounds.Side;
import org.wonham.chain.Chain;
import org.wonham.chain.Matrix;
import org.wonham.sensor.Sensor;

/** A TP2 chain of any chosen rank, whose bounds are its own factors with a slight tilt. */
final class ThinChain {
  private static final double TILT = 1e-10;

  private final double[][] left;
  private final double[][] right;
  private final Model model;

  ThinChain(int states, int rank) {
    left = kernel(states, rank);
    right = kernel(rank, states);
    model =
        Model.of(
            Chain.withTransitions(Matrix.lowRank(left, right).toArray()),
            Sensor.gaussian(states / 8.0));
  }

  Model model() {
    return model;
  }

  Reduction reduction(boolean signed) {
    return Reduction.of(List.of(bound(Side.LOWER, signed)), List.of(bound(Side.UPPER, signed)));
  }

  /** The signed form is the first row of V, plus the others' differences from it. */
  private BoundingMatrix bound(Side side, boolean signed) {
    double[][] u = Arrays.stream(left).map(double[]::clone).toArray(double[][]::new);
    double[][] v = new double[right.length][left.length];
    for (int j = 0; j < left.length; j++) {
      u[j][0] = signed ? 1 : u[j][0];
      for (int r = 0; r < v.length; r++) {
        v[r][j] = right[r][j] * (1 + (side == Side.LOWER ? -TILT : TILT) * j);
        v[r][j] -= signed && r > 0 ? v[0][j] : 0;
      }
    }
    return BoundingMatrix.of(side, u, v);
  }

  private static double[][] kernel(int rows, int columns) {
    double[][] kernel = new double[rows][columns];
    for (int i = 0; i < rows; i++) {
      double from = (i + 0.5) / rows;
      double[] row = kernel[i];
      Arrays.setAll(row, j -> Math.exp(-5 * Math.pow((j + 0.5) / columns - from, 2)));
      double sum = Arrays.stream(row).sum();
      Arrays.setAll(row, j -> row[j] / sum);
    }
    return kernel;
  }
}
