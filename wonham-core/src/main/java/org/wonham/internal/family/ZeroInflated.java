package org.wonham.internal.family;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.wonham.sensor.Distribution;
import org.wonham.sensor.Family;
import org.wonham.sensor.Moments;
import org.wonham.sensor.ParameterSpec;
import org.wonham.sensor.ParameterSpec.Range;
import org.wonham.sensor.ParameterSpec.Role;
import org.wonham.sensor.ParameterSpec.Unit;
import org.wonham.sensor.Support;

/** Another family of counts or positive numbers, with an extra probability of exactly 0. */
final class ZeroInflated extends Family {
  private final Family inner;

  ZeroInflated(Family inner) {
    super(
        inner.name(),
        "zero-inflated " + inner.title(),
        switch (inner.support()) {
          case COUNT -> Support.COUNT;
          case PROPORTION -> Support.PROPORTION_OR_ZERO;
          default -> Support.NON_NEGATIVE;
        },
        Stream.concat(
                inner.parameters().stream(),
                Stream.of(ParameterSpec.of("zero", Role.LEVEL, Range.PROBABILITY, Unit.NONE)))
            .toArray(ParameterSpec[]::new));
    this.inner = inner;
  }

  static boolean suits(Family family) {
    return family.parts() == Parts.NONE
        && family.timing() == Timing.INSTANT
        && !family.parameterNames().contains("zero")
        && switch (family.support()) {
          case COUNT, POSITIVE, NON_NEGATIVE, PROPORTION -> true;
          default -> false;
        };
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof ZeroInflated form && form.inner.equals(inner);
  }

  @Override
  public int hashCode() {
    return inner.hashCode() + 1;
  }

  @Override
  public double[] start(Moments moments) {
    return DoubleStream.concat(Arrays.stream(inner.start(moments)), DoubleStream.of(0.1)).toArray();
  }

  @Override
  public Distribution distribution(double[] parameters, int dimension) {
    int last = parameters.length - 1;
    Distribution law = inner.distribution(Arrays.copyOf(parameters, last), dimension);
    double[] logOwnZero = {Double.NEGATIVE_INFINITY};
    if (support() == Support.COUNT) {
      law.logDensities(new double[1], 1, logOwnZero, 0);
    }
    return new Law(law, last, parameters[last], logOwnZero[0]);
  }

  /** A density gives exactly 0 no probability of its own. */
  private record Law(Distribution law, int last, double zero, double logOwnZero)
      implements Distribution {
    private double logZero() {
      double extra = Math.log(zero);
      double own = Math.log1p(-zero) + logOwnZero;
      double top = Math.max(extra, own);
      return top == Double.NEGATIVE_INFINITY
          ? top
          : top + Math.log1p(Math.exp(Math.min(extra, own) - top));
    }

    private double[] seenByLaw(double[] readings, int count) {
      double[] seen = Arrays.copyOf(readings, count);
      for (int r = 0; r < count && logOwnZero == Double.NEGATIVE_INFINITY; r++) {
        seen[r] = seen[r] == 0 ? Double.NaN : seen[r];
      }
      return seen;
    }

    @Override
    public void logDensities(double[] readings, int count, double[] out, int at) {
      law.logDensities(seenByLaw(readings, count), count, out, at);
      double atZero = logZero();
      double elsewhere = Math.log1p(-zero);
      for (int r = 0; r < count; r++) {
        out[at + r] = readings[r] == 0 ? atZero : out[at + r] + elsewhere;
      }
    }

    @Override
    public Score newScore() {
      Score inner = law.newScore();
      double extraShare = zero > 0 ? Math.exp(Math.log(zero) - logZero()) : 0;
      return new Score() {
        private double rows;
        private double extra;

        @Override
        public void add(double[] readings, int count, double[] weights, int at) {
          double[] own = Arrays.copyOfRange(weights, at, at + count);
          for (int r = 0; r < count; r++) {
            rows += Double.isNaN(readings[r]) ? 0 : own[r];
            if (readings[r] == 0) {
              extra += own[r] * extraShare;
              own[r] *= 1 - extraShare;
            }
          }
          inner.add(seenByLaw(readings, count), count, own, 0);
        }

        @Override
        public double finish(double[] score, double[] information) {
          inner.finish(score, information);
          double variance = zero * (1 - zero);
          score[last] = variance > 0 ? (extra - rows * zero) / variance : 0;
          information[last] = variance > 0 ? rows / variance : 0;
          return rows;
        }
      };
    }

    @Override
    public double cumulative(int column, double x) {
      return x < 0 ? 0 : zero + (1 - zero) * law.cumulative(0, x);
    }

    @Override
    public double survival(int column, double x) {
      return x < 0 ? 1 : (1 - zero) * law.survival(0, x);
    }

    @Override
    public double mean(int column) {
      return (1 - zero) * law.mean(0);
    }

    @Override
    public double variance(int column) {
      return (1 - zero) * (law.variance(0) + zero * law.mean(0) * law.mean(0));
    }

    @Override
    public void draw(RandomGenerator random, double[] out, int at) {
      if (random.nextDouble() < zero) {
        out[at] = 0;
      } else {
        law.draw(random, out, at);
      }
    }

    @Override
    public Distribution forThread() {
      return new Law(law.forThread(), last, zero, logOwnZero);
    }
  }
}
