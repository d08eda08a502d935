package org.wonham.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.wonham.io.ModelFile;

/** Covariates, exact times and the figures of a study, through the commands. */
class StudiesTest {
  private static final String ILLNESS =
      """
    states: [well, ill, dead]
    rates: [[-0.12, 0.1, 0.02], [0, -0.3, 0.3], [0, 0, 0]]
    initial: [1, 0, 0]
    exact_times: [dead]
    sensor: {kind: observed}
    """;
  private static final String BY_SEX =
      ILLNESS + "effects: {rates: {age: 0.01, sex=M: 0.5}}\nlevels: {sex: [F, M]}\n";

  @TempDir Path folder;

  private Path file(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  private static Object at(Object keys, Object... path) {
    Object value = keys;
    for (Object step : path) {
      value =
          step instanceof Integer index
              ? ((List<?>) value).get(index)
              : ((Map<?, ?>) value).get(step);
    }
    return value;
  }

  private static double number(Object keys, Object... path) {
    return ((Number) at(keys, path)).doubleValue();
  }

  /** Reads YAML by making it the fit of a model file. */
  private static Map<String, Object> keys(Run run) {
    return ModelFile.parse(ILLNESS + "fit:\n" + run.ok().out().indent(2)).fit();
  }

  @Test
  void theFiguresOfMsmOnCav() throws IOException {
    Path start =
        file(
            "cav.yaml",
            "rates: [[-0.5, 0.25, 0, 0.25], [0.166, -0.498, 0.166, 0.166], [0, 0.25, -0.5, 0.25], [0, 0, 0, 0]]\ninitial: [1, 0, 0, 0]\nexact_times: [4]\nsensor: {kind: observed}");
    List<Object> fit =
        List.of(
            "fit",
            Run.cav(folder),
            "--model",
            start,
            "--id=PTNUM",
            "--time=years",
            "--value=state");
    Function<String, Run> with =
        option -> Run.of(Stream.concat(fit.stream(), Stream.of(option)).toArray());
    Path plain = file("plain.yaml", with.apply("--seed=0").clean().out());
    Map<String, Object> checked = keys(Run.of("check", plain, "--horizon", 10));
    assertThat(number(checked, "mean_dwells", 0)).isCloseTo(5.8699, within(1e-4));
    assertThat(number(checked, "intervals", "mean_dwells", 0, 1)).isCloseTo(6.556, within(1e-3));
    assertThat(number(checked, "transition_matrix", 0, 3)).isCloseTo(0.50520, within(1e-5));
    Path donor = file("donor.yaml", with.apply("--effect=rates=dage").clean().out());
    Object ratio =
        at(keys(Run.of("check", donor, "--at", "dage=30")), "hazard_ratios", "dage", "rates.1.2");
    assertThat(
            new double[] {
              number(ratio, "estimate"), number(ratio, "interval", 0), number(ratio, "interval", 1)
            })
        .containsExactly(new double[] {1.01982, 1.00762, 1.03217}, within(1e-5));
    Map<String, Object> compared = keys(Run.of("compare", plain, donor));
    assertThat(-2 * number(compared, "fits", 0, "log_likelihood"))
        .isCloseTo(3968.7979, within(1e-4));
    assertThat(number(compared, "likelihood_ratio", "statistic"))
        .isCloseTo(3968.7979 - 3930.911, within(1e-3));
    assertThat(number(compared, "likelihood_ratio", "p_value")).isCloseTo(3.184e-6, within(1e-9));
    Run sex = with.apply("--effect=rates=sex").ok();
    assertThat(sex.err()).contains("do not bound the effect of sex on rate 2 -> 4");
    assertThat(-2 * number(ModelFile.parse(sex.out()).fit(), "log_likelihood")).isLessThan(3954.79);
  }

  @ParameterizedTest
  @ValueSource(strings = {"y", "rate"})
  void theFederalFundsRateOnItsOwnLagFromNoStart(String name) throws IOException {
    Path data = Run.example("fedfunds.csv");
    Path fitted =
        file(
            "fit.yaml",
            Run.of("fit", data, "--states", 2, "--effect", "sensor.mean=lag(" + name + ")")
                .ok()
                .out());
    assertThat(Run.of("score", fitted, data).number()).isCloseTo(-264.71069, within(1e-5));
    double[] expected =
        Run.of("forecast", fitted, data, "--steps", 3).clean().table().numbers("expected");
    // The last rate is 0.19, and the states' chances at the next row are 0.19876 and 0.80124.
    assertThat(expected[0])
        .isCloseTo(
            0.19876 * (0.72446 + 0.76314 * 0.19) + 0.80124 * (-0.09888 + 1.06117 * 0.19),
            within(1e-3));
    assertThat(expected).isSorted();
    Path drawn = file("drawn.csv", Run.of("simulate", fitted, "--steps", 50).ok().out());
    assertThat(Run.of("score", fitted, drawn).number()).isBetween(-80.0, -35.0);
    Path beside = file("beside.csv", Files.readString(drawn).replace("state", "output"));
    assertThat(Run.of("score", fitted, beside).ok().err().contains("is taken for a covariate"))
        .isEqualTo(name.equals("rate"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
    id,time,state,sex;7,0,well,F                                  | no column 'age', which the model needs. Its columns are
    id,time,state,sex,age;7,0,well,F,50;7,1,ill,F,                | line 3: the column 'age' is empty
    id,time,state,sex,age;7,0,well,X,50                           | line 2: the column 'sex' holds 'X', which the fit did not see; it saw F, M
    id,time,state,sex,age;7,0,well,F,old                          | 'old' in column 'age' is not a number
    id,time,state,sex,age;7,0,ill,F,50;7,1,ill,F,51               | starts in state 'ill', which `initial` rules out
    id,time,state,sex,age;7,0,well,F,1;7,1,dead,F,2;7,2,dead,F,3  | comes after the absorbing state 'dead'
    id,time,state,sex,age;7,0,well,F,1;7,1,ill,F,2;7,2,well,F,3   | line 3 and line 4 (rows 2 and 3 of sequence '7'): the model forbids the move from state 'ill' to state 'well'
    """)
  void badRowsAreRefusedByTheirCause(String rows, String cause) throws IOException {
    Path model = file("model.yaml", BY_SEX);
    // A second patient keeps the terms from being collinear, which a fit would report first.
    String other = rows.contains("age") ? ";8,0,well,M,60;8,1,ill,M,75;8,2,ill,M,70" : "";
    Path data = file("data.csv", (rows + other).replace(';', '\n'));
    for (String command : List.of("score", "filter", "smooth", "decode")) {
      Run.of(command, model, data, "--id=id").refused(cause);
    }
    Run.of("fit", data, "--model", model, "--id=id").refused(cause);
  }

  @Test
  void aTableOfVisitsIsSimulatedFittedForecastAndReported() throws IOException {
    Path model = file("model.yaml", BY_SEX);
    Path visits =
        file(
            "visits.csv",
            IntStream.range(0, 900)
                .mapToObj(
                    k ->
                        "p"
                            + k / 6
                            + ","
                            + k % 6
                            + ","
                            + (40 + k / 6 % 30)
                            + ","
                            + (k / 6 % 4 < 2 ? "F" : "M"))
                .collect(Collectors.joining("\n", "id,time,age,sex\n", "\n")));
    Run drawn = Run.of("simulate", model, "--covariates", visits, "--id=id").clean();
    assertThat(drawn.table().header()).containsExactly("id", "time", "age", "sex", "y", "state");
    assertThat(drawn.table().text("y")).contains("dead").hasSizeLessThan(900);
    Path data = file("data.csv", drawn.out());
    Path report = folder.resolve("report");
    Run.of(
            "analyze",
            data,
            "--id=id",
            "--model",
            file("start.yaml", ILLNESS),
            "--effect",
            "rates=sex",
            "-o",
            report)
        .ok();
    assertThat(ModelFile.read(report.resolve("model.yaml")).model().levels())
        .isEqualTo(Map.of("sex", List.of("F", "M")));
    assertThat(report.resolve("report.html"))
        .content()
        .contains("effect of sex=M on rate well → ill", "hazard ratio");
    Path seen = file("seen.csv", "time,y,age,sex\n0,well,0,F\n");
    double[] well =
        Run.of(
                "forecast",
                model,
                seen,
                "--covariates",
                file("next.csv", "time,age,sex\n2,0,M\n3,0,F\n"))
            .clean()
            .table()
            .numbers("p_well");
    assertThat(well)
        .containsExactly(
            new double[] {Math.exp(-0.24), Math.exp(-0.24 - 0.12 * Math.exp(0.5))}, within(1e-9));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
    {kind: gamma, mean: [1, 6], sd: [0.5, 2], zero: 0.2}              | --sensor=gamma --zero --sd=per-state
    {kind: binomial, probability: [0.2, 0.7], trials: n}              | --sensor=binomial --trials=n
    {kind: gaussian, mean: [0, 4], sd: 1, autoregression: [0.5, 0.2]} | --autoregression=2
    {kind: multinomial, probabilities: [[0.2, 0.8], [0.7, 0.3]], trials: 9} | --sensor=multinomial --value=y1,y2
    {kind: mixture, weights: [0.5, 0.5], components: [{kind: gaussian, mean: [0, 9], sd: 0.4}, {kind: gaussian, mean: [3, 12], sd: 0.4}]} | --components=2
    {kind: columns, columns: {a: {kind: von-mises, mean: [3, 0], concentration: 3}, b: {kind: categorical, symbols: [u, v], probabilities: [[0.9, 0.1], [0.2, 0.8]]}}} | --sensor=a=von-mises,b=categorical
    {kind: observed}                                                  | --sensor=observed
    """)
  void analyzeFindsEachFormFromNoStart(String sensor, String options) throws IOException {
    Path model = file("model.yaml", "transitions: [[0.95, 0.05], [0.1, 0.9]]\nsensor: " + sensor);
    List<Object> at = sensor.contains("trials: n") ? List.of("--at", "n=12") : List.of();
    Path data =
        file(
            "data.csv",
            Run.of(
                    Stream.concat(Stream.of("simulate", model, "--steps", 400), at.stream())
                        .toArray())
                .clean()
                .out());
    Run.of(
            Stream.concat(
                    Stream.of("analyze", data, "--states=2", "-o", folder.resolve("out")),
                    Stream.of(options.split(" ")))
                .toArray())
        .ok();
    double gain =
        Run.of("score", folder.resolve("out/model.yaml"), data).number()
            - Run.of("score", model, data).number();
    assertThat(gain).isBetween(0.0, 15.0);
    assertThat(folder.resolve("out/report.html")).content().doesNotContain(">NaN", "NaN,", "\"NaN");
  }

  @Test
  void aCodeMayBeAWordAndTheTimeIsAColumnAsTheFileHasIt() throws IOException {
    Path model =
        file(
            "model.yaml",
            ILLNESS.replace(
                    "{kind: observed}", "{kind: gaussian, mean: 0, sd: 1, codes: {died: dead}}")
                + "effects: {sensor.mean: {day: 1}}");
    Path data = file("data.csv", "day,marker\n20000,20000\n20002,Died\n");
    double entry = Math.exp(-0.24) * 0.02 + 0.1 / 0.18 * (Math.exp(-0.24) - Math.exp(-0.6)) * 0.3;
    assertThat(Run.of("score", model, data).number())
        .isCloseTo(Math.log(entry / Math.sqrt(2 * Math.PI)), within(1e-12));
  }

  @Test
  void aSequenceWithItsOwnNumbersHasThemInEveryCommand() throws IOException {
    Path model =
        file(
            "model.yaml",
            "transitions: [[0.5, 0.5], [0.5, 0.5]]\nsensor: {kind: gaussian, mean: [0, 1], sd: 0.1}\nsequences: {b: {sensor: {mean: [1, 2]}}}");
    Path data = file("data.csv", "id,y\na,1\nb,1\n");
    for (String command : List.of("filter", "smooth")) {
      assertThat(Run.of(command, model, data, "--id=id").table().text("map"))
          .containsExactly("2", "1");
    }
    Run.of("bounds", model, data, "--id=id").refused("cannot go with");
  }
}
