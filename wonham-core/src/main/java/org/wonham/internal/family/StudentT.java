package org.wonham.internal.family;

import java.util.random.RandomGenerator;
import org.apache.commons.numbers.gamma.LogBeta;
import org.apache.commons.rng.sampling.distribution.TSampler;
import org.apache.commons.statistics.distribution.TDistribution;
import org.jspecify.annotations.Nullable;
import org.wonham.internal.kernel.Kernels;
import org.wonham.internal.sensor.RowScore;
import org.wonham.sensor.Distribution;
import org.wonham.sensor.Family;
import org.wonham.sensor.Moments;
import org.wonham.sensor.ParameterSpec;
import org.wonham.sensor.ParameterSpec.Range;
import org.wonham.sensor.ParameterSpec.Role;
import org.wonham.sensor.ParameterSpec.Unit;
import org.wonham.sensor.Support;

/** A level in Student-t noise. */
final class StudentT extends Family {
  StudentT() {
    super(
        "student-t",
        "Student-t noise",
        Support.REAL,
        ParameterSpec.of("mean", Role.LEVEL, Range.REAL, Unit.READING),
        ParameterSpec.of("scale", Role.SPREAD, Range.POSITIVE, Unit.READING),
        ParameterSpec.of("df", Role.SHAPE, Range.POSITIVE, Unit.NONE)
            .soughtBetween(
                0.2,
                1000,
                "the tails are no heavier than a Gaussian's, so a "
                    + Gaussian.NAME
                    + " sensor would do"));
  }

  @Override
  public Distribution distribution(double[] parameters, int dimension) {
    return new Law(parameters[0], parameters[1], parameters[2]);
  }

  @Override
  public double[] start(Moments moments) {
    return new double[] {moments.mean(0), 0.8 * moments.sd(0), 5};
  }

  private static final class Law implements Distribution {
    /** Past this, the rounding of 1 + z² times df is more than a log density should carry. */
    private static final double NEARLY_GAUSSIAN = 1e3;

    /** Stands for 1 + z² where that would overflow. */
    private static final double HUGE = 1e300;

    private static final double LOG_HUGE = 690;

    private final double mean;
    private final double scale;
    private final double df;
    private final double inverseWidth;
    private final double peak;

    /** Made when first needed. It is immutable, so a race does no harm. */
    private @Nullable TDistribution standard;

    Law(double mean, double scale, double df) {
      this.mean = mean;
      this.scale = scale;
      this.df = df;
      inverseWidth = 1 / scale / Math.sqrt(df);
      peak = Math.log(inverseWidth) - LogBeta.value(df / 2, 0.5);
    }

    @Override
    public void logDensities(double[] readings, int count, double[] out, int at) {
      for (int r = 0; r < count; r++) {
        double z = (readings[r] - mean) * inverseWidth;
        out[at + r] = z * z < HUGE ? 1 + z * z : HUGE;
      }
      Kernels.get().log(out, at, out, at, count);
      for (int r = 0; r < count; r++) {
        boolean extreme = out[at + r] > LOG_HUGE || df > NEARLY_GAUSSIAN;
        out[at + r] = peak - (df + 1) / 2 * (extreme ? carefully(readings[r]) : out[at + r]);
      }
    }

    /** Returns log(1 + z²) for a z that is very small or very large. */
    private double carefully(double y) {
      double distance = Math.abs(y - mean);
      double z = distance * inverseWidth;
      return z < 1e100 ? Math.log1p(z * z) : 2 * (Math.log(distance) + Math.log(inverseWidth));
    }

    /** A Gaussian whose precision is hidden too, with expected value (ν + 1) / (ν + z²). */
    @Override
    public Score newScore() {
      return new RowScore(3) {
        @Override
        protected void add(double reading, double weight) {
          double z = (reading - mean) / scale;
          double precision = (df + 1) / (df + z * z);
          score[0] += weight * precision * z / scale;
          information[0] += weight * precision / (scale * scale);
          score[1] += weight * (precision * z * z - 1);
          score[2] += weight * df / 2 * (1 - precision - Math.log(1 + z * z / df));
        }

        @Override
        protected void addConstants(double rows) {
          score[2] += rows * df / 2 * digammaRise(df / 2);
          information[1] = 2 * rows;
          // Close to Fisher's information on log ν, and it only sets the length of a step.
          information[2] = rows * 3.5 / ((df + 1.8) * (df + 1.8));
        }
      };
    }

    /** ψ(x + ½) − ψ(x) to full relative accuracy, which a difference of digammas would lose. */
    private static double digammaRise(double start) {
      double sum = 0;
      double x = start;
      for (; x < 40; x++) {
        sum += 0.5 / (x * (x + 0.5));
      }
      double r = 1 / (x * x);
      return sum + 0.5 / x + r * (1.0 / 8 - r * (1.0 / 64 - r * (1.0 / 128 - r * 17 / 2048)));
    }

    private TDistribution standard() {
      TDistribution known = standard;
      standard = known = known == null ? TDistribution.of(df) : known;
      return known;
    }

    @Override
    public double cumulative(int column, double x) {
      return standard().cumulativeProbability((x - mean) / scale);
    }

    @Override
    public double survival(int column, double x) {
      return standard().cumulativeProbability((mean - x) / scale);
    }

    @Override
    public double mean(int column) {
      return mean;
    }

    @Override
    public double variance(int column) {
      return df > 2 ? scale * scale * df / (df - 2) : Double.POSITIVE_INFINITY;
    }

    @Override
    public void draw(RandomGenerator random, double[] out, int at) {
      out[at] = mean + scale * TSampler.of(random::nextLong, df).sample();
    }
  }
}
