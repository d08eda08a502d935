package org.wonham.internal.fit.optimiser;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The recent steps and changes of gradient from which limited-memory BFGS learns curvature. */
final class Lbfgs {

  /** A pass over the data costs far more than this many dot products, so remember plenty. */
  private static final int CAPACITY = 60;

  private final List<Secant> secants = new ArrayList<>();

  /** The inverse curvature that the secants correct; or null for that of complete data. */
  private @Nullable UnaryOperator<double[]> guess;

  private static final class Secant {
    final double[] step;
    final double[] fall;
    final double product;

    Secant(double[] step, double[] fall) {
      this.step = step;
      this.fall = fall;
      this.product = Point.dot(step, fall);
    }
  }

  boolean isEmpty() {
    return secants.isEmpty() && guess == null;
  }

  void clear() {
    secants.clear();
    guess = null;
  }

  void startFrom(@Nullable UnaryOperator<double[]> inverseCurvature) {
    guess = inverseCurvature;
  }

  void add(Point from, Point to, boolean[] held) {
    double[] step = new double[held.length];
    double[] fall = new double[held.length];
    double length = 0;
    for (int k = 0; k < held.length; k++) {
      if (!held[k]) {
        step[k] = to.x[k] - from.x[k];
        fall[k] = from.gradient[k] - to.gradient[k];
        length += step[k] * step[k] * to.curvature[k];
      }
    }
    Secant secant = new Secant(step, fall);
    if (secant.product > 1e-10 * length) {
      secants.add(secant);
      if (secants.size() > CAPACITY) {
        secants.remove(0);
      }
    }
  }

  /** The quasi-Newton step, by the two-loop recursion, with the held coordinates left still. */
  double[] direction(Point point, boolean[] held) {
    double[] direction = new double[held.length];
    for (int k = 0; k < held.length; k++) {
      direction[k] = held[k] ? 0 : point.gradient[k];
    }
    double[] shares = new double[secants.size()];
    for (int m = shares.length - 1; m >= 0; m--) {
      Secant secant = secants.get(m);
      shares[m] = Point.dot(secant.step, direction) / secant.product;
      add(-shares[m], secant.fall, direction);
    }
    if (guess != null) {
      direction = guess.apply(direction);
    } else {
      double stretch = stretch(point);
      for (int k = 0; k < held.length; k++) {
        direction[k] *= stretch / point.curvature[k];
      }
    }
    for (int m = 0; m < shares.length; m++) {
      Secant secant = secants.get(m);
      add(shares[m] - Point.dot(secant.fall, direction) / secant.product, secant.step, direction);
    }
    for (int k = 0; k < held.length; k++) {
      if (held[k]) {
        direction[k] = 0;
      }
    }
    return direction;
  }

  /** How much flatter the likelihood was along the last step than complete data would make it. */
  private double stretch(Point point) {
    if (secants.isEmpty()) {
      return 1;
    }
    Secant last = secants.get(secants.size() - 1);
    double norm = 0;
    for (int k = 0; k < last.fall.length; k++) {
      norm += last.fall[k] * last.fall[k] / point.curvature[k];
    }
    return last.product / norm;
  }

  private static void add(double factor, double[] term, double[] sum) {
    for (int k = 0; k < sum.length; k++) {
      sum[k] += factor * term[k];
    }
  }
}
