package org.wonham.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.wonham.spark.LocalSpark.SPARK;
import static org.wonham.spark.StoredJobs.batch;
import static org.wonham.spark.StoredJobs.lines;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.param.Params;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.snakeyaml.engine.v2.api.Load;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.wonham.io.ModelFile;

/**
 * What each release stored for {@link StoredJobs} still loads, and gives that release's results.
 */
class StoredJobsTest {
  static List<Path> releases() throws IOException {
    try (Stream<Path> folders = Files.list(Path.of("src/test/releases").toAbsolutePath())) {
      return folders.filter(Files::isDirectory).sorted().toList();
    }
  }

  @ParameterizedTest
  @MethodSource("releases")
  void aSavedModelAndPipelineTransformAsTheyDid(Path release) throws IOException {
    HiddenMarkovModel model =
        HiddenMarkovModel.read().session(SPARK).load(release.resolve("model").toString());
    assertParams(model, release.resolve("model.params"));
    assertRows(lines(model.transform(batch(30))), release.resolve("model.csv"), 1e-9);

    PipelineModel pipeline = PipelineModel.load(release.resolve("pipeline").toString());
    assertRows(lines(pipeline.transform(batch(30))), release.resolve("pipeline.csv"), 1e-9);
  }

  @ParameterizedTest
  @MethodSource("releases")
  void aSavedEstimatorFitsAsItDid(Path release) throws IOException {
    for (String name : List.of("estimator-1", "estimator-2", "estimator-3")) {
      HiddenMarkov estimator =
          HiddenMarkov.read().session(SPARK).load(release.resolve(name).toString());
      assertParams(estimator, release.resolve(name + ".params"));
      // A climb stops when about 1e-9 of log-likelihood seems left to gain.
      assertRows(StoredJobs.fitted(estimator), release.resolve(name + ".csv"), 1e-7);
    }
  }

  @ParameterizedTest
  @MethodSource("releases")
  void aStreamGoesOnFromItsCheckpoint(Path release, @TempDir Path scratch) throws Exception {
    assertRows(StoredJobs.resume(release, scratch), release.resolve("stream.csv"), 1e-9);
  }

  @ParameterizedTest
  @MethodSource("releases")
  void theApplicationWritesWhatItDid(Path release, @TempDir Path scratch) throws IOException {
    Path folder = release.resolve("commands");
    for (String result : StoredCommands.BY_RESULT.keySet()) {
      List<String> lines = StoredCommands.run(result, folder, scratch);
      Path released = folder.resolve(result);
      if (result.endsWith(".csv")) {
        assertRows(lines, released, 1e-9);
      } else {
        assertThat(ModelFile.read(released).notes()).isEmpty();
        assertHolds(yaml(lines), yaml(Files.readAllLines(released)), result);
      }
    }
  }

  private static Object yaml(List<String> lines) {
    return new Load(LoadSettings.builder().build()).loadFromString(String.join("\n", lines));
  }

  /** A fitted file may gain keys and notes. The number of a climb's steps is not a result. */
  private static void assertHolds(Object is, Object was, String where) {
    assertThat(is).as(where).isNotNull();
    if (was instanceof Map<?, ?> old && is instanceof Map<?, ?> fresh) {
      old.forEach((key, value) -> assertHolds(fresh.get(key), value, where + "/" + key));
    } else if (was instanceof List<?> old && is instanceof List<?> fresh) {
      if (where.endsWith("/notes")) {
        assertThat(List.<Object>copyOf(fresh)).as(where).containsAll(old);
        return;
      }
      assertThat(fresh).as(where).hasSameSizeAs(old);
      for (int i = 0; i < old.size(); i++) {
        assertHolds(fresh.get(i), old.get(i), where + "/" + i);
      }
    } else if (was instanceof Double old && is instanceof Number fresh) {
      // The likelihood is flat at its maximum, so it is known far better than the estimates.
      double tolerance = where.matches(".*/(log_likelihood|aic|bic)") ? 1e-7 : 1e-4;
      assertThat(fresh.doubleValue()).as(where).isCloseTo(old, within(tolerance));
    } else if (!where.endsWith("/iterations")) {
      assertThat(is).as(where).isEqualTo(was);
    }
  }

  private static void assertParams(Params stage, Path released) throws IOException {
    assertThat(StoredJobs.params(stage)).containsAll(Files.readAllLines(released));
  }

  private static void assertRows(List<String> rows, Path released, double tolerance)
      throws IOException {
    List<String> expected = Files.readAllLines(released);
    assertThat(rows).as("%s", released).hasSizeGreaterThan(1).hasSameSizeAs(expected);
    for (int r = 0; r < rows.size(); r++) {
      String[] was = expected.get(r).split(",", -1);
      String[] is = rows.get(r).split(",", -1);
      String where = released + ", line " + (r + 1);
      assertThat(is).as(where).hasSameSizeAs(was);
      for (int c = 0; c < was.length; c++) {
        if (was[c].matches("-?\\d+\\.\\d+(E-?\\d+)?")) {
          assertThat(Double.parseDouble(is[c]))
              .as(where)
              .isCloseTo(Double.parseDouble(was[c]), within(tolerance));
        } else {
          assertThat(is[c]).as(where).isEqualTo(was[c]);
        }
      }
    }
  }
}
