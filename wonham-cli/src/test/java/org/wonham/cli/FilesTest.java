package org.wonham.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Commands on folders, on binary formats, and on rows out of order. */
class FilesTest {
  private static final Path MODEL = Run.example("nile.yaml");

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {"filter", "smooth", "decode", "score", "smooth --lag=2", "forecast --steps=1"})
  void aFileThatIsNewestFirstIsSortedAndAFeedIsRefused(String command) throws IOException {
    List<String> lines = new ArrayList<>(Files.readAllLines(Run.example("nile.csv")));
    Collections.reverse(lines.subList(1, lines.size()));
    Path reversed = Files.write(folder.resolve("reversed.csv"), lines);
    Function<Object, Object[]> on =
        data -> Stream.concat(Stream.of(command.split(" ")), Stream.of(MODEL, data)).toArray();

    Run run = Run.of(on.apply(reversed)).ok();

    assertThat(run.out()).isEqualTo(Run.of(on.apply(Run.example("nile.csv"))).clean().out());
    assertThat(run.err().lines()).singleElement().asString().contains("line 3", "sorted by time");
    Run.withInput(Files.readString(reversed), on.apply("-")).refused("line 3", "backwards");
  }

  @Test
  void parquetIsWrittenAndReadInFullPrecisionWithNoWordFromItsLibrary()
      throws IOException, InterruptedException {
    Path csv = folder.resolve("a.csv");
    Path parquet = folder.resolve("a.parquet");
    Run.of("simulate", MODEL, "--steps=50", "--seed=1", "--digits=17", "-o", csv).clean();
    Run.of("simulate", MODEL, "--steps=50", "--seed=1", "-o", parquet).clean();

    Run read = Run.of(Run.process(List.of("-Xmx64m"), "smooth", MODEL, parquet)).clean();

    assertThat(read.out()).isEqualTo(Run.of("smooth", MODEL, csv).out());
  }

  @Test
  void anArrayIsPickedByItsPath() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("a.json"), "{\"a\": [900, 950], \"b\": [1100, 1000, 800]}");

    Run.of("decode", MODEL, file).refused("--array", "'a' (2)", "'b' (3)");
    assertThat(Run.of("decode", MODEL, file, "--array", "b").clean().table().rows()).isEqualTo(3);
  }

  @Test
  void aFolderIsReadAndNoResultGoesIntoIt() throws IOException {
    Path first = Files.copy(Run.example("nile.csv"), folder.resolve("a.csv"));
    Files.copy(first, folder.resolve("b.csv"));

    assertThat(Run.of("score", MODEL, folder).clean().out())
        .isEqualTo(Run.of("score", MODEL, first, folder.resolve("b.csv")).out());
    assertThat(Run.of("decode", MODEL, folder).table().text("file"))
        .startsWith("a.csv")
        .endsWith("b.csv");
    Run.of("decode", MODEL, folder, "-o", first).refused("write elsewhere");
    Run.of("analyze", folder, "-o", folder.resolve("new/results")).refused("write elsewhere");
    assertThat(first).hasSameBinaryContentAs(Run.example("nile.csv"));
  }
}
