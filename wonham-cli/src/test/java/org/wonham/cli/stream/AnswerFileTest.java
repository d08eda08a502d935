package org.wonham.cli.stream;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.wonham.Model;
import org.wonham.chain.Chain;
import org.wonham.io.Checkpoint;
import org.wonham.sensor.Sensor;

class AnswerFileTest {
  @TempDir Path folder;

  @Test
  void whatAnotherWriterAddsMeanwhileStays() throws IOException {
    Model model = Model.of(Chain.withTransitions(new double[][] {{1}}), Sensor.gaussian(1));
    Checkpoint resumed =
        Checkpoint.of(List.of(new Checkpoint.Entry("", model.filter().snapshot(), "0", "")))
            .withFeed(Map.of(), OptionalLong.of(4));
    Path file = Files.writeString(folder.resolve("out.csv"), "t\n1\n2\n");

    try (AnswerFile answers = AnswerFile.named(file, "t\n".getBytes(UTF_8), resumed)) {
      Files.writeString(file, "other\n", StandardOpenOption.APPEND);
      answers.write("t\n3\n".getBytes(UTF_8));
    }

    assertThat(file).hasContent("t\n1\n2\nother\n3\n");
  }
}
