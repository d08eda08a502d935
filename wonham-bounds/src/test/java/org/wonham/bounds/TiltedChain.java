package org.wonham.bounds;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * A TP2 matrix AB of low rank, and bounding matrices that tilt it by a part in 10¹¹ a state. They
 * leave rounding next to no room, so any that a filter overlooks shows.
 */
final class TiltedChain {
  final double[][] transitions;
  private final double[][] a;
  private final double[][] b;

  /** With zeros, the factors are banded and a state may be one that nothing enters. */
  TiltedChain(SplittableRandom random, int states, int rank, boolean zeros) {
    a = tp2(random, states, rank, zeros);
    b = tp2(random, rank, states, zeros);
    int dead = zeros && random.nextBoolean() ? random.nextInt(states) : -1;
    for (int r = 0; dead >= 0 && r < rank; r++) {
      b[r][dead] = 0;
      b[r] = Chains.normalised(b[r]);
    }
    transitions = Arrays.stream(a).map(row -> Chains.times(row, b)).toArray(double[][]::new);
  }

  /** Gaussian bells, whose tails go far below what cancellation leaves. */
  private static double[][] tp2(SplittableRandom random, int rows, int columns, boolean zeros) {
    double sharpness =
        random.nextInt(4) == 0 ? random.nextDouble(1, 20) : random.nextDouble(100, 400);
    double[][] matrix = new double[rows][columns];
    for (int i = 0; i < rows; i++) {
      for (int j = 0; j < columns; j++) {
        double z = (i + 0.5) / rows - (j + 0.5) / columns;
        matrix[i][j] = zeros && Math.abs(z) > 0.45 ? 0 : Math.exp(-sharpness * z * z);
      }
      matrix[i] = Chains.normalised(matrix[i]);
    }
    return matrix;
  }

  /**
   * @param cancelling the size of a term that the factors add and take off again; 0 for none
   */
  BoundingMatrix bound(Side side, double cancelling) {
    double slope = side == Side.LOWER ? -1e-11 : 1e-11;
    List<double[]> right = new ArrayList<>();
    for (double[] row : b) {
      right.add(
          IntStream.range(0, row.length).mapToDouble(j -> row[j] * (1 + slope * j)).toArray());
    }
    double[][] left = a;
    if (cancelling > 0) {
      double[] term = IntStream.range(0, a.length).mapToDouble(j -> cancelling / (j + 3)).toArray();
      right.add(0, term);
      right.add(Arrays.stream(term).map(entry -> -entry).toArray());
      left = new double[a.length][right.size()];
      for (int i = 0; i < a.length; i++) {
        Arrays.fill(left[i], Math.cos(i));
        System.arraycopy(a[i], 0, left[i], 1, b.length);
      }
    }
    return BoundingMatrix.of(side, left, right.toArray(double[][]::new));
  }

  static Reduction reduction(double cancelling, TiltedChain... chains) {
    return Reduction.of(
        Arrays.stream(chains).map(chain -> chain.bound(Side.LOWER, cancelling)).toList(),
        Arrays.stream(chains).map(chain -> chain.bound(Side.UPPER, cancelling)).toList());
  }
}
