package org.wonham.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The linear and the sampled filters of {@code filter --method}. */
class EstimatorsTest {
  private static final Path MODEL = Run.example("wear.yaml");
  private static final Path DATA = Run.example("wear.csv");

  @TempDir Path folder;

  private Path model(String text) throws IOException {
    return Files.writeString(folder.resolve("model.yaml"), text);
  }

  private static Run filter(Object model, Object data, String options) {
    return Run.of(
        Stream.concat(Stream.of("filter", model, data), Arrays.stream(options.split(" ", -1)))
            .toArray());
  }

  @Test
  void twoSymmetricStatesGiveTheScalarKalmanFilter() throws IOException {
    Path model =
        model("rates: [[-1, 1], [1, -1]]\nvalues: [-1, 1]\nsensor: {kind: gaussian, sd: 2}");
    double[] times = {0, 0.1, 0.5, 0.5, 0.6};
    double[] readings = {0.7, -2, Double.NaN, 1.5, 3};
    String rows = "t,y\n0,0.7\n0.1,-2\n0.5,\n0.5,1.5\n0.6,3\n";
    Run.Table table = Run.withInput(rows, "filter", model, "-", "--method", "linear").table();
    double mean = 0;
    double error = 1;
    for (int row = 0; row < times.length; row++) {
      double decay = row == 0 ? 1 : Math.exp(-2 * (times[row] - times[row - 1]));
      mean *= decay;
      error = 1 - decay * decay * (1 - error);
      if (!Double.isNaN(readings[row])) {
        mean += error / (error + 4) * (readings[row] - mean);
        error *= 4 / (error + 4);
      }
      assertThat(table.numbers("mean")[row]).isCloseTo(mean, within(1e-9));
      assertThat(table.numbers("mean_squared_error")[row]).isCloseTo(error, within(1e-9));
      assertThat(table.numbers("indicator_2")[row]).isCloseTo((1 + mean) / 2, within(1e-9));
      assertThat(table.text("map").get(row)).isEqualTo(mean > 0 ? "2" : "1");
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "importance",
        "importance-unclipped",
        "importance --importance belief",
        "importance --importance lower",
        "importance-unclipped --importance upper"
      })
  void manySamplesApproachTheExactFilter(String method) {
    Run.Table exact = Run.of("filter", MODEL, DATA).table();
    Run.Table many = filter(MODEL, DATA, "--samples 2000 --method " + method).clean().table();
    Run.Table one = filter(MODEL, DATA, "--samples 1 --method " + method).table();
    assertThat(many.header()).isEqualTo(exact.header());
    assertThat(distance(many, exact)).isLessThan(0.01).isLessThan(distance(one, exact) / 5);
    assertThat(many.numbers("log_likelihood"))
        .containsExactly(exact.numbers("log_likelihood"), within(1.0));
  }

  private static double distance(Run.Table one, Run.Table other) {
    double[] a = one.numbers("mean");
    double[] b = other.numbers("mean");
    return IntStream.range(0, a.length).mapToDouble(r -> Math.abs(a[r] - b[r])).sum() / a.length;
  }

  @ParameterizedTest
  @ValueSource(strings = {"lower", "upper"})
  void aSampledBoundOfRankOneIsThatBound(String side) {
    double[] bound =
        Run.of("bounds", MODEL, DATA, "--reduced", reduced()).table().numbers("mean_" + side);
    assertThat(filter(reduced(), DATA, "--method importance-" + side).table().numbers("mean"))
        .containsExactly(bound, within(1e-6));
  }

  private Path reduced() {
    Path file = folder.resolve("reduced.yaml");
    Run.of("reduce", MODEL, "--method", "rank-1", "-o", file).ok();
    return file;
  }

  @Test
  void aSequencesDrawsDependOnTheSeedAndNotOnOtherSequences() {
    Object[] command = {
      "filter", MODEL, "-", "--id", "id", "--method", "importance", "--samples", 3
    };
    Run.Table mixed = Run.withInput("id,y\na,2\nb,2\na,3\nb,3\n", command).table();
    Run.Table apart = Run.withInput("id,y\na,2\na,3\nb,2\nb,3\n", command).table();
    assertThat(mixed.text("id")).containsExactly("a", "b", "a", "b");
    assertThat(mixed.cells()).containsExactlyInAnyOrderElementsOf(apart.cells());
    assertThat(filter(MODEL, DATA, "--method importance --seed 2").out())
        .isNotEqualTo(filter(MODEL, DATA, "--method importance").out());
  }

  @Test
  void changesAreThoseOfTheExactFilter() {
    assertThat(
            filter(MODEL, DATA, "--changes --method importance --samples 20000")
                .table()
                .text("time"))
        .isEqualTo(filter(MODEL, DATA, "--changes").table().text("time"));
  }

  @Test
  void sampledRatesNeedEvenRows() {
    Path model = Run.example("channel.yaml");
    String even = "t,y\n0,-0.7\n0.01,-0.8\n0.02,-0.9\n";
    Object[] command = {"filter", model, "-", "--method", "importance", "--samples", 10_000};
    assertThat(Run.withInput(even, command).table().numbers("mean"))
        .containsExactly(
            Run.withInput(even, "filter", model, "-").table().numbers("mean"), within(1e-3));
    Run.withInput(even + "0.05,0\n", command).refused("line 5", "apart");
  }

  @Test
  void aReadingThatNoSampleExplainsIsWarnedOf() throws IOException {
    Path model =
        model(
            "transitions: [[1, 0], [0, 1]]\ninitial: [1, 0]\nstates: [a, b]\nsensor: {kind: observed}");
    assertThat(
            Run.withInput("y\na\nb\n", "filter", model, "-", "--method", "importance-unclipped")
                .err())
        .contains("no sampled state", "row 2");
  }

  @Test
  void whatCannotGoWithThemIsRefusedByName() throws IOException {
    filter(MODEL, DATA, "--method linear --state s.json").refused("--state", "--method linear");
    filter(MODEL, DATA, "--method linear --changes").refused("--changes", "--method linear");
    filter(MODEL, DATA, "--samples 5").refused("--samples", "--method importance");
    filter(MODEL, DATA, "--method importance --samples 0").refused("--samples");
    filter(MODEL, DATA, "--method importance --importance x").refused("systematic");
    filter(MODEL, DATA, "--method importance-lower --importance upper").refused("--importance");
    filter(MODEL, DATA, "--method kalman").refused("proximal", "linear");
    Run.of("smooth", MODEL, DATA, "--method", "linear").refused("wonham filter");
    Path affected = model(Files.readString(MODEL) + "effects:\n  sensor.mean:\n    lag(y): 0.5\n");
    filter(affected, DATA, "--method linear").refused("effects");
    filter(affected, DATA, "--method importance").refused("effects");
    String counts =
        "transitions: [[0.9, 0.1], [0, 1]]\nstates: [well, dead]\nsensor: {kind: poisson, mean: [1, 5]";
    Run.withInput("y\n1\n-6.5\n", "filter", model(counts + "}"), "-", "--method", "linear")
        .refused("line 3", "-6.5");
    filter(model(counts + ", codes: {999: dead}}"), DATA, "--method linear").refused("codes");
  }
}
