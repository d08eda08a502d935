package org.wonham.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.wonham.io.Loaded.PLAIN;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.wonham.Recording;

/** Files whose rows are out of time order. */
class RowOrderTest {
  @TempDir Path folder;

  private Path write(String name, String header, List<String> rows) throws IOException {
    return Files.writeString(folder.resolve(name), header + "\n" + String.join("\n", rows) + "\n");
  }

  /** Every row as text, by sequence; taken whole, or in blocks. */
  private static Map<String, List<String>> rows(Path file, ReadOptions options, boolean whole) {
    Map<String, List<String>> all = new TreeMap<>();
    try (DataReader reader = DataReader.open(List.of(file.toString()), options)) {
      for (Sequence block :
          whole
              ? reader.readAll()
              : Stream.generate(reader::next).takeWhile(Objects::nonNull).toList()) {
        List<String> rows = all.computeIfAbsent(block.id(), id -> new ArrayList<>());
        assertThat(block.firstRow()).isEqualTo(rows.size());
        for (int row = 0; row < block.rows(); row++) {
          Recording recording = block.recording();
          rows.add(
              List.of(
                      block.timeText(row),
                      block.origin(),
                      recording.time(row),
                      recording.reading(row),
                      recording.noise(row),
                      recording.column("dose", row))
                  .toString());
        }
      }
    }
    return all;
  }

  @ParameterizedTest
  @CsvSource({"30, shuffled", "30, reversed", "40000, late", "9000, reversed"})
  void anyOrderGivesTheSortedFilesRowsToTheBit(int count, String order) throws IOException {
    List<String> rows = new ArrayList<>();
    for (int row = 0; row < count; row++) {
      rows.add(
          row % 2
              + ","
              + (1_700_000_000 + 3 * row)
              + ".00000"
              + row % 7
              + ","
              + row
              + ","
              + (1 + row % 5)
              + ","
              + row % 3);
    }
    Path sorted = write("sorted.csv", "id,time,y,sd,dose", rows);
    switch (order) {
      case "shuffled" -> Collections.shuffle(rows, new Random(1));
      case "reversed" -> Collections.reverse(rows);
      default -> Collections.swap(rows, count - 1, count - 3);
    }
    Path mixed = write("mixed.csv", "id,time,y,sd,dose", rows);
    ReadOptions options = PLAIN.withId("id").withSigma("sd").withTerms(List.of("dose"));
    Map<String, List<String>> expected = rows(sorted, options, true);

    for (boolean whole : List.of(true, false)) {
      List<String> notes = new ArrayList<>();
      assertThat(rows(mixed, options.withNotes(notes::add), whole)).isEqualTo(expected);
      assertThat(notes).singleElement().asString().contains("mixed.csv, line", "sorted by time");
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"%d,1\n", "%d,5;1\r\n", "%d.25 1\r", "\"%d\",1\n", "{\"t\":%d,\"y\":1}\n", "npy"})
  void oneLateRowFarDownALongFileIsFoundBeforeAnyBlockIsGiven(String format) throws IOException {
    SplittableRandom random = new SplittableRandom(format.hashCode());
    int[] times = IntStream.range(20_000, 90_000).toArray();
    times[random.nextInt(50_000, times.length)] -= 2;
    Path file = folder.resolve("long.npy");
    if (format.equals("npy")) {
      try (TableWriter table = TableWriter.open(file, List.of("t", "y"), 17)) {
        Arrays.stream(times).forEach(time -> table.number(time).number(1).endRow());
        table.commit();
      }
    } else {
      Files.writeString(
          file,
          Arrays.stream(times)
              .mapToObj(time -> format.replace("%d", "" + time))
              .collect(Collectors.joining()));
    }
    List<String> notes = new ArrayList<>();

    try (DataReader reader =
        DataReader.open(List.of(file.toString()), PLAIN.withNotes(notes::add))) {
      assertThat(reader.next().recording().time(0)).isLessThan(1);
      assertThat(notes).singleElement().asString().contains("sorted by time");
    }
  }

  @Test
  void rowsKeepTheirLinesAndTiesTheirOrderInTime() throws IOException {
    Loaded ties =
        Loaded.files(PLAIN, write("ties.csv", "t,y", List.of("2,1", "1,2", "3,3", "2,4")));
    Loaded newestFirst =
        Loaded.files(PLAIN, write("new.csv", "t,y", List.of("3,1", "2,2", "2,3", "1,4")));

    assertThat(ties.readings()).containsExactly(2, 1, 4, 3);
    assertThat(ties.first().where(0)).endsWith("line 3");
    assertThat(newestFirst.readings()).containsExactly(4, 3, 2, 1);
  }

  @Test
  void aTimeThatFallsIsStillFoundAndOtherNotesComeOnce() throws IOException {
    Loaded loaded =
        Loaded.files(PLAIN, write("a.csv", "close,year", List.of("5%,2003", "6%,2002", "7%,2001")));

    assertThat(loaded.timeTexts()).containsExactly("2001", "2002", "2003");
    assertThat(loaded.notes()).hasSize(2);
  }

  @Test
  void filesThatShareAnIdMayComeInAnyOrder() throws IOException {
    Path later = write("later.csv", "id,t,y", List.of("a,5,2"));
    Path earlier = write("earlier.csv", "id,t,y", List.of("a,1,1"));

    assertThat(Loaded.files(PLAIN.withId("id"), later, earlier).readings()).containsExactly(1, 2);
  }

  @ParameterizedTest
  @CsvSource({
    "0 1 2 0 1 2, --id",
    "5 6 7 0 1 2 5 6, --id",
    "23:58:00 23:59:00 00:00:00 00:01:00, midnight",
    "00:01:00 00:00:00 23:59:00, midnight",
    "2024-10-27T02:00 2024-10-27T02:30 2024-10-27T02:00 2024-10-27T02:30, UTC offset",
    "2024-11-03T01:41 2024-11-03T01:56 2024-11-03T01:07, UTC offset"
  })
  void timesThatSortingWouldMixUpAreRefused(String times, String remedy) throws IOException {
    Path file =
        write("a.csv", "time,y", Stream.of(times.split(" ")).map(time -> time + ",1").toList());

    assertThatThrownBy(() -> Loaded.files(PLAIN, file))
        .hasMessageContainingAll("backwards", remedy);
  }

  @ParameterizedTest
  @ValueSource(strings = {"T", "T (K)", "reaction_time"})
  void aColumnThatMayBeAMeasurementSortsRowsOnlyIfItIsPicked(String name) throws IOException {
    Path file = write("a.csv", name + ",y", List.of("21,1", "19,2", "20,3"));

    assertThatThrownBy(() -> Loaded.files(PLAIN, file)).hasMessageContaining("--no-time");
    assertThat(Loaded.files(PLAIN.withTime(name), file).readings()).containsExactly(2, 3, 1);
  }

  @Test
  void aBadRowIsReportedAfterTheGoodOnesAndSkippingStillSkips() throws IOException {
    Path bad = write("bad.csv", "t,y", List.of("0,1", "1,2", "2,oops", "1,4"));

    try (DataReader reader = DataReader.open(List.of(bad.toString()), PLAIN)) {
      assertThat(reader.next().rows()).isEqualTo(2);
      assertThatThrownBy(reader::next).hasMessageContaining("line 4");
    }
    Path late = write("late.csv", "t,y", List.of("0,1", "2,2", "1,3"));
    assertThat(Loaded.files(PLAIN.withBadRowsSkipped(), late).readings()).containsExactly(1, 2);
  }

  @Test
  void theRestFollowsTheFirstBlockWhetherOrNotRowsWereSorted() throws IOException {
    for (int sign : new int[] {1, -1}) {
      Path file =
          write(
              "a.csv", "t,y", IntStream.range(0, 9000).mapToObj(row -> sign * row + ",1").toList());
      try (DataReader reader = DataReader.open(List.of(file.toString()), PLAIN)) {
        int first = reader.next().rows();
        Sequence rest = reader.readAll().get(0);

        assertThat(rest.firstRow()).isEqualTo(first);
        assertThat(rest.recording().times()).hasSize(9000 - first).isSorted();
      }
    }
  }
}
