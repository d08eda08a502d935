package org.wonham.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.wonham.cli.FitCommandTest.figure;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.wonham.io.ModelFile;

/** Fits of other people's recordings, against figures from outside this project's code. */
class FitRealDataTest {
  @TempDir Path folder;

  /** The maxima are those quoted from Zucchini and MacDonald's book. */
  @Test
  void earthquakeCountsReachThePublishedMaximaAndBicPicksThree() {
    Path data = Run.data("earthquakes.csv");
    Run run = Run.of("fit", data, "--sensor", "poisson", "--states", "1..4").ok();
    assertThat(run.err()).contains("-391.9189", "-342.3183", "-329.4603", "-327.8316");
    assertThat(ModelFile.parse(run.out()).model().sensor().parameter("mean"))
        .containsExactly(new double[] {13.146, 19.721, 29.714}, within(1e-3));
    Run free = Run.of("fit", data, "--sensor", "poisson", "--states", 3, "--initial", "free").ok();
    assertThat(figure(ModelFile.parse(free.out()), "log_likelihood"))
        .isCloseTo(-328.52748, within(1e-5));
  }

  /** The estimates and standard errors are those of R's msm. */
  @Test
  void heartTransplantPanelDataMatchMsm() throws IOException {
    Path data = Run.cav(folder);
    String start =
        """
        states: 4
        rates:
          - [-0.1651, 0.148, 0, 0.0171]
          - [0, -0.283, 0.202, 0.081]
          - [0, 0, -0.126, 0.126]
          - [0, 0, 0, 0]
        initial: [1, 0, 0, 0]
        sensor:
          kind: categorical
          symbols: [1, 2, 3, 4]
          probabilities: [[0.9, 0.1, 0, 0], [0.1, 0.8, 0.1, 0], [0, 0.1, 0.9, 0], [0, 0, 0, 1]]
        """;
    Path file = Files.writeString(folder.resolve("start.yaml"), start);
    Run run =
        Run.of(
            "fit", data, "--model", file, "--id", "PTNUM", "--time", "years", "--value", "state");
    ModelFile fit = ModelFile.parse(run.ok().out());
    assertThat(-2 * figure(fit, "log_likelihood")).isCloseTo(3973.9931, within(1e-4));
    int[][] moves = {{0, 1}, {0, 3}, {1, 2}, {1, 3}, {2, 3}};
    double[] rates = {0.09857, 0.04674, 0.20126, 0.06214, 0.36715};
    double[] errors = {0.00788, 0.00479, 0.02856, 0.02051, 0.04881};
    List<?> table = (List<?>) ((Map<?, ?>) fit.fit().get("standard_errors")).get("rates");
    for (int k = 0; k < moves.length; k++) {
      assertThat(fit.model().chain().matrix().get(moves[k][0], moves[k][1]))
          .isCloseTo(rates[k], within(1e-5));
      Number error = (Number) ((List<?>) table.get(moves[k][0])).get(moves[k][1]);
      assertThat(error.doubleValue()).isCloseTo(errors[k], withinPercentage(0.2));
    }
  }

  @Test
  void aRealPatchShowsItsRareThirdLevelAndItsColouredNoise() {
    Run run = Run.of("fit", Run.data("patch_clamp_real.csv"), "--states", 3).ok();
    ModelFile fit = ModelFile.parse(run.out());
    assertThat(figure(fit, "log_likelihood")).isGreaterThan(-580.7);
    assertThat(fit.model().sensor().parameter("mean"))
        .containsExactly(new double[] {-0.79, 1.12, 2.90}, within(0.01));
    assertThat(run.err()).contains("correlat");
  }

  /** A start with a state at 2.9 ends over 1,000 lower: a wide state for the edges gains more. */
  @Test
  void aLevelThatTheBestModelDropsIsNamed() {
    Path data = Run.data("patch_clamp_real.csv");
    Run run = Run.of("fit", data, "--states", 3, "--continuous", "--sd", "per-state").ok();
    assertThat(figure(ModelFile.parse(run.out()), "log_likelihood")).isGreaterThan(601.2);
    assertThat(run.err()).containsPattern("rows far from every level remain.* near (2\\.9|3\\.0),");
  }

  @Test
  void theDefaultFitMislabelsFewSamplesOfALabelledPatch() throws IOException {
    Path data = Run.data("patch_clamp_semisynthetic_labelled.csv");
    Path model = folder.resolve("fit.yaml");
    Run.of("fit", data, "--time", 1, "--value", 2, "--states", 2, "-o", model).ok();
    double[] states =
        Run.of("decode", model, data, "--time", 1, "--value", 2).table().numbers("state");
    List<String> lines = Files.readAllLines(data);
    assertThat(states).hasSize(50_000);
    assertThat(
            IntStream.range(0, states.length)
                .filter(row -> lines.get(row).endsWith("1") != (states[row] == 2))
                .count())
        .isLessThanOrEqualTo(35);
  }
}
