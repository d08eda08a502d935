package org.wonham.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.wonham.chain.Chain;
import org.wonham.cli.terminal.Terminal;
import org.wonham.io.ModelFile;

class FitCommandTest {
  private static final Path FEDFUNDS = Run.example("fedfunds.csv");

  @TempDir Path folder;

  static double figure(ModelFile file, String key) {
    return ((Number) file.fit().get(key)).doubleValue();
  }

  private Path write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  private Path simulate(String model, Object... options) throws IOException {
    Path data = folder.resolve("data.csv");
    Run.of(
            "simulate",
            write("truth.yaml", model),
            "--seed",
            1,
            "-o",
            data,
            options[0],
            options[1],
            options[2],
            options[3])
        .ok();
    return data;
  }

  /** The maximum that statsmodels' tests quote from Stata. */
  @Test
  void theFederalFundsRateReachesItsKnownMaximumFromNoStart() {
    Path out = folder.resolve("fit.yaml");
    Run run = Run.of("fit", FEDFUNDS, "--states", 2, "-o", out).ok();
    ModelFile fit = ModelFile.read(out);
    assertThat(figure(fit, "log_likelihood")).isCloseTo(-508.63592, within(1e-5));
    assertThat(fit.model().sensor().parameter("mean"))
        .containsExactly(new double[] {3.70877, 9.556793}, within(1e-4));
    assertThat(fit.fit())
        .containsKeys("aic", "bic", "iterations", "standard_errors", "intervals")
        .containsEntry("converged", true);
    assertThat(figure(fit, "parameters")).isEqualTo(5);
    assertThat(figure(fit, "observations")).isEqualTo(226);
    assertThat(Run.of("score", out, FEDFUNDS).number())
        .isCloseTo(figure(fit, "log_likelihood"), within(1e-10));
    assertThat(run.out()).isEmpty();
    assertThat(run.err()).contains("warning", "correlat");
  }

  @Test
  void aRangeShowsTheTableAndWritesTheBest() throws IOException {
    Path data =
        simulate(
            "{states: 2, transitions: [[0.9, 0.1], [0.2, 0.8]], sensor: {kind: gaussian, sd: 0.2}}",
            "--steps",
            300,
            "--dt",
            1);
    Run run = Run.of("fit", data, "--states", "1..3", "--restarts", 2).ok();
    assertThat(ModelFile.parse(run.out()).model().states()).isEqualTo(2);
    List<String> table = run.err().lines().toList();
    assertThat(table).hasSize(4);
    assertThat(table.get(0)).contains("states", "log-likelihood", "BIC");
    assertThat(table.get(2).strip()).startsWith("2").endsWith("best");
  }

  @Test
  void aStartIsAlsoTheConstraintsAndTheResultCanBeFittedAgain() throws IOException {
    String start =
        """
        states: [C1, C2, O]
        time_unit: ms
        rates: [[-0.02, 0.02, 0], [0.1, -0.5, 0.4], [0, 0.3, -0.3]]
        sensor: {kind: gaussian, mean: [0, 0, 1], sd: 0.25, classes: [closed, closed, open]}
        fixed: [sensor.sd]
        """;
    Path data = simulate(start, "--steps", 3000, "--dt", 0.5);
    Path out = folder.resolve("fit.yaml");
    Run.of("fit", data, "--model", write("start.yaml", start), "-o", out).clean();
    ModelFile fit = ModelFile.read(out);
    assertThat(fit.fixed()).containsExactly("sensor.sd");
    assertThat(fit.classes()).containsExactly("closed", "closed", "open");
    assertThat(fit.timeUnit()).isEqualTo("ms");
    assertThat(fit.model().sensor().parameter("sd")).containsExactly(0.25);
    assertThat(fit.model().chain().matrix().get(0, 2)).isZero();
    assertThat(figure(fit, "parameters")).isEqualTo(6);
    Map<?, ?> errors = (Map<?, ?>) fit.fit().get("standard_errors");
    assertThat((List<?>) errors.get("rates")).hasSize(3);
    ModelFile again = ModelFile.parse(Run.of("fit", data, "--model", out).clean().out());
    assertThat(figure(again, "iterations")).isZero();
    assertThat(figure(again, "log_likelihood"))
        .isCloseTo(figure(fit, "log_likelihood"), within(1e-8));
  }

  @Test
  void fastRatesDrawAWarningAndAnIntegratingSensorFindsThem() throws IOException {
    String model =
        """
        states: 2
        rates: [[-1, 1], [0.5, -0.5]]
        sensor: {kind: integrating, reads: average, mean: [0, 1], sigma: 0.15}
        """;
    Path data = simulate(model, "--steps", 3000, "--dt", 1);
    assertThat(Run.of("fit", data, "--states", 2, "--continuous").ok().err())
        .contains("integrating");
    Chain chain =
        ModelFile.parse(Run.of("fit", data, "--states", 2, "--reads", "average").ok().out())
            .model()
            .chain();
    assertThat(chain.matrix().get(0, 1)).isCloseTo(1, within(0.15));
  }

  @Test
  void symbolsAndSeveralColumnsAreTakenFromTheData() throws IOException {
    Path words =
        write("words.csv", "sky\n" + "sun\nsun\nsun\nrain\nsun\nrain\nrain\nrain\n".repeat(5));
    Run symbols = Run.of("fit", words, "--states", 2, "--sensor", "categorical").ok();
    assertThat(ModelFile.parse(symbols.out()).model().sensor().symbols())
        .containsExactly("rain", "sun");
    StringBuilder pairs = new StringBuilder("a,b\n");
    for (int row = 0; row < 80; row++) {
      pairs
          .append(row / 10 % 2 * 5 + Math.sin(row))
          .append(',')
          .append(Math.cos(3 * row))
          .append('\n');
    }
    Run columns =
        Run.of(
                "fit",
                write("pairs.csv", pairs.toString()),
                "--states",
                2,
                "--value",
                "a",
                "--value",
                "b")
            .ok();
    assertThat(ModelFile.parse(columns.out()).model().sensor().parameter("mean"))
        .containsExactly(new double[] {0, 0, 5, 0}, within(0.3));
  }

  @Test
  void theIterationCapIsAWarningAndIsWrittenDown() {
    Run run = Run.of("fit", FEDFUNDS, "--states", 3, "--max-iterations", 2).ok();
    assertThat(run.err()).contains("warning", "not converged");
    assertThat(ModelFile.parse(run.out()).fit())
        .containsEntry("converged", false)
        .containsKey("notes");
  }

  @Test
  void badInputIsRefusedWithItsCause() throws IOException {
    Path start = Run.example("fedfunds.yaml");
    Run.of("fit", FEDFUNDS).refused("--states", "--model");
    Run.of("fit", FEDFUNDS, "--states", "two").refused("1..5");
    Run.of("fit", FEDFUNDS, "--states", "3..1").refused("1..3");
    Run.of("fit", FEDFUNDS, "--states", 0).refused("--states");
    Run.of("fit", FEDFUNDS, "--states", 100_000).refused("limited to");
    Run.of("fit", FEDFUNDS, "--states", 2, "--model", start).refused("--states", "--model");
    Run.of("fit", FEDFUNDS, "--states", 2, "--sensor", "normal").refused("normal", "gaussian");
    Run.of("fit", FEDFUNDS, "--states", 2, "--sensor", "integrating").refused("--reads");
    Run.of("fit", FEDFUNDS, "--states", 2, "--sd", 0.5).refused("per-state");
    Run.of("fit", FEDFUNDS, "--states", 2, "-o", folder.resolve("no/fit.yaml")).refused("fit.yaml");
    Run.of("fit", write("flat.csv", "4\n".repeat(50)), "--states", 2)
        .refused("flat.csv", "constant");
    Run.of("fit", write("few.csv", "1\n2\n4\n"), "--states", 2).refused("fewer rows", "parameters");
    Path counts = write("counts.csv", "id,n\na,1\na,3\na,2\nb,7\nb,2.5\nb,4\n");
    Run.of("fit", counts, "--id", "id", "--states", 2, "--sensor", "poisson").refused("line 6");
    Run.of("fit", counts, "--id", "id", "--states", 2, "--continuous").refused("--dt");
  }

  @Test
  void aTerminalSeesProgressAndTheEstimates() {
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    Terminal terminal =
        new Terminal(
            InputStream.nullInputStream(),
            new ByteArrayOutputStream(),
            new PrintStream(err, true, UTF_8),
            true);
    assertThat(Main.run(List.of("fit", FEDFUNDS.toString(), "--states", "2"), terminal)).isZero();
    assertThat(err.toString(UTF_8))
        .contains("\r[", "] 2 states", "95% interval", "mean in state 2", "9.55679");
  }

  @Test
  @Timeout(120)
  void aSignalToStopKeepsTheBestModelSoFar() throws Exception {
    Path data = noise();
    Path out = folder.resolve("fit.yaml");

    assertThat(stopped("fit", data, out)).contains("stopped early");

    ModelFile fit = ModelFile.read(out);
    assertThat(fit.fit()).containsEntry("converged", false);
    assertThat(Run.of("score", out, data).number())
        .isCloseTo(figure(fit, "log_likelihood"), within(1e-7));
  }

  @ParameterizedTest
  @CsvSource({
    "fit, best.yaml, best.yaml, best-unfinished.yaml",
    "analyze, run.1, run.1/model.yaml, run.1-unfinished/model.yaml"
  })
  @Timeout(120)
  void aStoppedFitGoesBesideFinishedResults(String command, String out, String model, String beside)
      throws Exception {
    Path data = noise();
    Run.of(command, data, "--states", 1, "-o", folder.resolve(out)).ok();
    String finished = Files.readString(folder.resolve(model));

    assertThat(stopped(command, data, folder.resolve(out))).contains("stays as it was");

    assertThat(folder.resolve(model)).hasContent(finished);
    assertThat(ModelFile.read(folder.resolve(beside)).fit()).containsEntry("converged", false);
  }

  private Path noise() throws IOException {
    return simulate(
        "{states: 1, transitions: [[1]], sensor: {kind: gaussian, sd: 1}}",
        "--steps",
        6000,
        "--dt",
        1);
  }

  /** Signals a long fit as its progress bar begins, and returns what it says. */
  private static String stopped(String command, Path data, Path out) throws Exception {
    assumeTrue(ProcessHandle.current().supportsNormalTermination());
    Process process =
        Run.process(List.of("-Dwonham.terminal=true"), command, data, "--states", 12, "-o", out)
            .start();
    try {
      assertThat(process.getErrorStream().read()).as("the progress bar begins").isEqualTo('\r');
      process.toHandle().destroy();
      String said = new String(process.getErrorStream().readAllBytes(), UTF_8);
      assertThat(process.waitFor()).isNotZero();
      return said;
    } finally {
      process.destroyForcibly();
    }
  }
}
