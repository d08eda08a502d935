package org.wonham.internal.fit.uncertainty;

import java.util.Arrays;
import java.util.function.DoubleConsumer;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.wonham.internal.fit.optimiser.Coordinates;
import org.wonham.internal.fit.optimiser.Objective;
import org.wonham.internal.fit.optimiser.Point;
import org.wonham.internal.fit.optimiser.Slot;
import org.wonham.internal.kernel.SymmetricEigen;

/**
 * The observed information at a maximum, by differencing the exact gradient.
 *
 * <p>It is scaled by the complete-data information, so an eigenvalue is roughly the share of the
 * information along its direction that survives the states' being hidden. A direction with none is
 * one that the data do not determine, whatever the units. Coordinates on a boundary are held still.
 */
public final class ObservedInformation {

  /** Each coordinate costs a pass or two over the data, and the matrix costs their cube. */
  public static final int MOST_PARAMETERS = 400;

  /** In complete-data standard errors. */
  private static final double STEP = 2e-4;

  /** A gradient that jumps at each reading has to be differenced across many of them. */
  private static final double KINKED_STEP = 2;

  /** Beyond this the likelihood is so nearly quadratic that one-sided differences do as well. */
  private static final long MANY_OBSERVATIONS = 2000;

  private static final double LEAST_SHARE = 1e-7;

  private final Point point;
  private final int[] free;
  private final double[] shares;
  private final double[][] directions;

  /** The least share that can be told from none. */
  private final double resolution;

  private ObservedInformation(Point point, int[] free, double[][] matrix, double resolution) {
    this.point = point;
    this.free = free;
    this.resolution = resolution;
    shares = new double[free.length];
    directions = SymmetricEigen.diagonalise(matrix);
    for (int m = 0; m < free.length; m++) {
      shares[m] = matrix[m][m];
      for (int f = 0; f < free.length; f++) {
        directions[m][f] /= Math.sqrt(point.curvature[free[f]]);
      }
    }
  }

  /** Returns null if the caller asks to stop, or the likelihood fails right beside the point. */
  public static @Nullable ObservedInformation at(
      Objective<?> objective, Point point, boolean parallel, DoubleConsumer progress) {
    Coordinates coordinates = objective.coordinates();
    int[] free = free(coordinates, point);
    double[][] columns = columns(objective, point, free, parallel, progress);
    return columns == null ? null : of(coordinates, point, free, columns);
  }

  /**
   * The scaled information in all the coordinates, at any point; not quite symmetric, and null as
   * for {@link #at}.
   */
  public static double @Nullable [][] scaled(Objective<?> objective, Point point) {
    return columns(
        objective, point, IntStream.range(0, point.x.length).toArray(), true, unused -> {});
  }

  private static double @Nullable [][] columns(
      Objective<?> objective, Point point, int[] free, boolean parallel, DoubleConsumer progress) {
    double[][] columns = new double[free.length][];
    int[] done = {0};
    IntStream indices = IntStream.range(0, free.length);
    (parallel ? indices.parallel() : indices)
        .forEach(
            f -> {
              columns[f] = column(objective, point, free, free[f]);
              synchronized (done) {
                progress.accept((double) ++done[0] / free.length);
              }
            });
    return Arrays.stream(columns).anyMatch(column -> column.length == 0) ? null : columns;
  }

  private static ObservedInformation of(
      Coordinates coordinates, Point point, int[] free, double[][] columns) {
    double[][] matrix = new double[free.length][free.length];
    double asymmetry = 0;
    for (int f = 0; f < free.length; f++) {
      for (int g = 0; g < free.length; g++) {
        matrix[f][g] = (columns[f][g] + columns[g][f]) / 2;
        if (!coordinates.isKinked(free[f]) && !coordinates.isKinked(free[g])) {
          asymmetry = Math.max(asymmetry, Math.abs(columns[f][g] - columns[g][f]));
        }
      }
    }
    // The exact matrix is symmetric, so its asymmetry measures the error of the differences.
    return new ObservedInformation(point, free, matrix, Math.max(LEAST_SHARE, 2 * asymmetry));
  }

  private static int[] free(Coordinates coordinates, Point point) {
    boolean[] held = coordinates.vanished(point);
    for (Slot slot : coordinates.slots) {
      int redundant = slot.transform.redundant(slot.own(point.x));
      if (redundant >= 0) {
        held[slot.at + redundant] = true;
      }
    }
    return IntStream.range(0, held.length)
        .filter(k -> !held[k] && !coordinates.atLimit(point.x, k))
        .toArray();
  }

  /** One column of the scaled information, or nothing on failure. */
  private static double[] column(Objective<?> objective, Point point, int[] free, int k) {
    boolean kinked = objective.coordinates().isKinked(k);
    double scale = 1 / Math.sqrt(point.curvature[k]);
    double step = Math.max((kinked ? KINKED_STEP : STEP) * scale, 4 * Math.ulp(point.x[k]));
    Point above = beside(objective, point, k, step);
    boolean oneSided = !kinked && point.observations > MANY_OBSERVATIONS;
    Point below = oneSided && above != null ? point : beside(objective, point, k, -step);
    if (above == null || below == null) {
      return new double[0];
    }
    double width = (above.x[k] - below.x[k]) / scale;
    return Arrays.stream(free)
        .mapToDouble(j -> (below.gradient[j] - above.gradient[j]) / Math.sqrt(point.curvature[j]))
        .map(fall -> fall / width)
        .toArray();
  }

  private static @Nullable Point beside(Objective<?> objective, Point point, int k, double step) {
    double[] x = point.x.clone();
    x[k] += step;
    return objective.stopRequested() ? null : objective.tryAt(x);
  }

  /** Newton's step, within the directions that the data determine. */
  public double[] newtonStep() {
    return solve(point.gradient, share -> share > 10 * resolution ? 1 / share : 0);
  }

  /** Newton's step for some gradient, made to go up by taking each share as positive. */
  public double[] ascent(double[] gradient, double leastShare) {
    return solve(gradient, share -> 1 / Math.max(leastShare, Math.abs(share)));
  }

  private double[] solve(double[] gradient, DoubleUnaryOperator inverse) {
    double[] step = new double[point.x.length];
    for (int m = 0; m < shares.length; m++) {
      double length = along(m, gradient) * inverse.applyAsDouble(shares[m]);
      for (int f = 0; f < free.length; f++) {
        step[free[f]] += length * directions[m][f];
      }
    }
    return step;
  }

  /** A direction in which the likelihood clearly curves upward, or null if this is a maximum. */
  public double @Nullable [] wayOut() {
    int least = -1;
    for (int m = 0; m < shares.length; m++) {
      if (shares[m] < -Math.max(1e-5, 10 * resolution)
          && (least < 0 || shares[m] < shares[least])) {
        least = m;
      }
    }
    if (least < 0) {
      return null;
    }
    double[] direction = new double[point.x.length];
    for (int f = 0; f < free.length; f++) {
      direction[free[f]] = directions[least][f] / Math.sqrt(-shares[least]);
    }
    return direction;
  }

  /**
   * The variance of a function with that gradient, by the delta method; infinite if the function
   * changes along a direction that the data do not determine.
   */
  double variance(double[] gradient) {
    double determined = 0;
    double undetermined = 0;
    for (int m = 0; m < shares.length; m++) {
      double slope = along(m, gradient);
      if (shares[m] > resolution) {
        determined += slope * slope / shares[m];
      } else {
        undetermined += slope * slope / resolution;
      }
    }
    return undetermined > determined ? Double.POSITIVE_INFINITY : determined;
  }

  /**
   * Returns a gradient in directions that are independent and of unit variance. One that the data
   * do not determine counts as barely determined.
   */
  double[] whiten(double[] gradient) {
    return IntStream.range(0, shares.length)
        .mapToDouble(m -> along(m, gradient) / Math.sqrt(Math.max(shares[m], resolution)))
        .toArray();
  }

  private double along(int direction, double[] gradient) {
    double sum = 0;
    for (int f = 0; f < free.length; f++) {
      sum += directions[direction][f] * gradient[free[f]];
    }
    return sum;
  }
}
