package org.wonham.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.IntPredicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.wonham.Recording;

class FretTest {
  private static final ReadOptions FRET = ReadOptions.defaults().withId("id").withFret("g", "r");

  private static double efficiency(int frame) {
    return frame / 20 % 2 == 0 ? 0.25 : 0.75;
  }

  private static String trace(String id, double unit, IntPredicate donor, IntPredicate acceptor) {
    Random random = new Random(id.hashCode());
    StringBuilder rows = new StringBuilder();
    for (int t = 0; t < 300; t++) {
      double total = donor.test(t) ? 1 : 0;
      double red = total * (acceptor.test(t) ? efficiency(t) : 0.06);
      rows.append(id + "," + t / 10.0 + "," + unit * (total - red + 0.03 * random.nextGaussian()));
      rows.append("," + unit * (red + 0.03 * random.nextGaussian()) + "\n");
    }
    return rows.toString();
  }

  private static String molecules(double unit) {
    return "id,time,g,r\n"
        + trace("no acceptor", unit, t -> t < 250, t -> false)
        + trace("lasts", unit, t -> true, t -> true)
        + trace("donor", unit, t -> t < 200 && (t < 50 || t >= 55), t -> true)
        + trace("acceptor", unit, t -> t < 280, t -> t < 150 && (t < 65 || t >= 75))
        + trace("dark", unit, t -> false, t -> false);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-9, 800})
  void blinksAndWhatFollowsBleachingAreLeftOutInAnyUnit(double unit, @TempDir Path folder)
      throws IOException {
    List<String> notes = new ArrayList<>();
    Path file = Files.writeString(folder.resolve("a.csv"), molecules(unit));

    List<Sequence> traces = DataReader.read(file, FRET.withNotes(notes::add));

    assertThat(traces).extracting(Sequence::id).containsExactly("lasts", "donor", "acceptor");
    assertThat(traces).extracting(Sequence::rows).containsExactly(300, 200, 149);
    for (Sequence trace : traces) {
      Recording rows = trace.recording();
      for (int t = 0; t < rows.rows(); t++) {
        assertThat(rows.time(t)).isEqualTo(t / 10.0);
        if (trace.id().equals("donor")
            ? t >= 50 && t < 55
            : trace.id().equals("acceptor") && t >= 64 && t <= 75) {
          assertThat(rows.reading(t)).isNaN();
        } else {
          assertThat(rows.reading(t)).isCloseTo(efficiency(t), within(0.12));
        }
      }
    }
    assertThat(notes.get(0)).contains("632 of 1,500 frames", "17 in blinks");
    assertThat(notes.get(1)).contains("'no acceptor', 'dark'");
  }

  @Test
  void columnsNamedForTheDyesNeedNoOptionAndComeInBlocksToo(@TempDir Path folder)
      throws IOException {
    Path file =
        Files.writeString(folder.resolve("a.csv"), molecules(1).replace("g,r", "Donor,Acceptor"));
    List<Integer> indices = new ArrayList<>();
    try (DataReader reader =
        DataReader.open(List.of(file.toString()), ReadOptions.defaults().withId("id"))) {
      for (Sequence block = reader.next(); block != null; block = reader.next()) {
        indices.add(block.index());
        assertThat(block.recording().reading(0)).isCloseTo(0.25, within(0.12));
      }
      assertThat(reader.isFret()).isTrue();
    }
    assertThat(indices).containsExactly(0, 1, 2);
  }

  @Test
  void aLiveFeedIsRefusedByName() {
    ReadOptions piped =
        FRET.withStandardInput(new ByteArrayInputStream(molecules(1).getBytes(UTF_8)));
    try (DataReader reader = DataReader.open(List.of("-"), piped)) {
      assertThatThrownBy(reader::next).hasMessageContaining("--fret needs whole traces");
    }
  }
}
