package org.wonham.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.wonham.cli.terminal.Terminal;

class BadInputTest {
  private static final Path CHANNEL = Run.example("channel.yaml");

  @TempDir Path folder;
  private Path oneWay;

  static Stream<String> commands() {
    return Stream.of("filter", "smooth", "decode", "score", "forecast --steps 1");
  }

  @BeforeEach
  void writeModel() throws IOException {
    oneWay =
        write(
            "one-way.yaml",
            """
            transitions: [[0.5, 0.5], [0, 1]]
            initial: [1, 0]
            sensor: {kind: categorical, symbols: [a, b], probabilities: [[1, 0], [0, 1]]}
            """);
  }

  @ParameterizedTest
  @MethodSource("commands")
  void badRowsAreNamedAndLeaveTheOldOutputWhole(String command) throws IOException {
    Path result = write("result.csv", "earlier");
    run(command, CHANNEL, write("back.csv", "time,y\n0,0\n2,0\n0,0\n2,0\n"), "-o", result)
        .refused("back.csv, line 4", "backwards", "--id");
    run(command, CHANNEL, write("text.csv", "time,y\n0,0\n1,0\n2,oops\n"), "-o", result)
        .refused("text.csv, line 4", "oops");
    run(command, oneWay, write("symbol.csv", "time,y\n0,a\n1,z\n"), "-o", result)
        .refused("symbol.csv, line 3", "z");
    run(command, CHANNEL, write("empty.csv", ""), "-o", result).refused("empty.csv");
    run(command, CHANNEL, write("header.csv", "time,y\n"), "-o", result).refused("header.csv");
    run(command, CHANNEL, folder.resolve("absent.csv"), "-o", result).refused("absent.csv");
    run(command, CHANNEL, write("untimed.csv", "0\n0\n"), "-o", result).refused("--dt", "--time");
    assertThat(result).hasContent("earlier");
    assertThat(folder.toFile().list()).allMatch(name -> name.matches("[a-z-]+\\.(csv|yaml)"));
  }

  @ParameterizedTest
  @MethodSource("commands")
  void anImpossibleReadingIsAnErrorButScoresMinusInfinity(String command) throws IOException {
    String rows = "id,y\n" + "p,a\n".repeat(5000) + "q,a\nq,b\nq,a\n";
    Run run = run(command, oneWay, write("data.csv", rows), "--id", "id");
    if (command.equals("score")) {
      assertThat(run.ok().out()).isEqualTo("-Infinity\n");
      assertThat(run.err()).contains("data.csv, line 5004");
    } else {
      run.refused("data.csv, line 5004");
    }
    assertThat(run.out()).doesNotContain("NaN");
  }

  @Test
  void filterAnswersTheRowsBeforeAnImpossibleOne() {
    Run run = Run.withInput("y\na\nb\na\nb\n", "filter", oneWay, "-");
    run.refused("line 4");
    assertThat(Run.Table.of(run.out()).text("map")).containsExactly("1", "2");
  }

  @ParameterizedTest
  @MethodSource("commands")
  void unevenTimesAreWarnedOfOnlyInDiscreteTime(String command) throws IOException {
    Path data = write("gaps.csv", "time,y\n0,1\n1,1\n2,1\n5,1\n9,1\n");
    assertThat(run(command, Run.example("nile.yaml"), data).ok().err().lines())
        .singleElement()
        .asString()
        .contains("gaps.csv, line 5", "unevenly");
    run(command, CHANNEL, data).clean();
  }

  @ParameterizedTest
  @MethodSource("commands")
  void oneRowIsEnough(String command) throws IOException {
    assertThat(run(command, oneWay, write("one.csv", "time,y\n3,a\n")).clean().out()).isNotEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          fliter | did you mean filter
          --frobnicate | --help
          filter MODEL | DATA
          filter DATA MODEL | the model comes before the data
          filter absent.yaml DATA | absent.yaml
          filter MODEL DATA --digit 3 | --digits
          filter MODEL DATA --digits 0 | --digits must be 1 or more
          filter MODEL DATA --threads 0 | --threads must be 1 or more
          filter MODEL DATA --dt 0 | --dt must be a positive number
          filter MODEL DATA --dt soon | not a number
          filter MODEL DATA --value nope | volume
          filter MODEL DATA --format xml | csv, tsv, jsonl or npy
          filter MODEL DATA --method fast | proximal-explicit
          filter MODEL DATA --method proximal | integrating
          filter MODEL DATA --sigma volume | integrating
          filter MODEL DATA --changes --confidence 95 | from 0 to 1
          filter MODEL DATA -o no/such/folder.csv | no/such
          smooth MODEL DATA --lag -1 | --lag must be 0 or more
          decode MODEL DATA --samples 0 | --samples
          forecast MODEL DATA | --steps
          simulate MODEL --steps 5 --dt 1 --poisson 1 | not both
          simulate MODEL --steps 5 --poisson 1 | rates
          """)
  void usageErrorsNameTheRemedy(String line, String expected) {
    Object[] words =
        Stream.of(line.split(" "))
            .map(
                word ->
                    switch (word) {
                      case "MODEL" -> Run.example("nile.yaml");
                      case "DATA" -> Run.example("nile.csv");
                      default -> word;
                    })
            .toArray();
    Run run = Run.of(words);
    run.refused(expected);
    assertThat(run.out()).isEmpty();
  }

  @Test
  void resultsNeverReplaceAnInput() throws IOException {
    Path data = write("data.csv", "y\na\n");
    Run.of("filter", oneWay, data, "-o", folder.resolve("./data.csv")).refused("replace an input");
    Run.of("decode", oneWay, data, "-o", oneWay).refused("replace an input");
    assertThat(data).hasContent("y\na\n");
  }

  @Test
  void aFullDiskIsAFailureButNotBadInput() {
    OutputStream full =
        new OutputStream() {
          @Override
          public void write(int b) throws IOException {
            throw new IOException("No space left on device");
          }
        };
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    Terminal terminal =
        new Terminal(InputStream.nullInputStream(), full, new PrintStream(err, true, UTF_8), false);
    assertThat(Main.run(List.of("simulate", CHANNEL.toString(), "--steps", "9"), terminal)).isOne();
    assertThat(err.toString(UTF_8)).contains("No space left").hasLineCount(1);
  }

  private static Run run(String command, Object... arguments) {
    List<Object> words = new ArrayList<>(List.of(command.split(" ")));
    words.addAll(List.of(arguments));
    return Run.of(words.toArray());
  }

  private Path write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }
}
