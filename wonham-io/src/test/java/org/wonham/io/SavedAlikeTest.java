package org.wonham.io;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.wonham.Recording;

/** One table with covariates, saved in seeded mixtures of the ways that people save tables. */
class SavedAlikeTest {
  private static final List<String> NAMES = List.of("id", "date", "dose", "sex", "level");
  private static final List<String> DATES =
      List.of(
          "yyyy-MM-dd",
          "yyyyMMdd",
          "dd.MM.yyyy",
          "M/d/yyyy",
          "d MMM yyyy",
          "yyyy-DDD",
          "YYYY-'W'ww-e",
          "yyyyMMddHHmmss",
          "yyyyMMdd'T'HHmm",
          "yyyy/MM/dd HH:mm");
  private static final List<String> TITLES =
      List.of(
          "",
          "Visits of spring\n\n",
          "# exported\n",
          "Study: 12\nSite: north\n",
          "[Setup]\nsite=3\n[Visits]\n");

  @TempDir Path folder;

  private record Way(
      String separator,
      boolean commas,
      int letters,
      String dates,
      String title,
      boolean percent,
      boolean reversed) {
    String text() {
      List<String> rows = new ArrayList<>();
      for (int row = 0; row < 24; row++) {
        LocalDateTime day = LocalDateTime.of(2024, 1, 5, 0, 0).plusDays(4L * row + row % 3);
        String dose = percent ? 12.5 * (row % 5) + "%" : "" + 0.125 * (row % 5);
        rows.add(
            line(
                List.of(
                    "p" + row % 3,
                    DateTimeFormatter.ofPattern(dates, Locale.UK).format(day),
                    number(dose),
                    row % 3 == 0 ? "F" : "M",
                    row == 7 ? "NA" : number("" + (row % 4 - 1.25)))));
      }
      if (reversed) {
        Collections.reverse(rows);
      }
      List<String> names =
          NAMES.stream()
              .map(
                  name ->
                      name.substring(0, Math.min(letters, name.length())).toUpperCase(Locale.ROOT)
                          + name.substring(Math.min(letters, name.length())))
              .toList();
      return title + line(names) + String.join("", rows);
    }

    private String number(String plain) {
      return commas ? plain.replace('.', ',') : plain;
    }

    private String line(List<String> cells) {
      return cells.stream()
          .map(cell -> cell.contains(separator) ? '"' + cell + '"' : cell)
          .collect(Collectors.joining(separator, "", "\n"));
    }
  }

  private Map<String, String> read(Way way) throws IOException {
    Path file = Files.writeString(folder.resolve("visits.csv"), way.text());
    ReadOptions options = Loaded.PLAIN.withId("id").withTerms(List.of("dose", "sex=F"));
    Map<String, String> all = new TreeMap<>();
    for (Sequence sequence : Loaded.files(options, file).sequences()) {
      Recording rows = sequence.recording();
      String sex = rows.labels("sex").get((int) rows.column("sex", 0));
      all.put(
          sequence.id(),
          sequence.origin()
              + sex
              + Arrays.deepToString(
                  new double[][] {
                    rows.times(),
                    rows.readings(),
                    IntStream.range(0, rows.rows())
                        .mapToDouble(row -> rows.column("dose", row))
                        .toArray()
                  }));
    }
    return all;
  }

  @Test
  void everyWayGivesTheSameTimesReadingsAndCovariates() throws IOException {
    Map<String, String> expected = read(new Way(",", false, 0, DATES.get(0), "", false, false));
    SplittableRandom random = new SplittableRandom(16);

    assertThat(expected.get("p0")).contains("F[[0.0, 1036800.0,", "[-1.25, 1.75,", "[0.0, 0.375,");
    for (int trial = 0; trial < Integer.getInteger("wonham.trials", 300); trial++) {
      Way way =
          new Way(
              List.of(",", ";", "\t", "|", " ").get(random.nextInt(5)),
              random.nextBoolean(),
              List.of(0, 1, 9).get(random.nextInt(3)),
              DATES.get(random.nextInt(DATES.size())),
              TITLES.get(random.nextInt(TITLES.size())),
              random.nextBoolean(),
              random.nextBoolean());
      assertThat(read(way)).as(way::text).isEqualTo(expected);
    }
  }
}
