package org.wonham.internal.family;

import java.util.random.RandomGenerator;
import org.wonham.internal.kernel.Vectors;
import org.wonham.sensor.Distribution;
import org.wonham.sensor.Family;
import org.wonham.sensor.Moments;
import org.wonham.sensor.ParameterSpec;
import org.wonham.sensor.ParameterSpec.Range;
import org.wonham.sensor.ParameterSpec.Role;
import org.wonham.sensor.ParameterSpec.Unit;
import org.wonham.sensor.Support;
import org.wonham.sensor.UnivariateDistribution;

/** Angles whose density goes as exp(concentration × cos(y − mean)). */
final class VonMises extends Family {
  VonMises() {
    super(
        "von-mises",
        "von Mises angles",
        Support.ANGLE,
        ParameterSpec.of("mean", Role.LEVEL, Range.ANGLE, Unit.NONE),
        ParameterSpec.of("concentration", Role.SPREAD, Range.POSITIVE, Unit.NONE)
            .narrowing()
            .soughtBetween(1e-6, 1e7, ""));
  }

  @Override
  public double[] start(Moments moments) {
    return new double[] {
      Math.IEEEremainder(moments.mean(0), 2 * Math.PI), Math.min(1e6, Math.pow(moments.sd(0), -2))
    };
  }

  /** Angles are cut at ±π, and the variance is the circular one, 2 E[1 − cos(y − mean)]. */
  @Override
  public Distribution distribution(double[] parameters, int dimension) {
    double mean = Math.IEEEremainder(parameters[0], 2 * Math.PI);
    double kappa = parameters[1];
    Circle circle = new Circle(kappa);
    return new UnivariateDistribution(this, parameters) {
      @Override
      protected double logDensity(double y) {
        return -kappa * versine(y - mean) - circle.logArea;
      }

      @Override
      protected void score(double y, double[] derivatives) {
        derivatives[0] = kappa * Math.sin(y - mean);
        derivatives[1] = circle.meanVersine - versine(y - mean);
      }

      @Override
      protected double cumulative(double x) {
        return circle.between(-Math.PI - mean, Math.min(x, Math.PI) - mean);
      }

      @Override
      protected double survival(double x) {
        return circle.between(Math.max(x, -Math.PI) - mean, Math.PI - mean);
      }

      @Override
      protected double mean() {
        return mean;
      }

      @Override
      protected double variance() {
        return 2 * circle.meanVersine;
      }

      @Override
      protected double draw(
          RandomGenerator random) { // Best and Fisher's rejection from a wrapped Cauchy law.
        double s = 0.5 / kappa;
        double r = s + Math.sqrt(1 + s * s);
        while (true) {
          double z = Math.cos(Math.PI * random.nextDouble());
          double d = z / (r + z);
          double u = random.nextDouble();
          if (u < 1 - d * d || u <= (1 - d) * Math.exp(d)) {
            double angle = Math.acos(Math.max(-1, Math.min(1, (1 + r * z) / (r + z))));
            return Math.IEEEremainder(mean + (random.nextBoolean() ? angle : -angle), 2 * Math.PI);
          }
        }
      }
    };
  }

  /** 1 − cos x, which keeps its digits near zero. */
  private static double versine(double x) {
    double half = Math.sin(x / 2);
    return 2 * half * half;
  }

  /**
   * The law about a mean of zero. The trapezoid rule is exact to rounding on a periodic function.
   */
  private static final class Circle {
    private static final int NODES = 32;
    final double logArea;
    final double meanVersine;

    /**
     * The law is taken as periodic within this of zero, past which it is below e⁻⁴⁰ of its peak.
     */
    private final double reach;

    private final double[] shares = new double[NODES + 1];

    /** Of the distribution function's sine series. A race only repeats the work. */
    private volatile double[] coefficients = {};

    Circle(double kappa) {
      reach = kappa > 20 ? 2 * Math.asin(Math.sqrt(20 / kappa)) : Math.PI;
      double sum = 0;
      double moment = 0;
      for (int k = 0; k <= NODES; k++) {
        double versine = versine(reach * k / NODES);
        shares[k] = Math.exp(-kappa * versine) * (k % NODES == 0 ? 0.5 : 1);
        sum += shares[k];
        moment += shares[k] * versine;
      }
      Vectors.normalise(shares);
      logArea = Math.log(2 * sum * reach / NODES);
      meanVersine = moment / sum;
    }

    double between(double from, double to) {
      return Math.max(0, Math.min(1, upTo(to) - upTo(from)));
    }

    /** The mass from 0 to an angle, which grows by 1 with each turn. */
    private double upTo(double angle) {
      double[] series = coefficients;
      if (series.length == 0) {
        series = new double[NODES];
        for (int j = 1; j < NODES; j++) {
          for (int k = 0; k <= NODES; k++) {
            series[j] += shares[k] * Math.cos(Math.PI * j * k / NODES) / (Math.PI * j);
          }
        }
        coefficients = series;
      }
      double turns = Math.rint(angle / (2 * Math.PI));
      double phase = Math.PI * Math.max(-1, Math.min(1, (angle - 2 * Math.PI * turns) / reach));
      double twiceCosine = 2 * Math.cos(phase);
      double next = 0;
      double after = 0;
      for (int j = NODES - 1; j >= 1; j--) {
        double here = series[j] + twiceCosine * next - after;
        after = next;
        next = here;
      }
      return turns + phase / (2 * Math.PI) + next * Math.sin(phase);
    }
  }
}
