package org.wonham.internal.baseline;

import org.jspecify.annotations.Nullable;

/**
 * Least squares by a cubic spline with even knots, which may be multiplied by a carrier wave. The
 * last piece runs on to the last row, so it is from a half to one and a half pieces long.
 */
final class Spline {
  private static final int BAND = 4;

  /** In rows. A slight penalty on bends carries the curve over gaps. */
  private static final double STIFFNESS = 1e-4;

  private final int[] pieces;
  private final double[] phases;
  private final boolean level;
  final int size;

  /** Takes times in order, and the time between knots; if that is infinite, the curve is level. */
  Spline(double[] times, double spacing) {
    level = Double.isInfinite(spacing);
    double duration = times[times.length - 1] - times[0];
    int count = (int) Math.max(1, Math.rint(duration / spacing));
    double length = count == 1 && duration > 0 ? duration : spacing;
    size = level ? 1 : count + BAND - 1;
    pieces = new int[times.length];
    phases = new double[times.length];
    for (int row = 0; row < times.length; row++) {
      double place = (times[row] - times[0]) / length;
      pieces[row] = (int) Math.min(count - 1, place);
      phases[row] = place - pieces[row];
    }
  }

  private void basis(int row, double @Nullable [] carrier, double[] out) {
    double wave = carrier == null ? 1 : carrier[row];
    if (level) {
      out[0] = wave;
      return;
    }
    double u = phases[row];
    double v = 1 - u;
    out[0] = wave * v * v * v * (1.0 / 6);
    out[1] = wave * (u * u * (0.5 * u - 1) + 2.0 / 3);
    out[2] = wave * (v * v * (0.5 * v - 1) + 2.0 / 3);
    out[3] = wave * u * u * u * (1.0 / 6);
  }

  /** Returns the coefficients that best give some targets. A row of no weight may hold anything. */
  double[] fit(double[] weights, double[] targets, double @Nullable [] carrier) {
    double[] gram = new double[(size + BAND) * BAND];
    double[] sums = new double[size + BAND];
    double[] b = new double[BAND];
    double total = 0;
    for (int row = 0; row < pieces.length; row++) {
      if (weights[row] > 0) {
        basis(row, carrier, b);
        total += weights[row];
        for (int i = 0, at = pieces[row]; i < BAND; i++) {
          double weighted = weights[row] * b[i];
          sums[at + i] += weighted * targets[row];
          for (int j = 0; j <= i; j++) {
            gram[(at + i) * BAND + i - j] += weighted * b[j];
          }
        }
      }
    }
    stiffen(gram, total > 0 ? STIFFNESS * total / pieces.length : 1, carrier != null);
    return solve(gram, sums);
  }

  private void stiffen(double[] gram, double penalty, boolean shrinks) {
    double[] bend = {1, -2, 1};
    for (int at = 0; at < size; at++) {
      // A carrier may vanish at every row, and then its amplitude is best taken as 0.
      gram[at * BAND] += shrinks ? penalty : 1e-6 * penalty;
      for (int i = 0; at + 2 < size && i < bend.length; i++) {
        for (int j = 0; j <= i; j++) {
          gram[(at + i) * BAND + i - j] += penalty * bend[i] * bend[j];
        }
      }
    }
  }

  /** Cholesky's method in place. Entry (i, j) of the matrix is at i × band + i − j. */
  private double[] solve(double[] gram, double[] x) {
    for (int i = 0; i < size; i++) {
      int first = Math.max(0, i - BAND + 1);
      for (int j = first; j <= i; j++) {
        double rest = gram[i * BAND + i - j];
        for (int k = first; k < j; k++) {
          rest -= gram[i * BAND + i - k] * gram[j * BAND + j - k];
        }
        gram[i * BAND + i - j] =
            j < i ? rest / gram[j * BAND] : Math.sqrt(Math.max(rest, 1e-14 * gram[i * BAND]));
        x[i] = j < i ? x[i] - gram[i * BAND + i - j] * x[j] : x[i] / gram[i * BAND];
      }
    }
    for (int i = size - 1; i >= 0; i--) {
      for (int k = i + 1; k < Math.min(size, i + BAND); k++) {
        x[i] -= gram[k * BAND + k - i] * x[k];
      }
      x[i] /= gram[i * BAND];
    }
    return x;
  }

  /** Returns the curve that some coefficients give. */
  double[] values(double[] coefficients, double @Nullable [] carrier) {
    double[] values = new double[pieces.length];
    double[] b = new double[BAND];
    for (int row = 0; row < values.length; row++) {
      basis(row, carrier, b);
      for (int i = 0; i < BAND; i++) {
        values[row] += b[i] * coefficients[pieces[row] + i];
      }
    }
    return values;
  }

  double[] smooth(double[] weights, double[] targets, double @Nullable [] carrier) {
    return values(fit(weights, targets, carrier), carrier);
  }
}
