package org.wonham.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.wonham.Model;
import org.wonham.chain.Grid;
import org.wonham.io.ModelFile;
import org.wonham.sensor.Sensor;

class BoundsCommandTest {
  private static final Path WEAR = Run.example("wear.yaml");
  private static final Path DATA = Run.example("wear.csv");
  private static final String RATES =
      """
      format: 1
      states: 3
      rates: [[-1, 1, 0], [2, -3, 1], [0, 2, -2]]
      sensor: {kind: gaussian, sd: 0.5}
      """;

  @TempDir Path folder;

  @Test
  void aSmoothGridIsBoundedTightlyWithNoNote() throws IOException {
    Path model = grid(z -> Math.exp(-z * z / 2));
    Run run = Run.of("bounds", model, DATA).ok();

    assertThat(run.err()).isEmpty();
    assertThat(run.table().header())
        .containsExactly("time", "mean_lower", "mean_upper", "map_lower", "map_upper", "certified");
    assertThat(widest(run, model, DATA)).isLessThan(1e-5);
  }

  @Test
  void aKinkedKernelIsFilteredExactlyAndSaysSo() throws IOException {
    Path model = grid(z -> Math.exp(-Math.abs(z)));
    Run run = Run.of("bounds", model, DATA).ok();
    assertThat(run.err()).contains("no low rank", "exact filter");
    assertThat(widest(run, model, DATA)).isLessThan(1e-7);
  }

  @Test
  void fewDigitsAreRoundedOutward() {
    assertThat(widest(Run.of("bounds", WEAR, DATA, "--digits", 2).ok(), WEAR, DATA))
        .isBetween(0.09, 0.21);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"--epsilon 0.8", "--epsilon 1.2 --bisections 3", "--method rank-1", "--method lp"})
  void whatReduceWritesIsAModelThatBoundsTakes(String options) {
    Path reduced = folder.resolve("reduced.yaml");
    assertThat(run("reduce", WEAR, options + " -o", reduced).ok().err()).isEmpty();

    Run run = Run.of("bounds", reduced, DATA).ok();
    assertThat(run.err()).isEmpty();
    assertThat(widest(run, reduced, DATA)).isBetween(0.1, 4.0);
    assertThat(Run.of("bounds", WEAR, DATA, "--reduced", reduced).out()).isEqualTo(run.out());
  }

  @Test
  void theLowerModelFiltersToTheLowerBound() {
    Path reduced = folder.resolve("reduced.yaml");
    Path lower = folder.resolve("lower.yaml");
    Run.of("reduce", WEAR, "--epsilon", 0.8, "-o", reduced, "--lower", lower).ok();
    assertThat(Run.of("filter", lower, DATA).ok().table().numbers("mean"))
        .containsExactly(
            Run.of("bounds", reduced, DATA).table().numbers("mean_lower"), within(1e-8));
  }

  @Test
  void aReductionIsCheckedAgainRatherThanBelieved() throws IOException {
    String reduced = Run.of("reduce", WEAR, "--epsilon", 0.8).ok().out();
    String swapped =
        reduced.replace("lower:", "other:").replace("upper:", "lower:").replace("other:", "upper:");
    Run run = Run.of("bounds", write("swapped.yaml", swapped), DATA, "--alarm", 0).ok();
    assertThat(run.table().text("certified")).containsOnly("false");
    assertThat(run.table().text("alarm")).containsOnly("undecided");
    assertThat(run.err()).contains("copositive order");

    Run broken = Run.of("bounds", write("broken.yaml", reduced.replace("right:", "rigt:")), DATA);
    assertThat(broken.status()).isEqualTo(2);
    assertThat(broken.err()).contains("broken.yaml", "lower.right is missing");
  }

  @Test
  void aProductReadAsASumIsNotCertifiedAndTheNoteSaysWhy() throws IOException {
    String chain =
        "  - {name: %s, states: 3, transitions: [[0.7, 0.2, 0.1], [0.3, 0.4, 0.3], [0.1, 0.2, 0.7]]}\n";
    Path model =
        write(
            "pair.yaml",
            "format: 1\nchains:\n"
                + chain.formatted("a")
                + chain.formatted("b")
                + "sensor: {kind: gaussian, sd: 1}\n");
    Path reduced = folder.resolve("reduced.yaml");
    Run.of(
            "reduce",
            model,
            "--epsilon",
            0.5,
            "-o",
            reduced,
            "--upper",
            folder.resolve("upper.yaml"))
        .ok();

    Run run = Run.of("bounds", reduced, DATA).ok();
    assertThat(run.table().text("certified")).containsOnly("false");
    assertThat(run.err()).contains("couples the chains").hasLineCount(1);
    assertThat(widest(Run.of("bounds", model, DATA).ok(), model, DATA)).isLessThan(1e-7);
  }

  @Test
  void anAlarmIsNeverWrongAndSettlingDecidesEveryRow() {
    double[] exact = Run.of("filter", WEAR, DATA).table().numbers("mean");
    var open = Run.of("bounds", WEAR, DATA, "--rank", 1, "--alarm", 3.5).ok().table();
    var settled =
        Run.of("bounds", WEAR, DATA, "--rank", 1, "--alarm", 3.5, "--settle").ok().table();
    assertThat(open.text("alarm")).contains("below", "above", "undecided");
    for (int row = 0; row < exact.length; row++) {
      String truth = exact[row] > 3.5 ? "above" : "below";
      assertThat(settled.text("alarm").get(row)).isEqualTo(truth);
      assertThat(open.text("alarm").get(row))
          .isEqualTo(settled.text("settled").get(row).equals("true") ? "undecided" : truth);
    }
  }

  @Test
  void sequencesOnStandardInputGetIdsAndProbabilities() {
    String data = "unit,t,y\na,0,1.2\nb,0,4.1\na,1,NA\nb,1,3.3\na,2,2.5\n";
    var table =
        Run.withInput(
                data,
                "bounds",
                WEAR,
                "-",
                "--id",
                "unit",
                "--rank",
                5,
                "--probabilities",
                "--distances")
            .ok()
            .table();
    double[] exact =
        Run.withInput(data, "filter", WEAR, "-", "--id", "unit", "--digits", 17)
            .table()
            .numbers("p_2");
    assertThat(table.text("unit")).containsExactly("a", "b", "a", "b", "a");
    for (int row = 0; row < exact.length; row++) {
      assertThat(table.numbers("p_2_lower")[row]).isBetween(exact[row] - 1e-8, exact[row]);
      assertThat(table.numbers("p_2_upper")[row]).isBetween(exact[row], exact[row] + 1e-8);
      assertThat(table.numbers("distance_lower")[row]).isLessThan(1e-8);
    }
  }

  @Test
  void ratesNeedEvenRowsOrTheExactFilter() throws IOException {
    Path model = write("rates.yaml", RATES);
    Path even = write("even.csv", "time,y\n0.1,1\n0.2,2\n0.3,3\n0.4,1\n");
    Path uneven = write("uneven.csv", "time,y\n0.1,1\n0.2,2\n0.5,3\n");
    Run factored = Run.of("bounds", model, even, "--rank", 3).ok();
    assertThat(factored.err()).isEmpty();
    assertThat(widest(factored, model, even)).isLessThan(1e-8);
    assertThat(Run.of("bounds", model, uneven, "--rank", 3).ok().err()).contains("evenly spaced");

    Path reduced = folder.resolve("reduced.yaml");
    assertThat(Run.of("reduce", model, "--epsilon", 2).err()).contains("--dt");
    Run.of("reduce", model, "--epsilon", 2, "--dt", 0.1, "-o", reduced).ok();
    assertThat(widest(Run.of("bounds", reduced, even).ok(), model, even)).isPositive();
    Run refused = Run.of("bounds", reduced, uneven);
    assertThat(refused.status()).isEqualTo(2);
    assertThat(refused.err()).contains("uneven.csv", "line 4", "0.1 apart");
  }

  @ParameterizedTest
  @CsvSource({
    "'', --rank 5, 1e-8",
    "--epsilon 0.8, '', 4",
    "--method first-order --epsilon 0.8, '', 4"
  })
  void stepsBoundTheRowsOfForecast(String reduce, String options, double width) throws IOException {
    Path model = WEAR;
    if (!reduce.isEmpty()) {
      model = folder.resolve("reduced.yaml");
      run("reduce", WEAR, reduce + " -o", model).ok();
    }
    Path data =
        write(
            "dated.csv",
            "unit,day,y\na,2020-01-01,1.2\nb,2020-01-01,4.1\na,2020-02-01,NA\nb,2020-02-01,3.3\n");
    var bounds =
        run("bounds", model, (options + " --steps 3 --id unit").strip(), data).ok().table();
    var exact =
        Run.of("forecast", WEAR, data, "--steps", 3, "--id", "unit", "--digits", 17).ok().table();
    assertThat(bounds.text("unit")).isEqualTo(exact.text("unit"));
    assertThat(bounds.text("time")).isEqualTo(exact.text("time")).contains("2020-05-01");
    assertThat(bounds.text("certified")).containsOnly("true");
    for (int row = 0; row < 6; row++) {
      double lower = bounds.numbers("mean_lower")[row];
      assertThat(bounds.numbers("mean_upper")[row])
          .isBetween(exact.numbers("mean")[row], lower + width);
      assertThat(lower).isLessThanOrEqualTo(exact.numbers("mean")[row]);
    }
  }

  @Test
  void errorsAreCappedAndSaySo() {
    Path reduced = folder.resolve("reduced.yaml");
    Run.of("reduce", WEAR, "--epsilon", 0.4, "-o", reduced).ok();
    Run run = Run.of("bounds", reduced, DATA, "--errors").ok();
    assertThat(run.table().header())
        .endsWith("distance_lower", "distance_upper", "step_error_lower", "step_error_upper");
    assertThat(Arrays.stream(run.table().numbers("distance_lower")).max()).hasValue(2);
    assertThat(Arrays.stream(run.table().numbers("step_error_lower")))
        .allMatch(e -> e > 0 && e < 4);
    assertThat(run.err()).contains("distance of 2 is the cap").hasLineCount(1);
  }

  @ParameterizedTest
  @CsvSource({
    "bounds, --errors, needs bounding matrices",
    "bounds, --steps 0, --steps",
    "bounds, --steps 2 --probabilities, cannot go with",
    "bounds, --interval 2, --steps",
    "bounds, --rank 0, --rank",
    "bounds, --tolerance 0, --tolerance",
    "bounds, --settle, --alarm",
    "reduce, --epsilon 3, from 0 to 2",
    "reduce, --reweightings 1, --epsilon",
    "reduce, --method lp --epsilon 1, no use for --epsilon",
    "reduce, --epsilon 1 --dt 1, leave out --dt"
  })
  void badOptionsAreNamed(String command, String options, String message) {
    Run run =
        command.equals("bounds") ? run(command, WEAR, options, DATA) : run(command, WEAR, options);
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains(message);
  }

  @Test
  void aLargeChainIsNotOptimised() throws IOException {
    Run run = Run.of("reduce", grid(z -> Math.exp(-z * z / 2)), "--epsilon", 1);
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("limit of 64", "--rank or --tolerance");
  }

  private static Run run(String command, Path model, String options, Object... more) {
    List<Object> words = new ArrayList<>(List.of(command, model));
    words.addAll(List.of(options.split(" ", -1)));
    words.addAll(List.of(more));
    return Run.of(words.toArray());
  }

  /** Checks that every row is certified and holds as printed, and returns the greatest width. */
  private static double widest(Run bounds, Path model, Path data) {
    double[] exact = Run.of("filter", model, data, "--digits", 17).ok().table().numbers("mean");
    double[] lower = bounds.table().numbers("mean_lower");
    double[] upper = bounds.table().numbers("mean_upper");
    assertThat(bounds.table().text("certified")).hasSize(exact.length).containsOnly("true");
    double widest = 0;
    for (int row = 0; row < exact.length; row++) {
      assertThat(exact[row]).isBetween(lower[row], upper[row]);
      widest = Math.max(widest, upper[row] - lower[row]);
    }
    return widest;
  }

  private Path grid(DoubleUnaryOperator noise) throws IOException {
    Grid grid = Grid.evenlySpaced(-9, 9, 120);
    Model model =
        Model.of(grid.chain((x, y) -> noise.applyAsDouble(y - 0.9 * x)), Sensor.gaussian(1));
    return write("grid.yaml", ModelFile.of(model).toYaml());
  }

  private Path write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }
}
