package org.wonham.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code smooth --lag} and {@code decode --lag} on feeds. */
@Timeout(120)
class LiveLagTest {
  private static final Path MODEL = Run.example("fedfunds.yaml");
  private static final Path DATA = Run.example("fedfunds.csv");

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"smooth", "decode"})
  void anOpenPipeIsAnsweredWithinTheLag(String command) throws Exception {
    List<String> rows = Files.readAllLines(DATA);
    List<String> expected =
        Run.of(command, MODEL, DATA, "--lag", 3, "--digits", 17).clean().out().lines().toList();
    Process live =
        Run.process(List.of("-Xmx64m"), command, MODEL, "-", "--lag", 3, "--digits", 17).start();
    try (BufferedReader answers = live.inputReader(UTF_8)) {
      try (Writer feed = live.outputWriter(UTF_8)) {
        for (int line = 0; line < rows.size(); line++) {
          feed.append(rows.get(line)).append('\n').flush();
          if (line == 4) {
            assertThat(answers.readLine()).isEqualTo(expected.get(0));
          }
          if (line >= 4) {
            assertThat(answers.readLine()).isEqualTo(expected.get(line - 3));
          }
        }
      }
      assertThat(answers.lines()).isEqualTo(expected.subList(rows.size() - 3, rows.size()));
      assertThat(live.waitFor()).isZero();
    } finally {
      live.destroyForcibly();
    }
  }

  @Test
  void moreRowsThanTheHeapHoldsWithThousandsOfIds() throws Exception {
    Path data = folder.resolve("long.csv");
    int rows = 1_000_000;
    try (Writer out = Files.newBufferedWriter(data)) {
      out.write("id,y\n");
      for (int row = 0; row < rows; row++) {
        out.write("s" + (row < 60_000 ? row % 2000 : 0) + "," + row % 7 + "\n");
      }
    }
    Path result = folder.resolve("out.csv");
    Run.of(
            Run.process(
                    List.of("-Xmx24m"),
                    "smooth",
                    MODEL,
                    "-",
                    "--id",
                    "id",
                    "--lag",
                    20,
                    "--digits",
                    2,
                    "-o",
                    result)
                .redirectInput(data.toFile()))
        .clean();
    try (Stream<String> lines = Files.lines(result)) {
      assertThat(lines.count()).isEqualTo(rows + 1);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"smooth", "decode"})
  void idsAreAnsweredAsTheyFallDueInAPipeAndOneByOneInAFile(String command) throws Exception {
    String rows = "id,t,y\na,1.0,2\nb,1,9\nb,2,\na,2.0,8\nc,1,3\nb,3,2\n";
    Path file = Files.writeString(folder.resolve("ids.csv"), rows);
    Run.Table piped = Run.withInput(rows, command, MODEL, "-", "--id", "id", "--lag", 1).table();
    Run.Table filed = Run.of(command, MODEL, file, "--id", "id", "--lag", 1).table();
    assertThat(piped.text("id")).containsExactly("b", "a", "b", "a", "b", "c");
    assertThat(filed.text("id")).containsExactly("a", "a", "b", "b", "b", "c");
    assertThat(filed.text("time")).containsExactly("1.0", "2.0", "1", "2", "3", "1");
    assertThat(piped.cells()).containsExactlyInAnyOrderElementsOf(filed.cells());
    assertThat(Run.of(command, MODEL, file, "--id", "id", "--lag", 2).out())
        .isEqualTo(Run.of(command, MODEL, file, "--id", "id").clean().out());
  }

  @Test
  void aBadRowEndsTheFeedAfterTheAnswersThatWereDue() {
    Run run = Run.withInput("t,y\n1,2\n2,3\n3,4\n4,oops\n5,1\n", "decode", MODEL, "-", "--lag", 1);
    run.refused("line 5", "oops");
    assertThat(Run.Table.of(run.out()).text("time")).containsExactly("1", "2");
  }

  @Test
  void anApproximateMethodWarnsOfLongSteps() throws Exception {
    Path model =
        Files.writeString(
            folder.resolve("fast.yaml"),
            "rates: [[-9, 9], [9, -9]]\nsensor: {kind: integrating, reads: cumulative, sigma: 1}");
    String rows = "t,y\n0,0\n1,1.2\n2,3\n3,4.1\n";
    String expected = Run.withInput(rows, "filter", model, "-", "--method", "proximal").ok().err();
    assertThat(
            Run.withInput(rows, "smooth", model, "-", "--method", "proximal", "--lag", 1)
                .ok()
                .err())
        .isNotEmpty()
        .isEqualTo(expected);
  }

  @Test
  void wholePathsAreRefused() {
    Run.of("decode", MODEL, DATA, "--lag", 2, "--dwells").refused("--dwells", "--lag");
    Run.of("decode", MODEL, DATA, "--lag", 2, "--samples", 2).refused("--samples", "--lag");
    Run.of("decode", MODEL, DATA, "--lag", -1).refused("--lag must be 0 or more");
  }
}
