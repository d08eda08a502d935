package org.wonham.formats;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.wonham.formats.Saved.PLAIN;
import static org.wonham.formats.Saved.READINGS;
import static org.wonham.formats.Saved.TIMES;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.wonham.io.InvalidFileException;
import org.wonham.io.ReadOptions;
import org.wonham.io.Sequence;
import org.wonham.io.TableFormat;
import org.wonham.io.TableWriter;

class BinaryFormatsTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "packed.h5",
        "latest.h5",
        "scaled.h5",
        "plain.h5",
        "session.nwb",
        "plain.mat",
        "none.parquet",
        "snappy.parquet",
        "gzip.parquet",
        "zstd.parquet",
        "brotli.parquet",
        "lz4.parquet",
        "index.parquet"
      })
  void theObviousRecordingReadsAsItWasWrittenAndHalfOfItIsRefused(String name) throws IOException {
    byte[] bytes = Files.readAllBytes(Saved.path(name));

    for (Saved saved : List.of(Saved.file(name, PLAIN), Saved.piped(bytes, PLAIN))) {
      assertThat(saved.sequences()).hasSize(1);
      assertThat(saved.times()).containsExactly(TIMES);
      assertThat(saved.readings()).containsExactly(READINGS);
    }
    assertThatThrownBy(() -> Saved.piped(Arrays.copyOf(bytes, bytes.length * 3 / 5), PLAIN))
        .isInstanceOf(InvalidFileException.class)
        .hasMessageContaining("cut short");
  }

  @Test
  void aCompoundsMembersAreColumns() {
    Saved byName = Saved.file("records.h5", PLAIN.withId("who"));

    assertThat(byName.ids()).containsExactly("é");
    assertThat(byName.times()).containsExactly(TIMES);
    assertThat(byName.readings()).containsExactly(READINGS);
    assertThat(Saved.file("records.h5", PLAIN.withId("grade")).ids()).containsExactly("high");
  }

  @ParameterizedTest
  @CsvSource({
    "vast, 300 times its size",
    "scaleoffset, a filter",
    "unwritten, never written",
    "image, has shape"
  })
  void aDataSetThatIsNotReadSaysWhy(String array, String why) {
    assertThatThrownBy(() -> Saved.file("odd.h5", PLAIN.withArray(array)))
        .hasMessageContainingAll(array, why);
  }

  @Test
  void chunksThatWereNeverWrittenHaveTheFillValue() {
    Saved saved = Saved.file("odd.h5", PLAIN.withArray("partial"));

    assertThat(saved.readings()).containsExactly(9, 9, 1, 2, 9, 9);
    assertThat(saved.notes()).singleElement().asString().contains("never written");
  }

  @Test
  void ofNwbsSeriesTheAcquiredOneIsReadUnlessAnotherIsPicked() {
    Saved acquired = Saved.file("session.nwb", PLAIN);
    Saved stimulus = Saved.file("session.nwb", PLAIN.withChannel("step"));

    assertThat(acquired.reader().valueColumns()).containsExactly("data (pA)");
    assertThat(acquired.notes())
        .singleElement()
        .asString()
        .contains("not 'stimulus/presentation/step");
    assertThat(stimulus.times()).containsExactly(3, 5);
    assertThat(stimulus.readings()).containsExactly(1, 2);
  }

  @Test
  void photonsHaveTimesInSecondsAndEachSpotIsASequence() {
    Saved saved = Saved.file("photons.h5", PLAIN);

    assertThat(saved.ids()).containsExactly("0", "1");
    assertThat(saved.times()).containsExactly(1e-7, 2e-7, 5e-7);
    assertThat(saved.sequences().get(1).recording().readings()).containsExactly(0, 1, 1);
    assertThat(Saved.file("photons.h5", PLAIN.withValues(List.of("nanotimes"))).readings())
        .containsExactly(5, 6, 7);
  }

  @ParameterizedTest
  @ValueSource(strings = {"variables.mat", "variables-7.3.mat"})
  void matlabsVariablesAreListedAndReadAlikeInEitherVersion(String name) {
    assertThatThrownBy(() -> Saved.file(name, PLAIN))
        .hasMessageContainingAll("'matrix' (40 x 2)", "'cell/current' (40)", "'traces/2' (3)");
    for (String array : List.of("matrix", "cell", "molecules/2")) {
      assertThat(Saved.file(name, PLAIN.withArray(array)).times()).containsExactly(TIMES);
      assertThat(Saved.file(name, PLAIN.withArray(array)).readings()).containsExactly(READINGS);
    }
    assertThat(Saved.file(name, PLAIN.withArray("molecules")).sequences())
        .extracting(Sequence::rows)
        .containsExactly(2, 40);
    assertThat(
            Saved.file(name, PLAIN.withArray("traces")).sequences().get(1).recording().readings())
        .containsExactly(0, 1, 2);
    assertThat(Saved.file(name, PLAIN.withId("who")).readings()).containsExactly(-1, 3);
    assertThatThrownBy(() -> Saved.file(name, PLAIN.withArray("complex")))
        .hasMessageContaining("is complex");
  }

  @ParameterizedTest
  @CsvSource({
    "kinds.parquet, naive, 2024-02-01T00:00:00.5, 3600.5",
    "kinds.parquet, zoned, 2024-01-31T23:00:00.5Z, 3600.5",
    "kinds.parquet, day, 2024-02-01, 86400",
    "kinds.parquet, elapsed, 0 days 01:00:00.5, 3600.5",
    "int96.parquet, naive, 2024-02-01T00:00:00.5, 3600.5"
  })
  void parquetsTimesKeepTheirUnit(String name, String column, String second, double interval) {
    Saved saved = Saved.file(name, PLAIN.withTime(column).withValues(List.of("count")));

    assertThat(saved.sequences().get(0).timeText(1)).isEqualTo(second);
    assertThat(saved.times()).containsExactly(0, interval);
  }

  @Test
  void parquetsNumbersAreReadAndItsListsRefused() {
    ReadOptions options = PLAIN.withTime("day").withId("who").withWidth(0);

    Saved saved =
        Saved.file(
            "kinds.parquet",
            options.withValues(List.of("price", "count", "flag", "half", "inner.a")));

    assertThat(saved.ids()).containsExactly("é");
    assertThat(saved.readings())
        .containsExactly(-1.25, 4e9, 1, 0.5, 1.5, Double.NaN, 1, 0, -2, Double.NaN);
    assertThatThrownBy(() -> Saved.file("kinds.parquet", options.withValues(List.of("list"))))
        .hasMessageContaining("'(a list)'");
  }

  @Test
  void aParquetTableOfSeveralGroupsComesBackInFullPrecision() {
    double[] numbers = new SplittableRandom(1).doubles(3000).toArray();
    numbers[1] = Double.NaN;
    String id = "=é".repeat(2000);
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try (TableWriter table =
        TableWriter.open(out, TableFormat.PARQUET, List.of("id", "time", "y", "on"), 3)) {
      for (int row = 0; row < numbers.length; row++) {
        table.text(id).integer(row).number(numbers[row]).flag(row == 2).endRow();
      }
      table.commit();
    }

    Saved back = Saved.piped(out.toByteArray(), PLAIN.withId("id").withValues(List.of("y")));

    assertThat(back.ids()).containsExactly(id);
    assertThat(back.times()).endsWith(2998, 2999);
    assertThat(back.readings()).containsExactly(numbers);
    assertThat(Saved.piped(out.toByteArray(), PLAIN.withValues(List.of("on"))).readings())
        .startsWith(0, 0, 1, 0);
  }

  @ParameterizedTest
  @CsvSource({"packed.h5, y, -1", "variables.mat, matrix, 200", "none.parquet, , 100"})
  void aFlippedBitUnderAChecksumIsRefused(String name, String array, int at) throws IOException {
    byte[] bytes = Files.readAllBytes(Saved.path(name));
    // The first chunk's exponents, which shuffling has put side by side.
    int place = at >= 0 ? at : new String(bytes, ISO_8859_1).indexOf("\277\276\100\177");
    bytes[place] ^= 1;

    assertThatThrownBy(() -> Saved.piped(bytes, array == null ? PLAIN : PLAIN.withArray(array)))
        .hasMessageContaining("damaged");
  }

  @Test
  void damagedFilesAreReadOrRefusedButNeverCrash() throws IOException {
    SplittableRandom random = new SplittableRandom(16);
    for (byte[] seed : FormatsFuzzer.seeds()) {
      for (int trial = 0; trial < Integer.getInteger("wonham.trials", 12); trial++) {
        byte[] input = seed.clone();
        for (int changes = 1 + trial % 4; changes > 0; changes--) {
          input[random.nextInt(Math.min(input.length, 3000))] = (byte) random.nextInt();
        }
        assertThatCode(() -> FormatsFuzzer.fuzzerTestOneInput(input))
            .as(() -> Base64.getEncoder().encodeToString(input))
            .doesNotThrowAnyException();
      }
    }
  }
}
