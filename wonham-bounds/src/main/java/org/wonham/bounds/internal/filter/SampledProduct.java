package org.wonham.bounds.internal.filter;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.wonham.bounds.BoundingMatrix;
import org.wonham.bounds.internal.order.Matrices;
import org.wonham.bounds.internal.reduce.Svd;
import org.wonham.internal.kernel.Vectors;

/** Monte Carlo estimates of a belief times a matrix. */
public final class SampledProduct {
  /** Stands in for zero in a ratio, which two zeros would leave undefined. */
  private static final double ALMOST_ZERO = 1e-300;

  private final int samples;
  private final SplittableRandom random;

  public SampledProduct(int samples, long seed) {
    this.samples = samples;
    random = new SplittableRandom(seed);
  }

  /** The mean of the rows at evenly spaced quantiles of the belief. */
  public double[] systematic(double[] belief, Kronecker matrix) {
    Quantiles draws = new Quantiles(belief);
    double offset = random.nextDouble();
    double[] estimate = new double[belief.length];
    for (int n = 0; n < samples; n++) {
      double[] row = matrix.row(draws.at((n + offset) / samples));
      for (int j = 0; j < row.length; j++) {
        estimate[j] += row[j] / samples;
      }
    }
    return estimate;
  }

  /** For each column, the mean of its entries at independent draws from the belief. */
  public double[] independent(double[] belief, Kronecker matrix) {
    Quantiles draws = new Quantiles(belief);
    double[] estimate = new double[belief.length];
    for (int j = 0; j < estimate.length; j++) {
      for (int n = 0; n < samples; n++) {
        estimate[j] += matrix.get(draws.at(random.nextDouble()), j) / samples;
      }
    }
    return estimate;
  }

  /** For each column, draws by the belief times the guide's column, and weighs them back. */
  public double[] guided(double[] belief, Kronecker matrix, Kronecker guide) {
    double[] estimate = new double[belief.length];
    double[] weights = new double[belief.length];
    for (int j = 0; j < estimate.length; j++) {
      int column = j;
      Arrays.setAll(weights, i -> belief[i] * guide.get(i, column));
      Quantiles draws = new Quantiles(weights);
      for (int n = 0; n < samples && draws.total() > 0; n++) {
        int i = draws.at(random.nextDouble());
        estimate[j] += draws.total() / guide.get(i, j) * matrix.get(i, j) / samples;
      }
    }
    return estimate;
  }

  /** Σ over r of û(r)·σ(r)v(r), where û(r) estimates belief·u(r) from its own draws. */
  public double[] bySingularVectors(double[] belief, Triplets triplets) {
    Quantiles draws = new Quantiles(belief);
    double[] coordinates = new double[triplets.left.length];
    for (int r = 0; r < coordinates.length; r++) {
      for (int n = 0; n < samples; n++) {
        coordinates[r] += triplets.left[r][draws.at(random.nextDouble())] / samples;
      }
    }
    return Matrices.times(coordinates, triplets.right);
  }

  /**
   * The logs, up to a constant, of the estimate with each ratio of neighbours clipped between those
   * of two predictions. For one chain, if they are in MLR order, the result lies between them.
   *
   * @param shape the number of states of each chain
   */
  public static double[] clippedLogs(
      double[] estimate, double[] lower, double[] upper, int[] shape) {
    double[] logs = new double[estimate.length];
    for (int j = 1; j < logs.length; j++) {
      int i = neighbourBelow(j, shape);
      // To the right of the lower bound's support its ratio is 0; to the left of the upper's, ∞.
      double least = lower[j] == 0 && lower[i] == 0 ? Double.NEGATIVE_INFINITY : rise(lower, i, j);
      double most = upper[j] == 0 && upper[i] == 0 ? Double.POSITIVE_INFINITY : rise(upper, i, j);
      double rise = rise(estimate, i, j);
      logs[j] = logs[i] + Math.max(Math.min(least, most), Math.min(Math.max(least, most), rise));
    }
    return logs;
  }

  /**
   * The joint state in which the last chain that can be is one state lower. The state just before
   * in the joint numbering may have other chains higher, and then no order relates the two.
   */
  private static int neighbourBelow(int state, int[] shape) {
    int stride = 1;
    for (int l = shape.length - 1; state / stride % shape[l] == 0; l--) {
      stride *= shape[l];
    }
    return state - stride;
  }

  private static double rise(double[] weights, int from, int to) {
    return Math.log(Math.max(weights[to], ALMOST_ZERO) / Math.max(weights[from], ALMOST_ZERO));
  }

  /** The singular vectors u(r) and σ(r)v(r) of a Kronecker product of bounding matrices. */
  public static final class Triplets {
    private double[][] left = {{1}};
    private double[][] right = {{1}};

    public Triplets(List<BoundingMatrix> matrices) {
      for (BoundingMatrix matrix : matrices) {
        int rank = Math.min(matrix.rank(), matrix.states());
        double[][] u = new double[rank][matrix.states()];
        double[][] v = new double[rank][matrix.states()];
        if (matrix.isMemoryless()) {
          Arrays.fill(u[0], 1);
          v = matrix.right();
        } else {
          Svd svd = new Svd(matrix.toArray());
          for (int r = 0; r < rank; r++) {
            for (int i = 0; i < matrix.states(); i++) {
              u[r][i] = svd.left(i, r);
              v[r][i] = svd.value(r) * svd.right(i, r);
            }
          }
        }
        left = Vectors.kronecker(left, u);
        right = Vectors.kronecker(right, v);
      }
    }
  }
}
