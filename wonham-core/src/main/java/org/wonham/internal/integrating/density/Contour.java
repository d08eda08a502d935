package org.wonham.internal.integrating.density;

import java.util.Arrays;
import org.wonham.sensor.Family;
import org.wonham.sensor.Support;

/**
 * Inverts the transform along the line s = θ + iω by the trapezoid rule. The result is each entry's
 * tilted density scaled to unit mass, so its error is {@link #noise} absolutely, and small
 * relatively wherever that density is not.
 */
final class Contour {
  /** Aliasing and truncation are each held under exp(−this), which is below rounding. */
  private static final double DEPTH = 35;

  private static final double MOST_NUMBERS = 1 << 23;

  final Tilt tilt;
  final double noise;

  private final int count;
  private final int nodes;
  private final double from;
  private final double to;
  private final double spacing;

  /** For each node and entry, the real and imaginary parts of its term in the sum. */
  private final double[] terms;

  Contour(Tilt tilt) {
    this.tilt = tilt;
    UnitInterval problem = tilt.problem;
    count = tilt.entries.length;
    double variance = problem.leastVariance();
    noise = 0x1p-53 * (32 + 2 * problem.fastestExit()) / Math.sqrt(2 * Math.PI * variance);
    FeynmanKac transform = new FeynmanKac(problem);
    from = -reach(transform, -1);
    to = reach(transform, 1);
    spacing = 2 * Math.PI / (to - from);
    double needed = Math.sqrt(2 * DEPTH / variance) / spacing + 1;
    if (!(needed > 0 && needed * 2 * problem.states * problem.states <= MOST_NUMBERS)) {
      throw new AccuracyException(
          "the least noise is too small beside the gaps between the levels or beside the largest"
              + (" noise; check sigma and its unit, or use a " + Family.forReadings(Support.REAL))
              + " sensor");
    }
    nodes = (int) needed;
    terms = new double[2 * nodes * count];
    double[] weights = new double[count];
    for (int node = 0; node < nodes; node++) {
      ComplexMatrix values = run(transform, node, weights);
      for (int e = 0; e < count; e++) {
        terms[2 * (node * count + e)] = weights[e] * values.re[tilt.entries[e]];
        terms[2 * (node * count + e) + 1] = weights[e] * values.im[tilt.entries[e]];
      }
    }
  }

  /** Returns an offset beyond which every tilted density is negligible, by Chernoff's bound. */
  private double reach(FeynmanKac transform, int side) {
    double best = Double.POSITIVE_INFINITY;
    double delta = Math.sqrt(2 * DEPTH) / tilt.problem.widestDeviation();
    for (int trial = 0; trial < 20; trial++, delta /= 3) {
      double[] moments = tilt.logMoments(transform, side * delta);
      double worst = Double.NEGATIVE_INFINITY;
      for (int e = 0; e < count; e++) {
        if (tilt.logMasses[e] > Double.NEGATIVE_INFINITY) {
          // An entry that underflowed is known only to be under the transform's own scale.
          double moment =
              moments[e] > Double.NEGATIVE_INFINITY
                  ? moments[e]
                  : transform.logScale() + Math.log(Routes.UNDERFLOW) + DEPTH;
          worst = Math.max(worst, (moment - tilt.logMasses[e] + DEPTH) / delta);
        }
      }
      if (!(worst < best)) {
        break;
      }
      best = worst;
    }
    return best;
  }

  /** Runs a node's transform, and writes the factors that make its entries terms of the sum. */
  private ComplexMatrix run(FeynmanKac transform, int node, double[] weights) {
    double omega = node * spacing;
    ComplexMatrix values = tilt.transform(transform, 0, omega);
    double envelope = -0.5 * omega * omega * tilt.problem.leastVariance();
    // Negative frequencies are the conjugates of the positive ones.
    double rule = (node == 0 ? 0.5 : 1) * spacing / Math.PI;
    for (int e = 0; e < count; e++) {
      double logMass = tilt.logMasses[e];
      weights[e] =
          logMass == Double.NEGATIVE_INFINITY
              ? 0
              : rule * Math.exp(transform.logScale() - logMass + envelope);
    }
    return values;
  }

  /** Writes each entry's tilted density at x. */
  void densities(double x, double[] out) {
    Arrays.fill(out, 0);
    double offset = x - tilt.centre;
    if (offset < from || offset > to) {
      return;
    }
    double turnCos = Math.cos(spacing * offset);
    double turnSin = Math.sin(spacing * offset);
    double cos = 1;
    double sin = 0;
    for (int at = 0; at < terms.length; at += 2 * count) {
      for (int e = 0; e < count; e++) {
        out[e] += terms[at + 2 * e] * cos + terms[at + 2 * e + 1] * sin;
      }
      double turned = cos * turnCos - sin * turnSin;
      sin = sin * turnCos + cos * turnSin;
      cos = turned;
    }
  }

  /** Gathers weights on this contour's densities, and differentiates their sum in one pass. */
  final class Adjoint {
    private final double[] onTerms = new double[terms.length];

    /** Adds {@code weights[e]} times the density of each entry e at x. */
    void add(double x, double[] weights) {
      double turnCos = Math.cos(spacing * (x - tilt.centre));
      double turnSin = Math.sin(spacing * (x - tilt.centre));
      double cos = 1;
      double sin = 0;
      for (int at = 0; at < onTerms.length; at += 2 * count) {
        for (int e = 0; e < count; e++) {
          onTerms[at + 2 * e] += weights[e] * cos;
          onTerms[at + 2 * e + 1] -= weights[e] * sin;
        }
        double turned = cos * turnCos - sin * turnSin;
        sin = sin * turnCos + cos * turnSin;
        cos = turned;
      }
    }

    /** Adds the derivatives of the sum, with the scaling to unit mass held constant. */
    void addTo(UnitInterval derivatives) {
      int n = derivatives.states;
      FeynmanKac transform = new FeynmanKac(tilt.problem);
      ComplexMatrix transposed = new ComplexMatrix(n);
      double[] weights = new double[count];
      double[] byRe = new double[n];
      double[] byIm = new double[n];
      double theta = tilt.theta;
      for (int node = 0; node < nodes; node++) {
        run(transform, node, weights);
        transposed.clear();
        for (int e = 0; e < count; e++) {
          int at = tilt.entries[e] % n * n + tilt.entries[e] / n;
          transposed.re[at] = weights[e] * onTerms[2 * (node * count + e)];
          transposed.im[at] = weights[e] * onTerms[2 * (node * count + e) + 1];
        }
        transform.pullBack(transposed, byRe, byIm, derivatives.rates);
        // The diagonal is −exit + s·mean + s²·variance / 2.
        double omega = node * spacing;
        for (int k = 0; k < n; k++) {
          derivatives.exits[k] -= byRe[k];
          derivatives.means[k] += byRe[k] * theta - byIm[k] * omega;
          derivatives.variances[k] +=
              0.5 * byRe[k] * (theta * theta - omega * omega) - byIm[k] * theta * omega;
        }
      }
    }
  }
}
