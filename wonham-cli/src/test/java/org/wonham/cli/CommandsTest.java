package org.wonham.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.wonham.cli.Run.Table;
import org.wonham.cli.terminal.Terminal;

class CommandsTest {
  private static final Path RATES = Run.example("fedfunds.csv");
  private static final Path REGIMES = Run.example("fedfunds.yaml");
  private static final Path CHANNEL = Run.example("channel.yaml");
  private static final String CAMERA =
      "rates: [[-1, 1], [2, -2]]\nsensor: {kind: integrating, reads: average, sigma: %s}";

  @TempDir Path folder;

  @Test
  void tablesHaveTheDocumentedColumns() {
    assertThat(Run.of("filter", REGIMES, RATES).clean().out())
        .startsWith("time,p_low,p_high,mean,map,median,log_likelihood\n1954-07-01,");
    assertThat(Run.of("smooth", REGIMES, RATES).out())
        .startsWith("time,p_low,p_high,mean,map,median\n");
    assertThat(Run.of("decode", REGIMES, RATES).out())
        .startsWith("time,state,value\n1954-07-01,low,3.70877\n");
    assertThat(Run.of("simulate", CHANNEL, "--steps", 1).out()).startsWith("time,y,state\n");
  }

  @Test
  void lagZeroIsTheFilter() {
    assertThat(Run.of("smooth", REGIMES, RATES, "--lag", 0).table().numbers("p_low"))
        .containsExactly(Run.of("filter", REGIMES, RATES).table().numbers("p_low"), within(1e-9));
  }

  @Test
  void theNileTurnsDryIn1899() {
    Table dwells =
        Run.of("decode", Run.example("nile.yaml"), Run.example("nile.csv"), "--dwells").table();
    assertThat(dwells.cells())
        .containsExactly(
            List.of("1871", "28", "wet", "1100", "28", "true"),
            List.of("1899", "72", "dry", "850", "72", "true"));
  }

  @Test
  void sampledPathsFollowTheSmoother() {
    Path model = Run.example("nile.yaml");
    Path data = Run.example("nile.csv");
    List<String> states = Run.of("decode", model, data, "--samples", 1000).table().text("state");
    long wet = IntStream.range(0, 1000).filter(k -> states.get(100 * k + 27).equals("wet")).count();
    assertThat(wet / 1000.0)
        .isCloseTo(Run.of("smooth", model, data).table().numbers("p_wet")[27], within(0.04));
  }

  @Test
  void forecastsRelaxAtTheChainsRateAndKeepTheCalendar() {
    Table table =
        Run.withInput("t,y\n0,0\n0.01,-1.5\n", "forecast", CHANNEL, "-", "--steps", 2).table();
    double settled = 20 / 170.0;
    double open = settled + (1 - settled) * Math.exp(-170 * 0.02);
    assertThat(table.numbers("time")).containsExactly(new double[] {0.02, 0.03}, within(1e-12));
    assertThat(table.numbers("p_open")[1]).isCloseTo(open, within(1e-6));
    assertThat(table.numbers("expected")[1]).isCloseTo(-1.5 * open, within(1e-6));
    assertThat(Run.of("forecast", REGIMES, RATES, "--steps", 3).table().text("time"))
        .containsExactly("2011-01-01", "2011-04-01", "2011-07-01");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{kind: gaussian, sd: 0.05}",
        "{kind: poisson, mean: [1, 90]}",
        "{kind: categorical, symbols: [a, b], probabilities: [[1, 0], [0, 1]]}",
        "{kind: multivariate-gaussian, mean: [[0, 0], [9, 9]], covariance: [[1, 0], [0, 1]]}"
      })
  void whatSimulateWritesDecodesToItsStates(String sensor) throws IOException {
    Path model = write("model.yaml", "rates: [[-1, 1], [2, -2]]\nsensor: " + sensor);
    Run simulated = Run.of("simulate", model, "--steps", 200, "--poisson", 3, "--seed", 5).clean();
    assertThat(Run.withInput(simulated.out(), "decode", model, "-").clean().table().text("state"))
        .contains("1", "2")
        .isEqualTo(simulated.table().text("state"));
  }

  @Test
  void valueTakesSeveralColumnsOrOneWithAComma() throws IOException {
    Path pair =
        write(
            "pair.yaml",
            "rates: [[0]]\nsensor: {kind: multivariate-gaussian, mean: [[1, 2]], covariance: [[1, 0], [0, 1]]}");
    assertThat(Run.withInput("t,b,c,a\n0,2,9,1\n", "score", pair, "-", "--value", "a,b").number())
        .isCloseTo(-Math.log(2 * Math.PI), within(1e-12));
    assertThat(
            Run.withInput("t,\"I,pA\",c\n0,-1.5,0\n", "decode", CHANNEL, "-", "--value", "I,pA")
                .table()
                .text("state"))
        .containsExactly("open");
  }

  @Test
  void theSeedFixesASimulation() {
    String first = Run.of("simulate", CHANNEL, "--steps", 9, "--seed", 1).ok().out();
    assertThat(Run.of("simulate", CHANNEL, "--steps", 9, "--seed", 1).out()).isEqualTo(first);
    assertThat(Run.of("simulate", CHANNEL, "--steps", 9, "--seed", 2).out()).isNotEqualTo(first);
  }

  @Test
  void checkDescribesTheChain() throws IOException {
    String sensor = "\ninitial: uniform\nsensor: {kind: gaussian, sd: 1}";
    assertThat(Run.of("check", write("a.yaml", "transitions: [[.9, .1], [.4, .6]]" + sensor)).out())
        .contains("stationary: [0.8, 0.2]", "mean_dwells: [10.0, 2.5]", "dobrushin: 0.5")
        .contains("irreducible: true", "reversible: true", "tp2: true");
    assertThat(Run.of("check", write("b.yaml", "rates: [[0, 0], [0, 0]]" + sensor)).ok().out())
        .contains("stationary: \"not unique", "mean_dwells: [.inf, .inf]", "irreducible: false");
  }

  @Test
  void probabilitiesAreLeftOutAbove64States() throws IOException {
    String row = Collections.nCopies(65, "1/65").toString();
    Path model =
        write(
            "wide.yaml",
            "transitions: " + Collections.nCopies(65, row) + "\nsensor: {kind: gaussian, sd: 1}");
    assertThat(Run.withInput("7\n", "smooth", model, "-").table().header())
        .containsExactly("time", "mean", "map", "median");
    assertThat(Run.withInput("7\n", "smooth", model, "-", "--probabilities").table().header())
        .hasSize(69);
  }

  @ParameterizedTest
  @ValueSource(strings = {"filter", "smooth", "decode --samples 2", "score", "forecast --steps 2"})
  void outputIsTheSameAtAnyThreadCount(String command) throws IOException {
    Path data = sequences(40, 300);
    List<String> outputs = new ArrayList<>();
    for (int threads : new int[] {1, 4}) {
      List<Object> words = new ArrayList<>(List.of(command.split(" ")));
      words.addAll(List.of(CHANNEL, data, "--id", "id", "--threads", threads, "--digits", 17));
      outputs.add(Run.of(words.toArray()).clean().out());
    }
    assertThat(outputs.get(0)).isNotEmpty().isEqualTo(outputs.get(1));
  }

  @Test
  void interleavedSequencesAreFilteredEachOnItsOwn() throws IOException {
    Path camera = write("camera.yaml", CAMERA.formatted(0.3));
    List<String> lines = Files.readAllLines(sequences(30, 200));
    String rows =
        lines.stream()
            .skip(1)
            .sorted(Comparator.comparingDouble(line -> Double.parseDouble(line.split(",", -1)[1])))
            .collect(Collectors.joining("\n", lines.get(0) + "\n", "\n"));
    Table mixed = Run.withInput(rows, "filter", camera, "-", "--id", "id").table();
    String alone =
        "time,y,state\n"
            + rows.lines()
                .filter(line -> line.startsWith("27,"))
                .map(line -> line.substring(3) + "\n")
                .collect(Collectors.joining());
    assertThat(mixed.header().get(0)).isEqualTo("id");
    assertThat(
            mixed.cells().stream()
                .filter(row -> row.get(0).equals("27"))
                .map(row -> row.subList(1, row.size())))
        .hasSize(200)
        .isEqualTo(Run.withInput(alone, "filter", camera, "-").table().cells());
  }

  @Test
  void severalFilesAreASequenceEach() throws IOException {
    Path copy = Files.copy(RATES, folder.resolve("copy.csv"));
    assertThat(Run.of("score", REGIMES, RATES, copy).number())
        .isCloseTo(-2 * 508.63592, within(1e-4));
    assertThat(
            Run.of("score", REGIMES, RATES, copy, "--by-sequence")
                .table()
                .numbers("log_likelihood"))
        .containsExactly(new double[] {-508.63592, -508.63592}, within(1e-4));
  }

  @Test
  void aSigmaColumnReplacesTheModelsNoise() throws IOException {
    String data = "t,y,s\n1,1.2,0.7\n2,1.9,0.7\n3,1.4,0.7\n";
    Path quiet = write("quiet.yaml", CAMERA.formatted(0.1));
    Path noisy = write("noisy.yaml", CAMERA.formatted(0.7));
    assertThat(Run.withInput(data, "score", quiet, "-", "--sigma", "s").number())
        .isCloseTo(Run.withInput(data, "score", noisy, "-", "--value", "y").number(), within(1e-8));
  }

  @ParameterizedTest
  @ValueSource(strings = {"filter", "smooth", "decode"})
  void anApproximateMethodWarnsOfALongStep(String command) throws IOException {
    Path camera = write("camera.yaml", CAMERA.formatted(0.3));
    Run run = Run.withInput("t,y\n1,1\n2,2\n3,1\n", command, camera, "-", "--method", "proximal");
    assertThat(run.ok().err().lines()).singleElement().asString().contains("warning");
  }

  @ParameterizedTest
  @ValueSource(strings = {"filter", "smooth", "decode"})
  void aLargeExactFilterWarnsOfALeapThatItsPathsMayNotReach(String command) throws IOException {
    String chain = "{name: %s, values: [0, 1], rates: [[-1e-4, 1e-4], [1, -1]]}";
    String chains =
        IntStream.range(0, 7).mapToObj(k -> chain.formatted("c" + k)).toList().toString();
    Path model =
        write(
            "large.yaml",
            "chains: " + chains + "\nsensor: {kind: integrating, reads: average, sigma: 0.02}");
    assertThat(Run.withInput("t,y\n0.1,0\n0.2,0.4\n", command, model, "-").ok().err()).isEmpty();
    assertThat(Run.withInput("t,y\n0.1,0\n0.2,6\n", command, model, "-").ok().err())
        .contains("approximate");
  }

  @Test
  void resultsDoNotDependOnTheUnit() throws IOException {
    Path amperes =
        write(
            "amperes.yaml",
            "values: [0, -1.5e-12]\nrates: [[-20, 20], [150, -150]]\n"
                + "sensor: {kind: gaussian, sd: 0.25e-12}");
    String data = "0.1\n-0.8\nNA\n-0.7\n";
    assertThat(
            Run.withInput(
                    data.replaceAll("(\\d)\n", "$1e-12\n"), "smooth", amperes, "-", "--dt", 0.001)
                .table()
                .numbers("p_2"))
        .containsExactly(
            Run.withInput(data, "smooth", CHANNEL, "-", "--dt", 0.001).table().numbers("p_open"),
            within(1e-9));
  }

  @ParameterizedTest
  @EnumSource(CommandName.class)
  void everyCommandHasHelpWithAnExample(CommandName command) {
    assertThat(Run.of(command.label(), "--help").clean().out())
        .containsPattern("(?s)Usage: wonham " + command.label() + ".*Examples:.*wonham ");
    assertThat(Run.of("--help").out()).contains("  " + command.label() + " ");
    assertThat(Run.of("completion").out()).contains("_picocli_wonham_" + command.label());
  }

  @Test
  void versionTellsTheKernelsWithNoFlagAndNoWarning() throws Exception {
    assertThat(Run.of(Run.process(List.of(), "--version")).clean().out())
        .contains("kernels: vector");
    ProcessBuilder misspelt = Run.process(List.of(), "check", CHANNEL);
    misspelt.environment().put("WONHAM_KERNELS", "fast");
    Run.of(misspelt).refused("WONHAM_KERNELS");
  }

  @Test
  void theClassArchiveRunsEveryCommandToItsEnd() throws IOException {
    OutputStream nowhere = OutputStream.nullOutputStream();
    Terminal quiet =
        new Terminal(InputStream.nullInputStream(), nowhere, new PrintStream(nowhere), false);
    assertThat(ClassArchive.runCommands(quiet)).isZero();
  }

  private Path sequences(int count, int rows) {
    Path data = folder.resolve("sequences.csv");
    Run.of("simulate", CHANNEL, "--steps", rows, "--dt", 0.001, "--sequences", count, "-o", data)
        .clean();
    return data;
  }

  private Path write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }
}
