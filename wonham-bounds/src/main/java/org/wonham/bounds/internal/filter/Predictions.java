package org.wonham.bounds.internal.filter;

import static org.wonham.bounds.internal.filter.Precision.ULP;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.wonham.bounds.BoundingMatrix;
import org.wonham.bounds.Bounds;
import org.wonham.internal.kernel.Kernels;
import org.wonham.internal.kernel.Vectors;

/**
 * Bounds on predictions by a reduction's matrices. With no reading each chain moves on its own, so
 * its law is all that the mean needs, however the chains are coupled. And no step magnifies an l1
 * distance, so what the factors cancel only adds up.
 */
public final class Predictions {
  /** The order in which the predictions are proved to stay on their sides. */
  enum Order {
    /** It bounds the mean and the likeliest state. */
    LIKELIHOOD_RATIO,
    /** It bounds the mean. */
    FIRST,
    NONE
  }

  private final ReducedModel reduced;

  public Predictions(ReducedModel reduced) {
    this.reduced = reduced;
  }

  /**
   * Predicts from two joint beliefs.
   *
   * @param logError how far their logs may be from those of true bounds
   */
  List<Bounds> from(double[] lower, double[] upper, double logError, Order order, int steps) {
    Walk below = new Walk(reduced.lower().matrices(), lower);
    Walk above = new Walk(reduced.upper().matrices(), upper);
    double perStep =
        4
            * (reduced.lower().rounding()
                + reduced.upper().rounding()
                + reduced.hypotheses().matrixDefect());
    double start = Math.expm1(2 * logError) + (lower.length + 8) * ULP * below.laws.length;
    boolean forgets = reduced.hypotheses().isMemoryless();
    MeanBounds values = reduced.byChain();
    List<Bounds> bounds = new ArrayList<>();
    for (int step = 1; step <= steps; step++) {
      double[] l = below.next();
      double[] u = above.next();
      double distance = forgets ? perStep : start + step * perStep;
      double doubt = values.doubt(distance);
      boolean modes = order != Order.FIRST;
      Kernels kernels = Kernels.scalar();
      bounds.add(
          values.bounds(
              values.between(l, 1, u, 1) - doubt,
              values.between(u, 1, l, 1) + doubt,
              modes ? kernels.firstAbove(l, 0, l.length, beaten(l, distance)) : 0,
              modes ? kernels.lastAbove(u, 0, u.length, beaten(u, distance)) : u.length - 1,
              order != Order.NONE));
    }
    return bounds;
  }

  private static double beaten(double[] law, double distance) {
    return Kernels.scalar().max(law, 0, law.length) - 2 * distance;
  }

  /** Each chain's law under one side's matrices. */
  private static final class Walk {
    final double[][] laws;

    private final List<BoundingMatrix> matrices;

    Walk(List<BoundingMatrix> matrices, double[] joint) {
      this.matrices = matrices;
      laws = new double[matrices.size()][];
      int stride = joint.length;
      for (int l = 0; l < laws.length; l++) {
        BoundingMatrix matrix = matrices.get(l);
        laws[l] = new double[matrix.states()];
        stride /= matrix.states();
        for (int x = 0; x < joint.length; x++) {
          laws[l][x / stride % matrix.states()] += joint[x];
        }
        Vectors.normalise(laws[l]);
      }
    }

    /** Steps, and returns the joint law of independent chains with these laws. */
    double[] next() {
      Arrays.setAll(laws, l -> Vectors.normalise(matrices.get(l).predict(laws[l], 1)));
      return Arrays.stream(laws).reduce(Vectors::kronecker).orElseThrow();
    }
  }
}
