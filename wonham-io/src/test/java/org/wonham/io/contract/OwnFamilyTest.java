package org.wonham.io.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.random.RandomGenerator;
import org.junit.jupiter.api.Test;
import org.wonham.InvalidReadingException;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.chain.Chain;
import org.wonham.fit.Diagnostics;
import org.wonham.fit.Fit;
import org.wonham.fit.Fitter;
import org.wonham.io.ModelFile;
import org.wonham.sensor.Distribution;
import org.wonham.sensor.Family;
import org.wonham.sensor.Moments;
import org.wonham.sensor.ParameterSpec;
import org.wonham.sensor.ParameterSpec.Range;
import org.wonham.sensor.ParameterSpec.Role;
import org.wonham.sensor.ParameterSpec.Unit;
import org.wonham.sensor.Sensor;
import org.wonham.sensor.Support;
import org.wonham.sensor.UnivariateDistribution;
import org.wonham.simulate.Simulator;

/** Families that the catalogue lacks, written through the public API alone. */
class OwnFamilyTest {
  private static final Chain CHAIN = Chain.withTransitions(new double[][] {{.95, .05}, {.1, .9}});

  private static final class Logistic extends Family {
    Logistic() {
      super(
          "logistic",
          "logistic noise",
          Support.REAL,
          ParameterSpec.of("location", Role.LEVEL, Range.REAL, Unit.READING),
          ParameterSpec.of("scale", Role.SPREAD, Range.POSITIVE, Unit.READING));
    }

    @Override
    public double[] start(Moments moments) {
      return new double[] {moments.mean(0), 0.55 * moments.sd(0)};
    }

    @Override
    public Distribution distribution(double[] parameters, int dimension) {
      double location = parameters[0];
      double scale = parameters[1];
      return new UnivariateDistribution(this, parameters) {
        @Override
        protected double logDensity(double y) {
          double z = Math.abs(y - location) / scale;
          return -z - 2 * Math.log1p(Math.exp(-z)) - Math.log(scale);
        }

        @Override
        protected void score(double y, double[] derivatives) {
          double z = (y - location) / scale;
          derivatives[0] = Math.tanh(z / 2) / scale;
          derivatives[1] = z * derivatives[0] - 1 / scale;
        }

        @Override
        protected double cumulative(double x) {
          return 1 / (1 + Math.exp((location - x) / scale));
        }

        @Override
        protected double mean() {
          return location;
        }

        @Override
        protected double variance() {
          return Math.pow(Math.PI * scale, 2) / 3;
        }

        @Override
        protected double draw(RandomGenerator random) {
          double u = random.nextDouble(Double.MIN_NORMAL, 1);
          return location + scale * Math.log(u / (1 - u));
        }
      };
    }
  }

  /** The failures before a first success. */
  private static final class Geometric extends Family {
    Geometric() {
      super(
          "geometric",
          "geometric counts",
          Support.COUNT,
          ParameterSpec.of("success", Role.LEVEL, Range.PROBABILITY, Unit.NONE));
    }

    @Override
    public double[] start(Moments moments) {
      return new double[] {1 / (1.01 + moments.mean(0))};
    }

    @Override
    public Distribution distribution(double[] parameters, int dimension) {
      double p = parameters[0];
      return new UnivariateDistribution(this, parameters) {
        @Override
        protected double logDensity(double y) {
          return Math.log(p) + y * Math.log1p(-p);
        }

        @Override
        protected void score(double y, double[] derivatives) {
          derivatives[0] = 1 / p - y / (1 - p);
        }

        @Override
        protected double cumulative(double x) {
          return x < 0 ? 0 : 1 - Math.pow(1 - p, Math.floor(x) + 1);
        }

        @Override
        protected double mean() {
          return (1 - p) / p;
        }

        @Override
        protected double variance() {
          return mean() / p;
        }

        @Override
        protected double draw(RandomGenerator random) {
          return Math.floor(random.nextExponential() / -Math.log1p(-p));
        }
      };
    }
  }

  /** Angles of density (1 + cos(y − direction)) / 2π. */
  private static final class Cardioid extends Family {
    Cardioid() {
      super(
          "cardioid",
          "cardioid angles",
          Support.REAL,
          ParameterSpec.of("direction", Role.LEVEL, Range.ANGLE, Unit.NONE));
    }

    @Override
    public double[] start(Moments moments) {
      return new double[] {moments.mean(0)};
    }

    @Override
    public Distribution distribution(double[] parameters, int dimension) {
      double direction = parameters[0];
      return new UnivariateDistribution(this, parameters) {
        @Override
        protected double logDensity(double y) {
          return Math.log((1 + Math.cos(y - direction)) / (2 * Math.PI));
        }

        @Override
        protected void score(double y, double[] derivatives) {
          derivatives[0] = Math.tan((y - direction) / 2);
        }

        @Override
        protected double cumulative(double x) {
          double y = Math.max(-Math.PI, Math.min(Math.PI, x));
          return (y + Math.PI + Math.sin(y - direction) - Math.sin(direction)) / (2 * Math.PI);
        }

        @Override
        protected double mean() {
          return Math.sin(direction);
        }

        @Override
        protected double variance() {
          return Math.PI * Math.PI / 3 - 2 * Math.cos(direction) - mean() * mean();
        }

        @Override
        protected double draw(RandomGenerator random) {
          double y;
          do {
            y = random.nextDouble(-Math.PI, Math.PI);
          } while (2 * random.nextDouble() > 1 + Math.cos(y - direction));
          return y;
        }
      };
    }
  }

  private static Recording simulate(Model model) {
    return Simulator.of(model, 1).next(5000).recording();
  }

  private static void assertRecovers(Fit fit, Model truth, Recording data) {
    assertThat(fit.converged()).isTrue();
    assertThat(fit.logLikelihood() - truth.logLikelihood(data)).isBetween(0.0, 10.0);
    assertThat(fit.estimates())
        .allMatch(each -> each.lower() < each.value() && each.value() < each.upper());
    assertThat(Diagnostics.of(fit.model(), data).warnings()).isEmpty();
  }

  @Test
  void aFamilyIsSimulatedAndFittedFromNoStart() {
    Sensor sensor = Sensor.of(new Logistic(), new double[] {-1, 2}, new double[] {.3, .5});
    Fitter fitter = Fitter.ofStates(2).withFamily(sensor.family()).withSpreadByState();
    Model truth = Model.of(CHAIN, sensor);
    Recording data = simulate(truth);
    Fit fit = fitter.fit(data);
    assertRecovers(fit, truth, data);
    Sensor found = fit.model().sensor();
    assertThat(found.parameter("location")).containsExactly(new double[] {-1, 2}, within(.08));
    assertThat(found.parameter("scale")).containsExactly(new double[] {.3, .5}, within(.04));
    assertThat(fitter.compare(1, 3, List.of(data)).best().model().states()).isEqualTo(2);
  }

  @Test
  void statesAreOrderedByTheirMeanWhateverTheParameterIs() {
    Family geometric = new Geometric();
    Model truth = Model.of(CHAIN, Sensor.of(geometric, new double[] {.7, .1}));
    Recording data = simulate(truth);
    Fit fit = Fitter.ofStates(2).withFamily(geometric).fit(data);
    assertRecovers(fit, truth, data);
    assertThat(fit.model().sensor().parameter("success"))
        .containsExactly(new double[] {.7, .1}, within(.03));
    assertThatThrownBy(() -> truth.logLikelihood(Recording.of(1, 2.5)))
        .hasMessageContaining("impossible for a geometric count");
  }

  @Test
  void anAngleIsFittedAcrossTheCut() {
    Family cardioid = new Cardioid();
    Model truth = Model.of(CHAIN, Sensor.of(cardioid, new double[] {0.2, -3}));
    Recording data = simulate(truth);
    Fit fit = Fitter.from(Model.of(CHAIN, Sensor.of(cardioid, new double[] {0, 2.8}))).fit(data);
    assertRecovers(fit, truth, data);
    assertThat(fit.model().sensor().parameter("direction"))
        .containsExactly(new double[] {0.2, -3}, within(.13));
  }

  @Test
  void aDensityThatIsNotANumberIsAnErrorOnEveryRoute() {
    // At a success of 1, the law above multiplies zero by minus infinity.
    Model model = Model.of(CHAIN, Sensor.of(new Geometric(), new double[] {.5, 1}));
    for (int rows : new int[] {1, 7, 20_000}) {
      assertThatThrownBy(() -> model.logLikelihood(Recording.of(new double[rows])))
          .isInstanceOf(InvalidReadingException.class)
          .hasMessageContaining("in state 1 is NaN");
    }
  }

  @Test
  void numbersOutOfRangeAndModelFilesAreRefused() {
    assertThatThrownBy(() -> Sensor.of(new Geometric(), new double[] {1.5}))
        .hasMessage("sensor.success is 1.5, but must be from 0 to 1");
    ModelFile file = ModelFile.of(Model.of(CHAIN, Sensor.of(new Geometric(), new double[] {.5})));
    assertThatThrownBy(file::toYaml).hasMessageContaining("family of your own");
  }
}
