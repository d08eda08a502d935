package org.wonham.internal.baseline;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.wonham.internal.kernel.Vectors;

/**
 * Least squares by a cubic spline with even knots, which may be multiplied by a carrier wave. The
 * last piece runs on to the last row, so it is from a half to one and a half pieces long.
 */
final class Spline {
  private static final int BAND = 4;

  /** In rows. A slight penalty on bends carries the curve over gaps. */
  private static final double STIFFNESS = 1e-4;

  /** The four that are not zero in a piece, by powers of the phase within it. */
  private static final double[][] B_SPLINES = {
    {1.0 / 6, -0.5, 0.5, -1.0 / 6},
    {2.0 / 3, 0, -1, 0.5},
    {1.0 / 6, 0.5, 0.5, -0.5},
    {0, 0, 0, 1.0 / 6}
  };

  private final int[] pieces;
  private final double[] phases;
  private final double[][] basis;
  final int size;

  /** Takes times in order, and the time between knots; if that is infinite, the curve is level. */
  Spline(double[] times, double spacing) {
    boolean level = Double.isInfinite(spacing);
    basis = level ? new double[][] {{1, 0, 0, 0}} : B_SPLINES;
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

  /** Returns the coefficients that best give some finite targets. */
  double[] fit(double[] weights, double[] targets, double @Nullable [] carrier) {
    double[] gram = new double[(size + BAND) * BAND];
    double[] sums = new double[size + BAND];
    for (int from = 0, to; from < pieces.length; from = to) {
      to = from + 1;
      while (to < pieces.length && pieces[to] == pieces[from]) {
        to++;
      }
      addPiece(weights, targets, carrier, from, to, gram, sums);
    }
    double total = Vectors.sum(weights);
    stiffen(gram, total > 0 ? STIFFNESS * total / pieces.length : 1, carrier != null);
    return solve(gram, sums);
  }

  /** Sums the powers of the phase, of which each B-spline and each product of two is a sum. */
  private void addPiece(
      double[] weights,
      double[] targets,
      double @Nullable [] carrier,
      int from,
      int to,
      double[] gram,
      double[] sums) {
    double w0 = 0;
    double w1 = 0;
    double w2 = 0;
    double w3 = 0;
    double w4 = 0;
    double w5 = 0;
    double w6 = 0;
    double t0 = 0;
    double t1 = 0;
    double t2 = 0;
    double t3 = 0;
    for (int row = from; row < to; row++) {
      double wave = carrier == null ? 1 : carrier[row];
      double u = phases[row];
      double square = u * u;
      double cube = square * u;
      double target = weights[row] * wave * targets[row];
      double weight = weights[row] * wave * wave;
      double high = weight * cube;
      w0 += weight;
      w1 += weight * u;
      w2 += weight * square;
      w3 += high;
      w4 += high * u;
      w5 += high * square;
      w6 += high * cube;
      t0 += target;
      t1 += target * u;
      t2 += target * square;
      t3 += target * cube;
    }
    double[] ofWeights = {w0, w1, w2, w3, w4, w5, w6};
    double[] ofTargets = {t0, t1, t2, t3};
    for (int i = 0, at = pieces[from]; i < basis.length; i++) {
      sums[at + i] += Vectors.dot(basis[i], 0, ofTargets, 0, BAND);
      for (int j = 0; j <= i; j++) {
        for (int power = 0; power < BAND; power++) {
          gram[(at + i) * BAND + i - j] +=
              basis[i][power] * Vectors.dot(basis[j], 0, ofWeights, power, BAND);
        }
      }
    }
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
    double[] cubic = new double[BAND];
    for (int row = 0, piece = -1; row < values.length; row++) {
      if (pieces[row] != piece) {
        piece = pieces[row];
        Arrays.fill(cubic, 0);
        for (int k = 0; k < basis.length * BAND; k++) {
          cubic[k % BAND] += coefficients[piece + k / BAND] * basis[k / BAND][k % BAND];
        }
      }
      double u = phases[row];
      double value = cubic[0] + u * (cubic[1] + u * (cubic[2] + u * cubic[3]));
      values[row] = carrier == null ? value : value * carrier[row];
    }
    return values;
  }

  double[] smooth(double[] weights, double[] targets, double @Nullable [] carrier) {
    return values(fit(weights, targets, carrier), carrier);
  }
}
