package org.wonham.io.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ObjDoubleConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.junit.jupiter.api.Test;
import org.wonham.InvalidReadingException;
import org.wonham.Recording;
import org.wonham.fit.Diagnostics;
import org.wonham.inference.Filter;
import org.wonham.sensor.Distribution;
import org.wonham.sensor.Family;
import org.wonham.sensor.ReadingColumn;
import org.wonham.sensor.Support;
import org.wonham.simulate.Simulation;

/** A sensor's density, distribution function, mean and draws describe one law. */
class LawContractTest {
  private static final NormalDistribution NORMAL = NormalDistribution.of(0, 1);

  /** Kolmogorov's statistic times the root of the sample size passes this once in 1,500. */
  private static final double KOLMOGOROV = 2;

  @Test
  void everyKindAndParameterOfTheCatalogueHasASpecimen() {
    for (Family family : Family.catalogue()) {
      assertThat(
              Specimen.all()
                  .filter(each -> each.family().name().equals(family.name()))
                  .map(each -> each.sensor().parameterNames())
                  .reduce((some, more) -> Stream.concat(some.stream(), more.stream()).toList())
                  .orElse(null))
          .as("rows of Specimen for %s", family)
          .containsAll(family.parameterNames());
    }
  }

  @ForEverySensor
  void theNextReadingsDensityIntegratesToOneAndHasTheForecastMean(Specimen specimen) {
    Filter filter = specimen.model().filter();
    filter.update(specimen.simulate(5, 1).recording());
    if (specimen.readsEvents()) {
      theNextEventsDensityIntegratesToOneAndStartsAtTheForecast(specimen, filter);
      return;
    }
    double[] expected = filter.forecast(1, Specimen.STEP).get(0).reading();
    double[] mass = {0};
    double[] mean = new double[expected.length];
    double[] across = {0};
    List<ReadingColumn> columns = specimen.sensor().readingColumns();
    boolean angles = specimen.family().support() == Support.ANGLE;
    overTheSupport(
        specimen,
        (reading, width) -> {
          double share = width * density(specimen, filter, Specimen.STEP, reading);
          mass[0] += share;
          across[0] += share * Math.sin(reading[0]);
          for (int c = 0, k = 0; c < reading.length; k += columns.get(c++).means()) {
            boolean symbols = columns.get(c).support() == Support.SYMBOL;
            mean[k + (symbols ? (int) reading[c] : 0)] +=
                share * (symbols ? 1 : angles ? Math.cos(reading[c]) : reading[c]);
          }
        });
    assertThat(mass[0]).isCloseTo(1, within(2e-5));
    assertThat(angles ? new double[] {Math.atan2(across[0], mean[0])} : mean)
        .containsExactly(expected, within(1e-4));
  }

  /** Its time is part of an event. At once, its density is the rate times the colour's chance. */
  private static void theNextEventsDensityIntegratesToOneAndStartsAtTheForecast(
      Specimen specimen, Filter filter) {
    double[] atOnce = new double[Math.max(1, specimen.sensor().symbols().size())];
    double mass = 0;
    for (int colour = 0; colour < atOnce.length; colour++) {
      double[] reading = {colour};
      atOnce[colour] = density(specimen, filter, 0, reading);
      for (double[] wait : cells(-20, 5, 100, Math::exp, Math::exp)) {
        mass += wait[1] * density(specimen, filter, wait[0], reading);
      }
    }
    assertThat(mass).isCloseTo(1, within(1e-6));
    double rate = atOnce.length == 1 ? 1 : Arrays.stream(atOnce).sum();
    assertThat(filter.forecast(1, 1e-9).get(0).reading())
        .containsExactly(Arrays.stream(atOnce).map(each -> each / rate).toArray(), within(1e-6));
  }

  @ForEverySensor
  void aStatesDistributionFunctionAndMomentsAreThoseOfItsDensity(Specimen specimen) {
    Distribution law = specimen.distribution(1);
    boolean symbols = specimen.family().support() == Support.SYMBOL;
    boolean whole = specimen.family().support().isWhole() || specimen.readsEvents();
    double[] log = {0};
    double[] variance = {0};
    TreeMap<Double, Double> masses = new TreeMap<>();
    overTheSupport(
        specimen,
        (reading, width) -> {
          law.logDensities(reading, 1, log, 0);
          double share = width * Math.exp(log[0]);
          masses.merge(reading[0], share, Double::sum);
          double deviation = (symbols ? (reading[0] == 0 ? 1 : 0) : reading[0]) - law.mean(0);
          variance[0] +=
              share
                  * (specimen.family().support() == Support.ANGLE
                      ? 2 - 2 * Math.cos(deviation)
                      : deviation * deviation);
        });
    assertThat(law.variance(0)).isCloseTo(variance[0], within(1e-4));
    double below = 0;
    for (Map.Entry<Double, Double> cell : masses.entrySet()) {
      double expected =
          below
              + cell.getValue()
                  * (whole
                          || (cell.getKey() == 0
                              && specimen.sensor().parameterNames().contains("zero"))
                      ? 1
                      : 0.5);
      double tolerance = 2e-5 + (whole ? 0 : cell.getValue() / 20);
      assertThat(law.cumulative(0, cell.getKey())).isCloseTo(expected, within(tolerance));
      assertThat(law.survival(0, cell.getKey())).isCloseTo(1 - expected, within(tolerance));
      below += cell.getValue();
    }
  }

  @ForEverySensor
  void drawsMatchTheDistributionFunction(Specimen specimen) {
    Simulation simulation = specimen.simulate(40_000, 2);
    Recording recording = simulation.recording();
    Diagnostics checks = Diagnostics.of(specimen.model(), recording);
    int[] states = simulation.states();
    int lag = specimen.sensor().reads().isPresent() ? 1 : 0;
    for (int column = 0; column < recording.width(); column++) {
      double[] amplitudes = checks.amplitudes(0, column);
      if (specimen.family().support() == Support.EVENT) {
        assertThat(Arrays.stream(amplitudes).filter(Double::isFinite)).isEmpty();
        continue;
      }
      for (int state : new int[] {0, 1}) {
        int ofColumn = column;
        Distribution law = specimen.distribution(state);
        // Every tenth row, so that correlated noise has been forgotten.
        double[] draws =
            IntStream.iterate(10, row -> row < states.length, row -> row + 10)
                .filter(
                    row ->
                        states[row - lag] == state
                            && states[row + 1 - specimen.taps()] == states[row])
                .mapToDouble(row -> amplitudes[row])
                .toArray();
        assertFollow(
            draws,
            specimen.isAutoregressive()
                ? x -> law.cumulative(0, law.mean(0) + (x - law.mean(0)) * Math.sqrt(1 - 0.5 * 0.5))
                : checks.hasResiduals()
                    ? x -> checks.amplitudeDistribution(state, ofColumn, x)
                    : x -> law.cumulative(ofColumn, x));
      }
    }
  }

  @ForEverySensor
  void residualsUnderTheTrueModelAreStandardNormalAndWhite(Specimen specimen) {
    Recording recording = specimen.simulate(4000, 3).recording();
    Diagnostics checks = Diagnostics.of(specimen.model(), recording);
    // Symbols have no order, and so no residuals; those of events are of their times.
    assertThat(checks.hasResiduals())
        .isEqualTo(specimen.family().support() != Support.SYMBOL || specimen.readsEvents());
    for (int column = 0;
        checks.hasResiduals()
            && column < recording.width()
            && (specimen.readsEvents()
                || specimen.sensor().readingColumns().get(column).symbols().isEmpty());
        column++) {
      double[] residuals = Arrays.copyOfRange(checks.residuals(0, column), 1, recording.rows());
      assertFollow(residuals, NORMAL::cumulativeProbability);
      assertThat(checks.autocorrelation(1)[1]).isCloseTo(0, within(4 / Math.sqrt(4000)));
    }
  }

  private static void assertFollow(double[] draws, DoubleUnaryOperator cumulative) {
    assertThat(draws.length).isGreaterThan(1000);
    Arrays.sort(draws);
    double distance = 0;
    for (int k = 0; k < draws.length; k++) {
      if (k + 1 == draws.length || draws[k + 1] != draws[k]) {
        double share = (k + 1.0) / draws.length;
        distance = Math.max(distance, Math.abs(share - cumulative.applyAsDouble(draws[k])));
      }
    }
    assertThat(distance * Math.sqrt(draws.length)).isLessThan(KOLMOGOROV);
  }

  private static double density(Specimen specimen, Filter before, double wait, double[] reading) {
    Filter filter = specimen.model().restore(before.snapshot());
    try {
      filter.update(before.time() + wait, reading);
    } catch (InvalidReadingException impossible) {
      return 0;
    }
    return Math.exp(filter.logLikelihood() - before.logLikelihood());
  }

  /** Visits the points of a quadrature rule, each with the measure of its cell. */
  private static void overTheSupport(Specimen specimen, ObjDoubleConsumer<double[]> visitor) {
    List<ReadingColumn> columns = specimen.sensor().readingColumns();
    for (double[] first : cells(specimen, columns.get(0))) {
      if (columns.size() == 1) {
        visitor.accept(new double[] {first[0]}, first[1]);
      } else {
        cells(specimen, columns.get(1))
            .forEach(
                second -> visitor.accept(new double[] {first[0], second[0]}, first[1] * second[1]));
      }
    }
  }

  private static List<double[]> cells(Specimen specimen, ReadingColumn column) {
    boolean several = specimen.sensor().width() > 1;
    List<double[]> atom =
        specimen.sensor().parameterNames().contains("zero")
            ? List.of(new double[] {0, 1})
            : List.of();
    return switch (column.support()) {
      case REAL, VECTOR ->
          several ? cells(-8, 10, 120, u -> u, u -> 1) : cells(-7, 7, 8000, Math::sinh, Math::cosh);
      case INTEGRAL -> cells(-12, 12, 1500, u -> u, u -> 1);
      case POSITIVE, NON_NEGATIVE ->
          Stream.concat(atom.stream(), cells(-25, 7, 4000, Math::exp, Math::exp).stream()).toList();
      case PROPORTION, PROPORTION_OR_ZERO -> cells(5e-4, 1 + 5e-4, 1000, u -> u, u -> 1);
      case ANGLE -> cells(Math.PI / 1000 - Math.PI, Math.PI / 1000 + Math.PI, 1000, u -> u, u -> 1);
      case COUNT, COUNTS, EVENT ->
          several ? cells(0, 12, 12, u -> u, u -> 1) : cells(0, 300, 300, u -> u, u -> 1);
      case SYMBOL -> cells(0, column.symbols().size(), column.symbols().size(), u -> u, u -> 1);
    };
  }

  private static List<double[]> cells(
      double from, double to, int count, DoubleUnaryOperator map, DoubleUnaryOperator slope) {
    double step = (to - from) / count;
    return IntStream.range(0, count)
        .mapToDouble(k -> from + k * step)
        .mapToObj(u -> new double[] {map.applyAsDouble(u), step * slope.applyAsDouble(u)})
        .toList();
  }
}
