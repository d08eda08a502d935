package org.wonham.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PipedInputStream;
import java.io.PipedOutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.wonham.io.ModelFile;

/** What goes wrong with a feed that runs for months. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class FeedTest {
  private static final Path MODEL = Run.example("fedfunds.yaml");

  @TempDir Path folder;

  private Path state() {
    return folder.resolve("state.json");
  }

  private Path write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  private Run filter(String rows, Object... options) {
    return Run.withInput(
        rows, Stream.concat(Stream.of("filter", MODEL, "-"), Stream.of(options)).toArray());
  }

  private static String rows(int from, int to) {
    return IntStream.range(from, to)
        .mapToObj(row -> row + "," + row % 9 + ".5\n")
        .collect(Collectors.joining());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "time,y~0,1.5~1,2.5~2,-0|.95~3,4~",
        "1.5~2.5~1|2~4~",
        "{\"t\":0,\"y\":1.5}~{\"t\":1,\"y\":2.5}~{\"t\":2,\"y\":-0|.95}~{\"t\":3,\"y\":4}"
      })
  void anUnfinishedLineWaitsForItsEnd(String start, String rest) throws IOException {
    Path log = write("log", start.replace('~', '\n'));
    Run first = Run.of("filter", MODEL, log, "--state", state());
    assertThat(first.ok().err()).contains("no line end");

    write("log", (start + rest).replace('~', '\n'));
    Run second = Run.of("filter", MODEL, log, "--state", state(), "--replay").clean();

    List<List<String>> unbroken = Run.of("filter", MODEL, log).table().cells();
    assertThat(first.table().cells()).isEqualTo(unbroken.subList(0, 2));
    assertThat(second.table().cells()).isEqualTo(unbroken.subList(2, 4));
  }

  @ParameterizedTest
  @CsvSource({"'1,1.5', '1,1.25'", "'1,1.5', '1,'", "'1,1.5', '0.5,1.5'", "'5000,5.5', '5000,5'"})
  void aChangedRowIsRefused(String row, String changed) throws IOException {
    String log = "time,y\n" + rows(0, 6000);
    filter("time,y\n" + rows(0, 3000), "--state", state()).clean();
    filter("time,y\n" + rows(3000, 5500), "--state", state()).clean();
    String saved = Files.readString(state());

    filter(log.replace("\n" + row + "\n", "\n" + changed + "\n"), "--state", state(), "--replay")
        .refused("differ from the checkpoint's");

    assertThat(state()).hasContent(saved);
    assertThat(filter(log, "--state", state(), "--replay").clean().table().rows()).isEqualTo(500);
  }

  /** The pipe is never closed, so a reader that waits for the quote's end hangs. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "time,y~0,1~1,2~2,\"0.1~|0|line 4",
        "time,y~0,1~1,2~2,\"0.1~|2000|line 4",
        "time,y~2,\"0.1~|2000|line 2",
        "time,y,remark~0,1,ok~2,1,\"odd~|2000|line 3"
      })
  void aQuoteLeftOpenIsAPromptError(String start, int more, String line) throws IOException {
    try (PipedOutputStream feed = new PipedOutputStream()) {
      PipedInputStream in = new PipedInputStream(feed, 1 << 16);
      feed.write((start.replace('~', '\n') + rows(3, 3 + more)).getBytes(UTF_8));

      Run.withInput(in, "filter", MODEL, "-").refused(line, "a quote is never closed");
    }
  }

  /** The bad row ends the run, once the rows before it are answered. */
  @ParameterizedTest
  @ValueSource(ints = {5, 30, 100, 200})
  void aFirstBurstOfAnySizeIsAnswered(int count) throws IOException {
    try (PipedOutputStream feed = new PipedOutputStream()) {
      PipedInputStream in = new PipedInputStream(feed, 1 << 16);
      String burst = (rows(0, count) + "999,oops\n").replaceAll("(?m)^(?=.)", "pump,");
      feed.write(("id,time,y\n" + burst).getBytes(UTF_8));

      Run run = Run.withInput(in, "filter", MODEL, "-", "--id=id");

      assertThat(run.out().lines()).hasSize(1 + count);
    }
  }

  @Test
  void aRemarkMayStillSpanLines() {
    assertThat(filter("time,y,remark\n0,1,a\n1,2,\"two\nlines\"\n2,3,b\n").clean().table().rows())
        .isEqualTo(3);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"7,oops", "7,\"0.1", "soon,1", ",1", "7", "7,1,2", "-3,1", "7,1e999", "\0\0\0"})
  void aBadRowIsNotedAndSkipped(String bad) {
    String clean = filter("time,y\n" + rows(0, 400)).out();

    Run run = filter("time,y\n" + rows(0, 7) + bad + "\n" + rows(7, 400), "--skip-bad-rows");

    assertThat(run.ok().out()).isEqualTo(clean);
    assertThat(run.err().lines()).singleElement().asString().contains("skipped", "line 9");
  }

  @ParameterizedTest
  @ValueSource(strings = {"0,oops", "0,\"0.1", "soon,1", ",1"})
  void soIsABadFirstRow(String bad) {
    Run run = filter("time,y\n" + bad + "\n" + rows(0, 400), "--skip-bad-rows");

    assertThat(run.ok().out()).isEqualTo(filter("time,y\n" + rows(0, 400)).out());
    assertThat(run.err()).contains("skipped", "line 2");
  }

  @Test
  void soIsALineWithoutEndAndBrokenJson() {
    String huge = "x".repeat(9 << 20) + "\n";
    Run run = filter("time,y\n" + rows(0, 200) + huge + rows(200, 209), "--skip-bad-rows");
    assertThat(run.ok().out()).isEqualTo(filter("time,y\n" + rows(0, 209)).out());
    assertThat(run.err().lines()).hasSize(1);

    Run json =
        filter(
            "{\"t\":0,\"y\":1}\n{\"t\":1,\"z\n{\"t\":2,\"y\":\n{\"t\":3,\"y\":4}\n",
            "--skip-bad-rows");
    assertThat(json.ok().out()).isEqualTo(filter("t,y\n0,1\n3,4\n").out());
    assertThat(json.err()).contains("line 2", "line 3");
  }

  @Test
  void aDateThatAnOptionMustSettleIsNoBadRow() {
    filter("date,y\n01/02/2024,1\n01/03/2024,2\n", "--skip-bad-rows").refused("--day-first");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aReadingThatTheModelRefusesIsSkippedAcrossAResume(boolean replay) throws IOException {
    Path counts =
        write(
            "counts.yaml",
            "transitions: [[0.9, 0.1], [0.2, 0.8]]\nsensor: {kind: poisson, mean: [1, 6]}\n");
    Object[] command = {
      "filter", counts, "-", "--state", state(), "--skip-bad-rows", replay ? "--replay" : "--header"
    };
    String start = "0,1\n1,-2\n2,7\n3,x\n4,2.5\n";

    Run first = Run.withInput("time,y\n" + start, command);
    Run second = Run.withInput("time,y\n" + (replay ? start : "") + "5,3\n6,-1\n7,0\n", command);

    List<List<String>> clean =
        Run.withInput("time,y\n0,1\n2,7\n5,3\n7,0\n", "filter", counts, "-").table().cells();
    assertThat(first.table().cells()).isEqualTo(clean.subList(0, 2));
    assertThat(second.table().cells()).isEqualTo(clean.subList(2, 4));
    assertThat(first.err()).contains("line 3", "line 5", "line 6");
    assertThat(second.err()).contains(replay ? "line 8" : "line 3");
  }

  @Test
  void aFeedsFileKeepsItsAnswersThroughABadRowAndGoesOn() throws IOException {
    Path out = write("out.csv", "what an earlier run left\n");

    filter("time,y\n" + rows(0, 5) + "oops\n", "--state", state(), "-o", out).refused("oops");
    filter("time,y\n" + rows(5, 9), "--state", state(), "-o", out).clean();

    String unbroken = filter("time,y\n" + rows(0, 9)).out();
    assertThat(out).hasContent(unbroken);
    filter("time,y\n" + rows(9, 10), "--state", state(), "-o", out, "--format=tsv")
        .refused("another table");
    assertThat(out).hasContent(unbroken);
  }

  @Test
  void answersPastTheCheckpointStayIfTheirRowsAreNotSentAgain() throws IOException {
    Path out = folder.resolve("out.csv");
    filter("time,y\n" + rows(0, 3), "--state", state(), "-o", out).clean();
    String early = Files.readString(state());
    filter("time,y\n" + rows(3, 6), "--state", state(), "-o", out).clean();
    write("state.json", early);
    write("out.csv", Files.readString(out) + "6,0.12");

    filter("time,y\n" + rows(8, 10), "--state", state(), "-o", out).clean();

    assertThat(Run.Table.of(Files.readString(out)).text("time"))
        .containsExactly("0", "1", "2", "3", "4", "5", "8", "9");
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void aCheckpointInUseIsRefusedUntilItsRunDies() throws Exception {
    Process live =
        Run.process(List.of("-XX:TieredStopAtLevel=1"), "filter", MODEL, "-", "--state", state())
            .start();
    try {
      live.getOutputStream().write(("time,y\n" + rows(0, 5)).getBytes(UTF_8));
      live.getOutputStream().flush();
      assertThat(live.inputReader(UTF_8).lines().limit(6)).hasSize(6);
      Path link = Files.createSymbolicLink(folder.resolve("link.json"), state());

      filter("time,y\n" + rows(5, 7), "--state", state()).refused("in use");
      filter("time,y\n" + rows(5, 7), "--state", link).refused("in use");
    } finally {
      live.destroyForcibly().waitFor();
    }
    assertThat(filter("time,y\n" + rows(5, 7), "--state", state()).clean().out())
        .startsWith("time,");
  }

  @Test
  void symbolsThatLookLikeFormulasAreReadBack() throws IOException {
    Path model =
        write(
            "signs.yaml",
            """
            transitions: [[0.9, 0.1], [0.2, 0.8]]
            sensor:
              kind: categorical
              symbols: [+ve, -ve, "a;=b", "'tis"]
              probabilities: [[0.6, 0.1, 0.2, 0.1], [0.1, 0.6, 0.1, 0.2]]
            """);
    Path guarded = folder.resolve("signs.csv");
    Path plain = folder.resolve("signs.jsonl");
    for (Path file : List.of(guarded, plain)) {
      Run.of("simulate", model, "--steps=300", "--seed=1", "-o", file).clean();
    }

    assertThat(guarded).content().contains("'+ve", "'-ve", "a;'=b");
    assertThat(Run.of("score", model, guarded).clean().number())
        .isEqualTo(Run.of("score", model, plain).number());
    Run fit = Run.of("fit", guarded, "--states=1", "--sensor=categorical");
    assertThat(ModelFile.parse(fit.ok().out()).model().sensor().symbols())
        .containsExactlyInAnyOrder("+ve", "-ve", "a;=b", "'tis");
  }
}
