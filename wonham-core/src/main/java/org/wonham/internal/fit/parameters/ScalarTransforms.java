package org.wonham.internal.fit.parameters;

import org.wonham.internal.fit.optimiser.Transform;

/** The transforms of one number each. */
final class ScalarTransforms {

  /** No step of EM shrinks a positive number by more than this, so that it can still come back. */
  static final double GREATEST_SHRINKAGE = 0.01;

  private ScalarTransforms() {}

  private abstract static class Scalar implements Transform {
    abstract double encode(double number);

    @Override
    public final double[] encode(double[] numbers) {
      return new double[] {encode(numbers[0])};
    }

    abstract double decode(double x);

    @Override
    public final double[] decode(double[] x) {
      return new double[] {decode(x[0])};
    }

    @Override
    public final int size() {
      return 1;
    }

    /** The derivative by the coordinate of whatever the slope is taken by. */
    double derivative(double x) {
      return 1;
    }

    @Override
    public double[] gradient(double[] x, double[] slope) {
      return new double[] {slope[0] * derivative(x[0])};
    }

    @Override
    public double[] curvature(double[] x, double[] slope, double[] weight) {
      return new double[] {weight[0] * derivative(x[0]) * derivative(x[0])};
    }
  }

  /** A level or an angle, which is its own coordinate. */
  static final class Location extends Scalar {
    private final boolean circular;

    Location(boolean circular) {
      this.circular = circular;
    }

    @Override
    double encode(double number) {
      return number;
    }

    @Override
    double decode(double x) {
      return circular ? Math.IEEEremainder(x, 2 * Math.PI) : x;
    }

    @Override
    public double[] improve(double[] numbers, double[] slope, double[] weight) {
      return new double[] {numbers[0] + slope[0] / weight[0]};
    }
  }

  /** An effect, which is its own coordinate. */
  static final class Coefficient extends Scalar {
    private final double unit;
    private final boolean linear;
    private final double limit;

    /**
     * Makes one.
     *
     * @param unit the effect that moves its parameter noticeably, for a usual value of the term
     * @param linear whether it adds to the parameter itself, so that no step can overflow
     */
    Coefficient(double unit, boolean linear, double limit) {
      this.unit = unit;
      this.linear = linear;
      this.limit = limit;
    }

    @Override
    double encode(double number) {
      return number;
    }

    @Override
    double decode(double x) {
      return x;
    }

    @Override
    public double[] curvature(double[] x, double[] slope, double[] weight) {
      return new double[] {Math.abs(weight[0]) + ParameterMap.PHANTOM_ROWS / (unit * unit)};
    }

    @Override
    public double[] improve(double[] numbers, double[] slope, double[] weight) {
      double reach = reach(numbers, 0, 0);
      return new double[] {
        numbers[0]
            + Math.max(-reach, Math.min(reach, slope[0] / curvature(numbers, slope, weight)[0]))
      };
    }

    @Override
    public double lower(int coordinate) {
      return -limit;
    }

    @Override
    public double upper(int coordinate) {
      return limit;
    }

    @Override
    public double reach(double[] x, int coordinate, double curvature) {
      return linear ? Double.POSITIVE_INFINITY : unit + Math.abs(x[0]) / 2;
    }
  }

  /** A positive number between two limits: exp(x). */
  static final class Scale extends Scalar {
    private final double least;
    private final double greatest;

    Scale(double least, double greatest) {
      this.least = least;
      this.greatest = greatest;
    }

    @Override
    double encode(double number) {
      return Math.log(number);
    }

    @Override
    double decode(double x) {
      return Math.exp(x);
    }

    @Override
    public double[] improve(double[] numbers, double[] slope, double[] weight) {
      double varianceRatio = Math.max(GREATEST_SHRINKAGE, 1 + 2 * slope[0] / weight[0]);
      return new double[] {numbers[0] * Math.sqrt(varianceRatio)};
    }

    @Override
    public double lower(int coordinate) {
      return Math.log(least);
    }

    @Override
    public double upper(int coordinate) {
      return Math.log(greatest);
    }

    @Override
    public double reach(double[] x, int coordinate, double curvature) {
      return 1.5;
    }
  }

  /** A rate of events: x² plus a trace, which keeps a possible event from becoming impossible. */
  static final class Rate extends Scalar {
    private final double trace;
    private final double greatest;

    Rate(double trace, double greatest) {
      this.trace = trace;
      this.greatest = greatest;
    }

    @Override
    double encode(double number) {
      return Math.sqrt(Math.max(number - trace, trace));
    }

    @Override
    double decode(double x) {
      return x * x + trace;
    }

    @Override
    public double[] gradient(double[] x, double[] slope) {
      return new double[] {2 * x[0] * slope[0] / decode(x[0])};
    }

    @Override
    public double[] curvature(double[] x, double[] slope, double[] weight) {
      return new double[] {4 * weight[0]};
    }

    @Override
    public double[] improve(double[] numbers, double[] slope, double[] weight) {
      return new double[] {
        Math.max(GREATEST_SHRINKAGE * numbers[0], numbers[0] + slope[0] / weight[0])
      };
    }

    @Override
    public double lower(int coordinate) {
      return -Math.sqrt(greatest);
    }

    @Override
    public double upper(int coordinate) {
      return Math.sqrt(greatest);
    }

    @Override
    public double reach(double[] x, int coordinate, double curvature) {
      return Math.abs(x[0]) + 3 / Math.sqrt(curvature);
    }

    @Override
    public boolean isSquareRoot() {
      return true;
    }
  }

  /** A number between two ends, whose coordinate runs as far to either side of zero. */
  private abstract static class Bounded extends Scalar {
    private final double least;
    private final double limit;

    Bounded(double least, double limit) {
      this.least = least;
      this.limit = limit;
    }

    @Override
    public final double[] improve(double[] numbers, double[] slope, double[] weight) {
      double now = numbers[0];
      double next = now + slope[0] / weight[0];
      return new double[] {Math.max((now + least) / 2, Math.min((now + 1) / 2, next))};
    }

    @Override
    public final double lower(int coordinate) {
      return -limit;
    }

    @Override
    public final double upper(int coordinate) {
      return limit;
    }

    @Override
    public final double reach(double[] x, int coordinate, double curvature) {
      return 1;
    }
  }

  /** A correlation: tanh(x), up to ±0.99999. */
  static final class Correlation extends Bounded {
    Correlation() {
      super(-1, artanh(0.99999));
    }

    private static double artanh(double number) {
      return 0.5 * Math.log((1 + number) / (1 - number));
    }

    @Override
    double encode(double number) {
      return artanh(number);
    }

    @Override
    double decode(double x) {
      return Math.tanh(x);
    }

    @Override
    double derivative(double x) {
      double cosh = Math.cosh(x);
      return 1 / (cosh * cosh);
    }
  }

  /** A probability, whose coordinate is its log-odds. */
  static final class Probability extends Bounded {
    Probability() {
      super(0, 30);
    }

    @Override
    double encode(double number) {
      return Math.log(number / (1 - number));
    }

    @Override
    double decode(double x) {
      return 1 / (1 + Math.exp(-x));
    }

    @Override
    double derivative(double x) {
      return decode(x) * decode(-x);
    }
  }
}
