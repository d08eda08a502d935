package org.wonham.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.wonham.io.Loaded.PLAIN;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.wonham.io.ReadOptions.DateOrder;

class TimesTest {
  @ParameterizedTest
  @CsvSource({
    "timestamp, 20240131, 20240201, 86400",
    "time, 20240131, 20240201, 86400",
    "day, 20240228, 20240301, 172800",
    "obs_date, 20231231, 20240101, 86400",
    "time, 20240131235959, 20240201000000, 1",
    "time, 20240131235959.5, 20240201000000.25, 0.75",
    "time, 20240131235959900, 20240201000000100, 0.2",
    "datetime, 202401312359, 202402010001, 120",
    "date, 2024013123, 2024020100, 3600",
    "month, 202312, 202401, 2678400",
    "date, 2024366, 2025001, 86400",
    "time_ms, 20240131, 20240201, 70",
    "tick, 20240131, 20240201, 70",
    "time, 20240131, 20240132, 1",
    "time, 200001, 200002, 1",
    "time, 1801011200, 1801011201, 1",
    "time, 10000101, 10000201, 100"
  })
  void digitsAloneAreDatesUnlessTheirNameOrARowSaysOtherwise(
      String name, String first, String second, double interval) {
    Loaded loaded = Loaded.text(name + ",y\n" + first + ",1\n" + second + ",2\n");

    assertThat(loaded.times()[1] - loaded.times()[0]).isCloseTo(interval, within(1e-12));
    assertThat(loaded.timeTexts()).containsExactly(first, second);
    assertThat(loaded.notes()).isEmpty();
  }

  @Test
  void aSequenceThatBeganWithSuchDatesAsNumbersGoesOnSo() {
    ReadOptions resumed = PLAIN.withResumed(Map.of("", new Sequence.Position(1, "20240130")));

    Loaded loaded = Loaded.text("time,y\n20240131,1\n", resumed);

    assertThat(loaded.times()).containsExactly(1);
    assertThat(loaded.notes()).singleElement().asString().contains("start afresh");
  }

  @Test
  void aDurationIsNotTheTimeOfDayOfTheDateBesideIt() {
    String text = "date,wait,y\n2024-01-31,0 days 05:00:00,1\n2024-02-01,0 days 01:00:00,2\n";

    assertThat(Loaded.text(text, PLAIN.withValues(List.of("y"))).times())
        .containsExactly(0, 86_400);
  }

  @Test
  void aDoubtAboutSuchDatesIsNoted() {
    Loaded unnamed = Loaded.text("20240131,1\n20240201,2\n");
    Loaded mistyped = Loaded.text("time,y\n20240131,1\n20240201,2\n20240231,3\n");

    assertThat(unnamed.times()).containsExactly(0, 86_400);
    assertThat(unnamed.notes()).singleElement().asString().contains("read as dates");
    assertThat(mistyped.notes()).singleElement().asString().contains("line 4", "plain numbers");
    assertThat(Loaded.text("date,time,y\n20240131,23:00,1\n20240201,01:00,2\n").times())
        .containsExactly(0, 7200);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"2023-366", "2024-000", "2024-0001", "2024-W53", "2024-W05-8", "1 dayz", "P"})
  void whatIsNoDateOfAnyCalendarIsRefused(String time) {
    assertThatThrownBy(() -> Loaded.text(file("2020-01-01", time)))
        .hasMessageContainingAll("line 3", "is not a date");
  }

  private static String file(String first, String second) {
    return "date;y\n" + first + ";1\n" + second + ";2\n";
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          2024-02-28                    | 2024-03-01                     | 172800
          2024-01-31T23:59:59           | 2024-02-01 00:00:01            | 2
          2024-01-31T00:00:00.000000001Z| 2024-01-31T00:00:00.000000003Z | 2e-9
          2024-03-10T01:30:00-05:00     | 2024-03-10T03:30:00-0400       | 3600
          2024-01-31 12:00:00 UTC       | 2024-01-31 17:30:01+05:30      | 1
          2024-01-31 12:00:00,25        | 2024-01-31 12:00:00,75         | 0.5
          2024/01/31 9:05               | 2024/1/31 10:05                | 3600
          20240131T120000Z              | 20240131T120010Z               | 10
          20240131                      | 20240201                       | 86400
          31/01/2024                    | 01/02/2024                     | 86400
          01.02.2024 10:00              | 13.02.2024 10:00               | 1036800
          1/31/2024 11:59 PM            | 2/1/2024 12:01 AM              | 120
          1/31/24                       | 2/1/24                         | 86400
          31 Jan 2024                   | 1-FEB-24                       | 86400
          Jan 31, 2024 1:00\u202fpm     | Thu, February 1, 2024 13:00    | 86400
          2023-12                       | 2024-01                        | 2678400
          Dec 2023                      | Jan 2024                       | 2678400
          1959Q4                        | 1960-Q1                        | 7948800
          2024-001                      | 2024-002                       | 86400
          2024-366T12:00                | 2025/001 12:30                 | 88200
          2020-W53                      | 2021-W01                       | 604800
          2024-W05-3                    | 2024W054                       | 86400
          2023M12                       | 2024M01                        | 2678400
          20240131T1430                 | 20240201T0000                  | 34200
          20240131_2359                 | 20240201 000001                | 61
          0 days 00:00:01               | 1 days 00:00:01.500000         | 86400.5
          -1 days +23:59:59             | 2 days                         | 172801
          23:00:00                      | 1 day, 0:00:01                 | 3601
          P0DT0H0M1S                    | P1DT1H0.25S                    | 89999.25
          23:59:59.5                    | 24:00:01                       | 1.5
          59:59.5                       | 60:00.0                        | 0.5
          1700000000.000001             | 1700000000.000003              | 2e-6
          1700000000123456789           | 1700000000123456790            | 1
          1.700000000000001e9           | 1.700000000000003E+09          | 2e-6
          -1700000000.000003            | -1700000000.000001             | 2e-6
          """)
  void intervalsKeepTheirPrecisionAndTimesTheirText(String first, String second, double interval) {
    Loaded loaded = Loaded.text(file(first, second));

    assertThat(loaded.times()[1] - loaded.times()[0]).isCloseTo(interval, within(1e-15 * interval));
    assertThat(loaded.timeTexts()).containsExactly(first, second);
    assertThat(loaded.notes()).isEmpty();
  }

  @Test
  void anyInstantAgreesWithJavaTime() {
    SplittableRandom random = new SplittableRandom(3);
    StringBuilder text = new StringBuilder();
    double[] expected = new double[2000];
    long start = -5_000_000_000L;
    for (int row = 0; row < expected.length; row++) {
      expected[row] = row == 0 ? 0 : expected[row - 1] + random.nextInt(8_000_000);
      OffsetDateTime time =
          Instant.ofEpochSecond(start + (long) expected[row])
              .atOffset(ZoneOffset.ofTotalSeconds(900 * random.nextInt(-48, 56)));
      text.append(DateTimeFormatter.ISO_OFFSET_DATE_TIME.format(time)).append(",1\n");
    }

    Loaded loaded = Loaded.text(text.toString());

    assertThat(loaded.times()).containsExactly(expected);
    assertThat(loaded.reader().hasDates()).isTrue();
  }

  @Test
  void dayAndMonthAreNeverGuessed() {
    String text = file("01/02/2024", "01/03/2024");
    ReadOptions days = PLAIN.withTimeUnit("d");

    assertThatThrownBy(() -> Loaded.text(text))
        .hasMessageContaining("--day-first or --month-first");
    assertThat(Loaded.text(text, days.withDateOrder(DateOrder.DAY_FIRST)).times())
        .containsExactly(0, 29);
    assertThat(Loaded.text(text, days.withDateOrder(DateOrder.MONTH_FIRST)).times())
        .containsExactly(0, 1);
  }

  @Test
  void aDateAtTheEndOfALongFileSettlesTheOrder(@TempDir Path folder) throws IOException {
    String text = "date,y\n" + "01/02/2024,1\n".repeat(50_000) + "13/02/2024,1\n";
    Path file = Files.writeString(folder.resolve("long.csv"), text);

    assertThat(Loaded.files(PLAIN.withTimeUnit("d"), file).times()).hasSize(50_001).endsWith(12);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          13/01/2024          | 01/14/2024           | does not have its day first, as line 2 says
          24/01/30            | 24/01/31             | --day-first
          2023-02-28          | 2023-02-29           | line 3: '2023-02-29' in column 'date' is not a date
          2024-01-31          | 45323                | is not a date
          2024-01-31T10:00:00 | 2024-01-31T11:00:00Z | UTC offset
          2024-11-03 01:59:00 | 2024-11-03 01:00:00  | if the clocks went back
          """)
  void doubtfulDatesAreRefused(String first, String second, String message) {
    assertThatThrownBy(() -> Loaded.text(file(first, second)))
        .isInstanceOf(InvalidFileException.class)
        .hasMessageContaining(message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          Date;Time;Power\\n16/12/2006;23:59:00;4.2\\n17/12/2006;00:01:00;5.3
          2006-12-16 23:59:00 4.2\\n2006-12-17 00:01:00 5.3
          12/16/2006 11:59 PM  4.2\\n12/17/2006 12:01 AM  5.3
          date time power\\n2006-12-16 23:59:00 4.2\\n2006-12-17 00:01:00 5.3
          4.2,2006-12-16 23:59\\n5.3,2006-12-17 00:01
          ,power\\n2006-12-16 23:59,4.2\\n2006-12-17 00:01,5.3
          """)
  void aDateAndItsTimeOfDayAreOneTime(String text) {
    Loaded loaded = Loaded.text(Loaded.unescape(text), PLAIN.withTimeUnit("min"));

    assertThat(loaded.times()).containsExactly(0, 2);
    assertThat(loaded.readings()).containsExactly(4.2, 5.3);
  }

  @ParameterizedTest
  @CsvSource({
    "0.1, 0.30000000000000004, 0.3",
    "1700000000.25, 1.5, 1700000001.5",
    "2024-02-28, 48, 2024-03-01T00:00:00",
    "2024-01-31T23:00:00+05:30, 1.5, 2024-02-01T00:30:00+05:30",
    "23:00:00, 1.5, 24:30:00"
  })
  void laterTimesAreFormattedInTheFilesTerms(String first, double time, String expected) {
    Sequence sequence = Loaded.text("time,y\n" + first + ",1\n", PLAIN.withTimeUnit("h")).first();

    assertThat(sequence.formatTime(time)).isEqualTo(expected);
  }

  @Test
  void aGivenStepCountsTheRowsAndCoversTheFirst() {
    for (String text : new String[] {"5\n6\n7\n8\n", "frame,I\n1,5\n2,6\n3,7\n4,8\n"}) {
      Loaded loaded = Loaded.text(text, PLAIN.withStep(0.1));

      assertThat(loaded.timeTexts()).containsExactly("0", "0.1", "0.2", "0.3");
      assertThat(loaded.readings()).containsExactly(5, 6, 7, 8);
      assertThat(loaded.first().recording().firstInterval()).hasValue(0.1);
      assertThat(loaded.reader().hasTimes()).isTrue();
    }
  }

  @Test
  void aResumedSequenceKeepsItsOriginAndItsCount() {
    Sequence.Position dated = Loaded.text("1700000000.5,1\n1700000001,2\n").first().end();
    Sequence.Position counted = Loaded.text("1\n2\n").first().end();

    Loaded later = Loaded.text("1700000002.5,3\n", PLAIN.withResumed(Map.of("", dated)));

    assertThat(Loaded.text("", PLAIN.withResumed(Map.of("", dated))).sequences()).isEmpty();
    assertThat(Loaded.text("time,y\n", PLAIN.withResumed(Map.of("", dated))).sequences()).isEmpty();
    assertThat(later.times()).containsExactly(2.5);
    assertThat(later.first().firstRow()).isEqualTo(2);
    assertThat(Loaded.text("3\n", PLAIN.withStep(2).withResumed(Map.of("", counted))).times())
        .containsExactly(4);
  }
}
