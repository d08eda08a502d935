package org.wonham.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.wonham.Recording;

class RealRecordingsTest {
  private static Path data(String name) {
    String folder = System.getProperty("wonham.data", "");
    assumeTrue(!folder.isEmpty(), "needs -Dwonham.data");
    return Path.of(folder, name);
  }

  @ParameterizedTest
  @CsvSource({
    "earthquakes.csv, , 107, 1901, 1, 14",
    "ec2_cpu_utilization_ac20cd.csv, , 4032, 2014-04-02 14:34:00, 300, 41.361999999999995",
    "household_power.dat, , 63497, 1365794131, 6, 327",
    "nanopore_peg28.csv, , 100000, 1, 1, 129.268100549",
    "patch_clamp_real.csv, , 10001, 0.00001, 1e-5, -0.707103",
    "patch_clamp_semisynthetic_labelled.csv, 2, 50000, 0.00020000, 1e-4, -2.732849"
  })
  void everyTextRecordingLoadsWithoutANote(
      String name, String value, int rows, String secondTime, double step, double secondReading) {
    ReadOptions options =
        ReadOptions.defaults()
            .withValues(value == null ? List.of() : List.of(value))
            .withNotes(note -> assertThat(note).isNull());

    Sequence sequence = DataReader.read(data(name), options).get(0);

    assertThat(sequence.rows()).isEqualTo(rows);
    assertThat(sequence.timeText(1)).isEqualTo(secondTime);
    assertThat(sequence.recording().time(1) - sequence.recording().time(0)).isEqualTo(step);
    assertThat(sequence.recording().reading(1)).isEqualTo(secondReading);
  }

  @Test
  void theOpenFretArchiveIsASequenceForEachMolecule() {
    ReadOptions both = ReadOptions.defaults().withWidth(2);

    List<Sequence> traces = DataReader.read(data("smfret_riboswitch.json.zip"), both);

    assertThat(traces).hasSize(47).allMatch(trace -> trace.rows() == 2000);
    assertThat(traces.get(1).id()).isEqualTo("2");
    assertThat(traces.get(1).recording().readings()).startsWith(243, 165, 312, 184);
  }

  @ParameterizedTest
  @CsvSource({"IN 0, -10.498", "2, -1.03546"})
  void theAbfFileAgreesWithItsTextExport(String channel, double firstReading) {
    ReadOptions options = ReadOptions.defaults().withChannel(channel);

    List<Sequence> binary = DataReader.read(data("18702001-step.abf"), options);
    List<Sequence> text = DataReader.read(data("18702001-step.atf"), options);

    assertThat(text.get(0).recording().reading(0)).isEqualTo(firstReading);
    assertThat(binary).extracting(Sequence::rows).containsExactly(20_000, 20_000, 20_000);
    for (int sweep = 0; sweep < 3; sweep++) {
      Recording exact = binary.get(sweep).recording();
      Recording sixDigits = text.get(sweep).recording();
      assertThat(binary.get(sweep).id()).isEqualTo(text.get(sweep).id());
      assertArrayEquals(sixDigits.times(), exact.times(), 1e-12);
      for (int row = 0; row < exact.rows(); row++) {
        assertEquals(
            sixDigits.reading(row), exact.reading(row), 6e-6 * Math.abs(exact.reading(row)));
      }
    }
  }
}
