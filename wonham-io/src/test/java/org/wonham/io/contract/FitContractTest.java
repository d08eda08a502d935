package org.wonham.io.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.fit.Constraints;
import org.wonham.fit.Estimate;
import org.wonham.fit.Fit;
import org.wonham.fit.Fitter;
import org.wonham.internal.fit.parameters.DataSummary;
import org.wonham.internal.fit.parameters.FreeParameters;
import org.wonham.internal.fit.parameters.ParameterMap;
import org.wonham.internal.fit.statistics.Evaluation;
import org.wonham.internal.fit.statistics.Expectation;
import org.wonham.internal.fit.statistics.Likelihood;
import org.wonham.sensor.ParameterSpec;
import org.wonham.sensor.Sensor;

/** A sensor's derivatives are right, and a fit with no start finds the truth in any unit. */
class FitContractTest {
  @ForEverySensor
  void derivativesMatchDifferences(Specimen specimen) {
    List<Recording> data = List.of(specimen.simulate(60, 5).recording());
    Sensor sensor = specimen.sensor();
    DataSummary summary = new DataSummary(data, sensor);
    ParameterMap map = FreeParameters.of(specimen.model(), Constraints.none(), summary);
    Evaluation point =
        new Likelihood(map, m -> Expectation.of(m, data), () -> false).at(map.layout.model);
    assertThat(point.x.length)
        .isGreaterThanOrEqualTo(
            2
                + (int)
                    specimen.specs().stream()
                        .filter(s -> s.role() != ParameterSpec.Role.GIVEN)
                        .count());
    for (int k = 0; k < point.x.length; k++) {
      double[] sides = new double[2];
      for (int side = 0; side < 2; side++) {
        double[] x = point.x.clone();
        x[k] += side == 0 ? -1e-5 : 1e-5;
        sides[side] = map.layout.build(map.numbers(x)).logLikelihood(data);
      }
      double expected = (sides[1] - sides[0]) / 2e-5;
      assertThat(point.gradient[k])
          .as("coordinate %d", k)
          .isCloseTo(expected, within(1e-6 * (5 + Math.abs(expected))));
    }
  }

  @ForEverySensor
  void aFitRecoversTheTruth(Specimen specimen) {
    Recording recording = specimen.simulate(4000, 6).recording();
    Fit fit = specimen.fitter().fit(recording);
    assertThat(fit.converged()).isTrue();
    assertThat(fit.estimates())
        .allMatch(
            each -> each.key().equals("initial") || each.status() == Estimate.Status.DETERMINED);
    // By Wilks's theorem, the gain over the truth is half a chi-squared variable.
    double gain = fit.logLikelihood() - specimen.model().logLikelihood(recording);
    assertThat(gain).isBetween(0.0, fit.parameters() / 2.0 + 3 * Math.sqrt(fit.parameters()));
    for (String name :
        specimen.specs().stream()
            .filter(s -> s.role() != ParameterSpec.Role.GIVEN)
            .map(ParameterSpec::name)
            .toList()) {
      double[] truth = sorted(specimen.sensor().parameter(name));
      double error =
          fit.estimates().stream()
              .filter(each -> each.key().equals("sensor." + name))
              .mapToDouble(Estimate::standardError)
              .max()
              .orElseThrow();
      assertThat(4 * error).as(name).isLessThan(0.5 * truth[truth.length - 1]);
      assertThat(sorted(fit.model().sensor().parameter(name)))
          .as(name)
          .containsExactly(truth, within(4 * error));
    }
  }

  /** Readings that have no unit leave only that of time to change. */
  @ForEverySensor
  void aFitIgnoresTheUnit(Specimen specimen) {
    boolean measured = specimen.specs().stream().anyMatch(s -> s.unit() != ParameterSpec.Unit.NONE);
    double scale = measured ? 3e-12 : 1;
    double time = measured ? 1 : 3600;
    Recording recording = specimen.simulate(600, 7).recording();
    double[][] readings = new double[recording.rows()][recording.width()];
    for (int row = 0; row < readings.length; row++) {
      for (int column = 0; column < recording.width(); column++) {
        readings[row][column] =
            (specimen.sensor().readingColumns().get(column).support().isWhole() ? 1 : scale)
                * recording.reading(row, column);
      }
    }
    double[] times = Arrays.stream(recording.times()).map(t -> t * time).toArray();
    Fitter fitter = specimen.fitter().withoutStandardErrors();
    Model plain = fitter.fit(recording).model();
    Model scaled = fitter.fit(Recording.multivariate(times, readings)).model();
    assertProportional(scaled.chain().meanDwells(), plain.chain().meanDwells(), time);
    for (ParameterSpec spec : specimen.specs()) {
      double factor =
          switch (spec.unit()) {
            case NONE -> spec.name().equals("rate") ? 1 / time : 1;
            case READING, READING_ROOT_TIME -> scale;
            case READING_SQUARED -> scale * scale;
          };
      assertProportional(
          scaled.sensor().parameter(spec.name()), plain.sensor().parameter(spec.name()), factor);
    }
  }

  private static void assertProportional(double[] scaled, double[] plain, double factor) {
    double size = Arrays.stream(plain).map(Math::abs).max().orElseThrow();
    assertThat(Arrays.stream(scaled).map(x -> x / factor).toArray())
        .containsExactly(plain, within(1e-4 * size));
  }

  private static double[] sorted(double[] numbers) {
    return Arrays.stream(numbers).sorted().toArray();
  }
}
