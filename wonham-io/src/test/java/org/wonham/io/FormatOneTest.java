package org.wonham.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.inference.Filter;

/** Files of format 1, which every later version must open. Add fixtures; never change one. */
class FormatOneTest {
  private static final Path FIXTURES = Path.of("src/test/resources/format-1");

  @TempDir Path folder;

  static List<Path> models() throws IOException {
    try (Stream<Path> files = Files.list(FIXTURES)) {
      return files.filter(file -> file.toString().endsWith(".yaml")).sorted().toList();
    }
  }

  @ParameterizedTest
  @MethodSource("models")
  void aModelFileIsWrittenBackAsItWas(Path file) {
    assertThat(file).hasContent(ModelFile.read(file).toYaml());
  }

  /** Each checkpoint holds the readings 1, 2 and 3 at the times 0, 1 and 2. */
  @ParameterizedTest
  @ValueSource(strings = {"gaussian", "correlated", "integrating", "poisson-chains"})
  void aCheckpointGoesOnAsTheUnbrokenFilterDoes(String name) {
    Model model = ModelFile.read(FIXTURES.resolve(name + ".yaml")).model();
    Checkpoint checkpoint = Checkpoint.read(FIXTURES.resolve(name + ".checkpoint"));
    Filter filter = model.restore(checkpoint.entries().get(0).snapshot());
    filter.update(3, 4);
    assertThat(checkpoint.rows()).isEqualTo(3);
    assertThat(filter.logLikelihood())
        .isCloseTo(model.logLikelihood(Recording.of(1, 2, 3, 4)), within(1e-8));
  }

  @Test
  void aCheckpointOfALaterFormatSaysSo() throws IOException {
    Path later = Files.writeString(folder.resolve("later"), "{\"wonham_checkpoint\": 2}");
    assertThatThrownBy(() -> Checkpoint.read(later)).hasMessageContaining("later Wonham");
  }

  @ParameterizedTest
  @MethodSource("models")
  void theSchemaTakesAModelFile(Path file) throws IOException {
    assertThat(SchemaCheck.faults(Files.readString(file))).isEmpty();
  }

  @Test
  void theSchemaIsValidAndRefusesMistakes() throws IOException {
    assertThat(SchemaCheck.faultsOfTheSchema()).isEmpty();
    String valid = Files.readString(FIXTURES.resolve("correlated.yaml"));
    for (String mistake :
        List.of(
            valid.replace("initial", "inital"),
            valid.replace("uniform", "flat"),
            valid.replace("sd: [0.5", "sd: [0"),
            valid.replace("gaussian", "laplace"),
            valid.replace("0.9,", "-0.9,"),
            valid + "rates: [[0]]")) {
      assertThat(SchemaCheck.faults(mistake)).as(mistake).isNotEmpty();
    }
  }
}
