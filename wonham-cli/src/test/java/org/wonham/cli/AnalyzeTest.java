package org.wonham.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.wonham.Model;
import org.wonham.chain.Chain;
import org.wonham.io.ModelFile;

class AnalyzeTest {
  @TempDir Path folder;

  private Path result(String name) {
    return folder.resolve("new folder").resolve(name);
  }

  private Run analyze(Object... arguments) {
    List<Object> command = new ArrayList<>(List.of("analyze", "-o", result("")));
    command.addAll(List.of(arguments));
    return Run.of(command.toArray());
  }

  private Model model() {
    return ModelFile.read(result("model.yaml")).model();
  }

  private double[] levels() {
    return Arrays.stream(model().sensor().parameter("mean")).distinct().toArray();
  }

  private static double[] column(Path file, int skipped, int column) throws IOException {
    return Files.readAllLines(file).stream()
        .skip(skipped)
        .mapToDouble(line -> Double.parseDouble(line.split(",", -1)[column]))
        .toArray();
  }

  @Test
  void theNileFallsOnceIn1899() throws IOException {
    Run run = analyze(Run.example("nile.csv"));
    run.ok();
    // Cobb (1978) puts the change after 1898; these are the plain means either side of it.
    assertThat(levels()).containsExactly(new double[] {849.97, 1097.75}, within(2.0));
    assertThat(column(result("dwells.csv"), 1, 0)).containsExactly(1871, 1899);
    assertThat(run.out()).contains("2 states", "mean dwell, years", "never left", "report.html");
    assertThat(run.err()).isEmpty();
  }

  @Test
  void theFilesAreWhatTheOtherCommandsMakeOfTheModel() throws IOException {
    Path data = Run.example("fedfunds.csv");
    analyze(data, "--states", 2).ok();
    Path model = result("model.yaml");
    assertThat(result("states.csv")).hasContent(Run.of("decode", model, data).out());
    assertThat(result("dwells.csv")).hasContent(Run.of("decode", model, data, "--dwells").out());
    assertThat(Double.parseDouble(Run.of("score", model, data).out()))
        .isCloseTo(-508.63592, within(1e-4))
        .isCloseTo((Double) ModelFile.read(model).fit().get("log_likelihood"), within(1e-8));
  }

  @Test
  void aModelIsRefittedUnlessItIsToBeUsedAsItIs() throws IOException {
    String text =
        "states: [low, high]\ntransitions: [[0.9, 0.1], [0.1, 0.9]]\n"
            + "sensor: {kind: gaussian, mean: [700, 1200], sd: 200}";
    Path start = Files.writeString(folder.resolve("start.yaml"), text);
    analyze(Run.example("nile.csv"), "--model", start, "--no-fit").ok();
    assertThat(levels()).containsExactly(700, 1200);
    analyze(Run.example("nile.csv"), "--model", start).ok();
    assertThat(levels()).containsExactly(new double[] {850, 1098}, within(3.0));
    assertThat(model().chain().stateName(1)).isEqualTo("high");
  }

  @Test
  void anOptionSettlesItsPartAndTheSearchDoesTheRest() {
    analyze(Run.example("nile.csv"), "--sensor", "laplace", "--sd", "per-state", "--continuous")
        .ok();
    assertThat(model().sensor().kind()).isEqualTo("laplace");
    assertThat(model().sensor().parameter("scale")).hasSize(2);
    assertThat(model().chain().isContinuous()).isTrue();
  }

  /** Molecules of 150 rows, bright at first with some probability, in noise of 0.1. */
  private Path molecules(int count, double brightAtFirst, double fading, double recovering)
      throws IOException {
    SplittableRandom random = new SplittableRandom(2);
    StringBuilder text = new StringBuilder("molecule,intensity\n");
    for (int molecule = 0; molecule < count; molecule++) {
      boolean bright = random.nextDouble() < brightAtFirst;
      for (int row = 0; row < 150; row++) {
        text.append(molecule + "," + ((bright ? 1 : 0) + .1 * random.nextGaussian()) + "\n");
        bright ^= random.nextDouble() < (bright ? fading : recovering);
      }
    }
    return Files.writeString(folder.resolve("molecules.csv"), text);
  }

  @Test
  void sequencesThatAllBeginAlikeGetAFreeStartUnlessAnotherIsAskedFor() throws IOException {
    Path data = molecules(80, 1, .04, 0);
    for (String states : List.of("1..10", "2")) {
      Run run = analyze(data, "--id", "molecule", "--states", states).ok();
      assertThat(run.err()).contains("first state's law was estimated").hasLineCount(1);
      assertThat(model().chain().meanDwells()[1]).isBetween(19.0, 31.0);
      assertThat(model().chain().matrix().get(0, 1)).isLessThan(1e-9);
    }
    Run tied = analyze(data, "--id", "molecule", "--initial", "stationary").ok();
    assertThat(tied.err()).contains("80 of the 80 sequences", "`--initial free`");
    assertThat(model().chain().meanDwells()[1]).isGreaterThan(50);
  }

  @Test
  void aFewSequencesThatNeverReturnGetAFreeStart() throws IOException {
    analyze(molecules(3, 1, .04, 0), "--id", "molecule").ok();
    assertThat(model().chain().initial()).containsExactly(new double[] {0, 1}, within(1e-6));
  }

  @Test
  void stationarySequencesKeepAStationaryStart() throws IOException {
    Run run = analyze(molecules(40, .2, .04, .01), "--id", "molecule").ok();
    assertThat(model().chain().start()).isEqualTo(Chain.Start.STATIONARY);
    assertThat(run.err()).isEmpty();
  }

  @Test
  void anOutageDoesNotShortenTheDwellsInRows() throws IOException {
    SplittableRandom random = new SplittableRandom(2);
    StringBuilder text = new StringBuilder("time,y\n");
    boolean high = false;
    for (int row = 0; row < 2000; row++) {
      double reading = (high ? 1 : 0) + .1 * random.nextGaussian();
      text.append(row + (row < 1000 ? 0 : 100_000) + "," + reading + "\n");
      high ^= random.nextDouble() < .04;
    }
    Run run = analyze(Files.writeString(folder.resolve("outage.csv"), text)).ok();
    assertThat(model().chain().meanDwells()).containsExactly(new double[] {25, 25}, within(8.0));
    assertThat(run.err()).isEmpty();
  }

  @Test
  void badInputIsNamedAndLeavesEarlierResultsAlone() throws IOException {
    analyze(Run.example("nile.csv")).ok();
    String before = Files.readString(result("states.csv"));
    Path flat = Files.writeString(folder.resolve("flat.csv"), "y\n" + "4\n".repeat(50));
    Path counts = Files.writeString(folder.resolve("counts.csv"), "y\n3\n5\n2.5\n1\n");
    refused(analyze(flat), "flat.csv", "constant");
    refused(analyze(counts, "--sensor", "poisson"), "counts.csv, line 4");
    refused(analyze(flat, "--no-fit"), "--model");
    refused(analyze(result("states.csv"), "--value", "value"), "would replace");
    refused(Run.of("analyze", flat, "-o", counts), "folder");
    assertThat(result("states.csv")).hasContent(before);
  }

  private static void refused(Run run, String... words) {
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains(words);
  }

  @Test
  void thePatchClampTraceHasThreeLevels() {
    Run run = analyze(Run.data("patch_clamp_real.csv"));
    run.ok();
    assertThat(model().sensor().parameter("mean"))
        .containsExactly(new double[] {-0.79, 1.11, 3.01}, within(0.04));
    // Double openings read 2.9, since they are too brief to reach two whole steps.
    assertThat(run.err()).contains("amplifier's filter", "too rare for two independent channels");
    assertThat(run.err()).doesNotContain("the residuals are correlated");
  }

  @Test
  void theNanoporeIsOpenOrBlockedAboutAsOftenAsItsAuthorsFound() throws IOException {
    analyze(Run.data("nanopore_peg28.csv"), "--dt", 2e-6).ok();
    assertThat(model().sensor().parameter("mean"))
        .containsExactly(new double[] {47.6, 136.2}, within(1.0));
    assertThat(Arrays.stream(column(result("dwells.csv"), 1, 3)).filter(v -> v < 100).count())
        .isBetween(73L, 82L); // A response finds a few that are too brief for a threshold.
  }

  @Test
  void theServerHasFourLevelsAndRatesBecauseOfItsGaps() {
    analyze(Run.data("ec2_cpu_utilization_ac20cd.csv")).ok();
    assertThat(levels()).containsExactly(new double[] {3.3, 34, 42, 99}, within(0.5));
    assertThat(model().chain().isContinuous()).isTrue();
  }

  @Test
  void fewOfTheLabelledTracesSamplesAreMislabelled() throws IOException {
    Path data = Run.data("patch_clamp_semisynthetic_labelled.csv");
    analyze(data, "--time", 1, "--value", 2).ok();
    assertThat(levels()).containsExactly(new double[] {-2.70, -1.45}, within(0.02));
    double[] open = column(data, 0, 2);
    double[] decoded = column(result("states.csv"), 1, 2);
    assertThat(
            IntStream.range(0, open.length)
                .filter(r -> (decoded[r] > -2) != (open[r] == 1))
                .count())
        .isLessThanOrEqualTo(32);
  }

  @Test
  void earthquakesAreRecognisedAsCountsInThreeStates() {
    analyze(Run.data("earthquakes.csv")).ok();
    assertThat(model().sensor().kind()).isEqualTo("poisson");
    assertThat(levels()).containsExactly(new double[] {13.146, 19.721, 29.714}, within(0.01));
  }
}
