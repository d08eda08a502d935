package org.wonham.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.wonham.io.Loaded.PLAIN;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.SequenceInputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Delimited text as people, spreadsheets and other programs save it. */
class SavedTextTest {
  private static final double[] TIMES = {0, 0.5, 2};
  private static final double[] READINGS = {-1.25, 1234.5, 7};

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "time,y\n0,-1.25\n0.5,1234.5\n2,7\n",
        "0,-1.25\n0.5,1234.5\n2,7",
        "time;y\r\n0;-1.25\r\n0.5;1234.5\r\n2;7\r\n",
        "time\ty\r0\t-1.25\r0.5\t1234.5\r2\t7\r",
        "time|y\n0|-1.25\r\n0.5|1234.5\r\r\n2|7\n\u001a",
        "  time   y\n  0  -1.25\n0.5\t 1234.5  \n  2      7\n",
        "time (s)  current (pA)\n0 -1.25\n0.5 1234.5\n2 7\n",
        "time, y\n0, -1.25\n0.5, 1234.5\n2, 7\n",
        "\"time\",\"y\"\n\"0\",\"-1.25\"\n\"0.5\",\"1234.5\"\n\"2\",\"7\"\n",
        "Zeit;Strom\n0;-1,25\n0,5;1234,5\n2;7\n",
        "0;-1,25\n0,5;1.234,5\n2;7\n",
        "0\t-1,25\n0,5\t1\u00a0234,5\n2\t7\n",
        "0;-1,25\n0,5;1 234,5\n2;7\n",
        "0 -1,25\n0,5 1234,5\n2 7\n",
        "time,y\n0,\"-1,25\"\n\"0,5\",\"1234,5\"\n2,7\n",
        "time,y\n0,-1.25\n0.5,\"1,234.5\"\n2,7\n",
        "time;y\n0;-1.25\n0.5;1'234.5\n2;7\n",
        "time,y\n0,\u22121.25\n0.5,+1.2345E+03\n2,７\n",
        "time,y\n0,(1.25)\n0.5,1.2345D+03\n2,7.\n",
        "\ufefftime,y\n0,-1.25\n0.5,1234.5\n2,7\n",
        "Cell 4, second run\n\ntime,y\n0,-1.25\n0.5,1234.5\n2,7\n",
        "Cell 4\n0,-1.25\n0.5,1234.5\n2,7\n",
        "[Header]\nRate,1000\nDate,2024-01-31\nTime,14:30\n\ntime,y\n0,-1.25\n0.5,1234.5\n2,7\n",
        "Rate: 1000 Hz\nGain: 20\nfoo;bar\n0;-1.25\n0.5;1234.5\n2;7\n",
        "# a \"note, \"open\n% another\ntime,y\n0,-1.25\n#0.1,9\n0.5,1234.5\n// end\n2,7\n",
        "# y,time\n-1.25,0\n1234.5,0.5\n7,2\n",
        "# y time\n-1.25 0\n1234.5 0.5\n7 2\n",
        "time,current\ns,pA\n0,-1.25\n0.5,1234.5\n2,7\n",
        "current,time\n(nA),(seconds)\n-1.25,0\n1234.5,0.5\n7,2\n",
        "Group A,Group B\ny,time\n-1.25,0\n1234.5,0.5\n7,2\n",
        "time,y,\n0,-1.25,\n\n   \n0.5,1234.5,\n,,\n2,7,\n,,\n,,\n",
        "time,y\n0,-1.25,\n0.5,1234.5,a spike\n2,7,\n",
        ",time,y\n0,0,-1.25\n1,0.5,1234.5\n2,2,7\n",
        "Unnamed: 0,time,I\n5,0,-1.25\n9,0.5,1234.5\n11,2,7\n",
        ",0,1\n0,0,-1.25\n1,0.5,1234.5\n2,2,7\n",
        "time,0\n0,-1.25\n0.5,1234.5\n2,7\n",
        ",I\n0.0,-1.25\n0.5,1234.5\n2.0,7\n",
        "\"\",\"t\",\"I\"\n\"1\",0,-1.25\n\"2\",0.5,1234.5\n\"3\",2,7\n",
        "\"t\" \"I\"\n\"1\" 0 -1.25\n\"2\" 0.5 1234.5\n\"3\" 2 7\n",
        "a\tb\n1\t0\t-1.25\n2\t0.5\t1234.5\n3\t2\t7\n",
        "Current [pA] , TIME (s) \n-1.25,0\n1234.5,0.5\n7,2\n",
        "T,elapsed_time_ms\n-1.25,0\n1234.5,0.5\n7,2\n",
        "time,y,state\n0,-1.25,1\n0.5,1234.5,2\n2,7,1\n",
        "time,y,note\n0,-1.25,\"two\nlines, \"\"quoted\"\"\"\n0.5,1234.5,5\" disk; ok\n2,7,\n",
        "time current\n0\t-1.25\n0.5\t1234.5\n2\t7\n",
        "Second run\ncurrent (pA) time (s)\n-1.25\t0\n1234.5\t0.5\n7\t2\n",
        "mean current  time\npA\ts\n-1.25\t0\n1234.5\t0.5\n7\t2\n",
        "y,time\n-1.25 0\n1234.5 0.5\n7 2\n",
        "# y time\n-1.25,0\n1234.5,0.5\n7,2\n",
        "% a \"note,\"open\ntime,y\n0,-1.25\n//x,\"a\n0.5,1234.5\n2,7\n",
        "[Setup]\nrate=1000\n\n[Data]\ntime,y\n0,-1.25\n0.5,1234.5\n2,7\n\n[End]\nrows=3\nok\n",
        "Rig 2\r\n[Data];\r\nt;y\r\n[s];[pA]\r\n0;-1,25\r\n0,5;1234,5\r\n2;7\r\n[Notes];\r\nfine;\r\n",
        "{\"time\":{\"0\":0.0,\"1\":0.5,\"2\":2.0},\"y\":{\"0\":-1.25,\"1\":1234.5,\"2\":7.0}}",
        "{\"0\":{\"t\":0,\"y\":-1.25},\"1\":{\"t\":0.5,\"y\":1234.5},\"2\":{\"t\":2,\"y\":7}}",
        "{\"columns\":[\"t\",\"y\"],\"index\":[3,5,9],\"data\":[[0,-1.25],[0.5,1234.5],[2,7]]}",
        "{\"0.0\":-1.25,\"0.5\":1234.5,\"2.0\":7}",
        "{\n \"gain\": 20,\n \"y\": [-1.25, 1234.5, 7],\n \"time\": [0, 0.5, 2]\n}\n",
        "{\"rig\":\"b\",\"rows\":[{\"t\":0,\"y\":-1.25},{\"t\":0.5,\"y\":1234.5},{\"t\":2,\"y\":7}]}",
        "```json\n{\"date\":\"2024-01-31\",\"t\":[0,0.5,2],\"y\":[-1.25,1234.5,7]}\n```\n",
        "Current time\n0\t-1.25\n0.5\t1234.5\n2\t7\n",
        "Time series\n# y,time\n-1.25,0\n1234.5,0.5\n7,2\n",
        "# rate,1000\n0,-1.25\n0.5,1234.5\n2,7\n",
        "sep=;\ntime;y\n0;-1.25\n0.5;1234.5\n2;7\n",
        "```csv\ntime,y\n0,-1.25\n0.5,1234.5\n2,7\n```\n"
      })
  void givesTheCleanFilesNumbersWithoutANote(String text) throws IOException {
    Path file = Files.writeString(folder.resolve("data.csv"), text);

    for (Loaded loaded : List.of(Loaded.files(PLAIN, file), Loaded.text(text))) {
      assertThat(loaded.times()).containsExactly(TIMES);
      assertThat(loaded.readings()).containsExactly(READINGS);
      assertThat(loaded.timeTexts().get(1)).isEqualTo("0.5");
      assertThat(loaded.notes()).isEmpty();
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "-1.25\n1234.5\n7\n",
        "current (pA)\n-1.25\n1234.5\n7\n\n\n",
        "My recording\ncurrent\nnA\n-1.25\n1234.5\n7\n",
        "Strom\n-1,25\n1234,5\n7\n",
        "y\n-1.25\n1,234.5\n7\n",
        "y\n-1,25\n1 234,5\n7\n",
        "\"-1,25\"\n\"1234,5\"\n7\n",
        "-1.25;\n1234.5;\n7;\n",
        ",0\n0,-1.25\n1,1234.5\n2,7\n",
        "\"\",\"x\"\n\"1\",-1.25\n\"2\",1234.5\n\"3\",7\n",
        "\"x\"\n\"1\" -1.25\n\"2\" 1234.5\n\"3\" 7\n",
        "dwell time\n-1.25\n1234.5\n7\n"
      })
  void readsOneColumnWithNoTimes(String text) {
    Loaded loaded = Loaded.text(text);

    assertThat(loaded.readings()).containsExactly(READINGS);
    assertThat(loaded.timeTexts()).containsExactly("0", "1", "2");
    assertThat(loaded.reader().hasTimes()).isFalse();
    assertThat(loaded.notes()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8, true",
    "UTF-16LE, true",
    "UTF-16BE, true",
    "UTF-16LE, false",
    "UTF-16BE, false",
    "UTF-32LE, true",
    "UTF-32BE, true",
    "windows-1252, false"
  })
  void decodesWhatWindowsSaves(String encoding, boolean mark) {
    String text = "t\tSonde\tDébit (µA)\r\n0\tx\t–1,25\r\n0,5\tx\t1\u00a0234,5\r\n2\tx\t7\r\n";
    byte[] bytes = ((mark ? "\ufeff" : "") + text).getBytes(Charset.forName(encoding));

    for (byte[] form : List.of(bytes, Loaded.gzip(bytes))) {
      Loaded loaded = Loaded.bytes(form, PLAIN.withValues(List.of("débit")));
      assertThat(loaded.readings()).containsExactly(READINGS);
      assertThat(loaded.reader().valueColumns()).containsExactly("Débit (µA)");
    }
  }

  @Test
  void anotherCodePageIsNotedUnlessItIsNamed() {
    Charset cyrillic = Charset.forName("windows-1251");
    byte[] bytes = "id,y\nДом,1\n".getBytes(cyrillic);
    ReadOptions byId = PLAIN.withId("id");

    assertThat(Loaded.bytes(bytes, byId).notes()).singleElement().asString().contains("--encoding");
    assertThat(Loaded.bytes(bytes, byId.withEncoding(cyrillic)).ids()).containsExactly("Дом");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "NA", "NaN", "nan", "N/A", "#N/A", "null", "\"\""})
  void aMissingReadingIsNaNEvenInTheFirstRow(String gap) {
    String rows = "0," + gap + "\n1,2\n2," + gap + "\n";
    String alone = gap.isEmpty() ? "NA" : gap;

    for (String text : List.of(rows, "time,y\n" + rows, alone + "\n2\n" + alone + "\n")) {
      assertThat(Loaded.text(text).readings()).containsExactly(Double.NaN, 2, Double.NaN);
    }
  }

  @Test
  void withoutTimesAnEmptyRowIsMissingButABlankLineIsNoted() {
    assertThat(Loaded.text("a,b\n1,2\n,\n3,4\n,\n", PLAIN.withWidth(2)).readings())
        .containsExactly(1, 2, Double.NaN, Double.NaN, 3, 4);

    Loaded blank = Loaded.text("1\n\n2\n");
    assertThat(blank.readings()).containsExactly(1, 2);
    assertThat(blank.notes()).singleElement().asString().contains("write NA");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          ``                                     | is empty
          time,y\\n                              | no rows of data
          time,y\\n0,abc\\n1,2\\n2,3             | line 2: 'abc' in column 'y' is not a number
          0,abc\\n1,2\\n2,3                      | line 1: 'abc' in column 2 is not a number
          about 0,1\\n1,2\\n2,3                 | its first row is 1 'about 0'
          y\\nabc\\n1\\n2                        | line 2: 'abc'
          time,y\\nsoon,1\\n1,2\\n2,3            | line 2: 'soon' in column 'time'
          time,y\\n0,1\\n1,2 pA                  | line 3: '2 pA' in column 'y' is not a number; a cell
          time,y\\n0,1\\n1,inf                   | line 3: 'inf' in column 'y' is not a finite
          time,y\\n0,1\\n1,1e999                 | line 3: '1e999' in column 'y' is not a finite
          y\\n1\\n#DIV/0!\\n2                    | line 3: '#DIV/0!'
          y\\n1\\n10²                            | line 3: '10²'
          time,y\\n0,1\\n,2                      | line 3: the time in column 'time' is missing
          time,y\\n0,1\\n1                       | line 3: has 1 of the table's 2 cells
          time,y\\n0,1\\n1,2\\nTotal,3           | line 4: 'Total' starts a row of totals
          time,y\\n0,1,5\\n1,2,5\\n2,3,5         | line 2: '5' lies outside the table's 2 columns
          time y z\\n0 1 2\\n1 3                 | cannot tell which column
          time,y\\n0,1\\n1,"2\\n2,3              | line 3: a quote is never closed
          time,y\\n0,1\\n\\n2,2\\n1,3            | line 5: time runs backwards: '1' is before the '2' of line 4
          time,a,b\\n0,1,2                       | Its columns are 1 'time', 2 'a', 3 'b'
          time,x,y\\n0,1,2                       | cannot tell which column
          time\\n0\\n1                           | no column of readings
          year,month,rain\\n2020,1,5\\n2020,2,6  | several columns named like a time
          3,5\\n1,25\\n2,5                       | falls at line 2; if the commas are decimal marks
          time\\ty\\n0\\t1,234\\n1\\t2,345       | line 2: '1,234' in column 'y' could have a decimal mark
          time;y\\n0;987\\n1;1.012               | line 3: '1.012' in column 'y' could have a decimal mark
          time;y\\n0;1.5\\n1;2,5                 | line 3: '2,5' in column 'y' has another decimal mark than the point of line 2
          """)
  void aFaultNamesItsPlaceAndCause(String text, String message) {
    assertThatThrownBy(() -> Loaded.text(Loaded.unescape(text)))
        .isInstanceOf(InvalidFileException.class)
        .hasMessageStartingWith("standard input")
        .hasMessageContaining(message);
  }

  @Test
  void optionsSettleWhatTheFileLeavesOpen() {
    String grouped = "time\ty\n0\t1,234\n";

    assertThat(Loaded.text(grouped, PLAIN.withDecimalMark(',')).readings()).containsExactly(1.234);
    assertThat(Loaded.text(grouped, PLAIN.withDecimalMark('.')).readings()).containsExactly(1234);
    assertThat(Loaded.text("3,5\n1,25\n", PLAIN.withDecimalMark(',')).readings())
        .containsExactly(3.5, 1.25);
    assertThat(Loaded.text("0:5\n1:6\n", PLAIN.withDelimiter(':')).readings())
        .containsExactly(5, 6);
    assertThat(Loaded.text("405\n1\n2\n", PLAIN.withHeader(true)).readings()).containsExactly(1, 2);
    assertThat(Loaded.text("9,9\r\n\r\n0,1\r\n", PLAIN.withSkippedLines(2)).first().where(0))
        .endsWith("line 3");
  }

  @Test
  void headerlessCommasAreDecimalOnlyWhereNoWholeNumberIsWrittenSo() {
    assertThat(Loaded.text("3,5\n1,05\n2\n").readings()).containsExactly(3.5, 1.05, 2);
    assertThat(Loaded.text("1,5\n2,05\n3,2\n").readings()).containsExactly(5, 5, 2);
    assertThatThrownBy(() -> Loaded.text("0,5\n1,6\n2,7\n3")).hasMessageContaining("line 4: has 1");
  }

  @Test
  void aLikelyReadingOfAnAmbiguousNumberIsNoted() {
    Loaded semicolons = Loaded.text("time;y\n0;1,234\n1;2,345\n");
    Loaded commas = Loaded.text("time,y\n0,\"1,234\"\n1,987\n");

    assertThat(semicolons.readings()).containsExactly(1.234, 2.345);
    assertThat(commas.readings()).containsExactly(1234, 987);
    assertThat(semicolons.notes()).singleElement().asString().contains("--decimal");
    assertThat(commas.notes()).singleElement().asString().contains("--decimal");
  }

  @Test
  void evidenceFarDownAFileSettlesAnEarlierNumber() throws IOException {
    String text = "y\n" + "5\n".repeat(300) + "1,234\n" + "6\n".repeat(70_000) + "0,5\n";
    Path file = Files.writeString(folder.resolve("late.csv"), text);

    double[] readings = Loaded.files(PLAIN, file).readings();

    assertThat(readings).hasSize(70_302);
    assertThat(readings[300]).isEqualTo(1.234);
    assertThat(readings[301]).isEqualTo(6);
  }

  @Test
  void lookingAheadInAPipeLeavesTheCurrentRowIntact() {
    StringBuilder text = new StringBuilder("time;y;id\n");
    for (int row = 0; row < 12_000; row++) {
      text.append(row).append(row == 500 ? ";1,234;b\n" : row == 11_999 ? ";0,5;a\n" : ";5;a\n");
    }

    Sequence b = Loaded.text(text.toString(), PLAIN.withId("id")).sequences().get(1);

    assertThat(b.id()).isEqualTo("b");
    assertThat(b.timeText(0)).isEqualTo("500");
    assertThat(b.recording().readings()).containsExactly(1.234);
  }

  @ParameterizedTest
  @ValueSource(strings = {"9;2", "9\t2", "9,2,5", "9,1,234", "9,\"2,5\"", "9 2", "9,two"})
  void aChangeOfDialectLateInAFileIsAnError(String late) {
    String text = "time,y\n" + "1,0.5\n".repeat(20_000) + late + "\n";

    assertThatThrownBy(() -> Loaded.text(text))
        .isInstanceOf(InvalidFileException.class)
        .hasMessageContaining("line 20002");
  }

  @Test
  void aLongPreambleAndARepeatedHeaderArePassedOver() {
    String text = "Setting\t12\n".repeat(150) + "time,y\n" + "1,2\n".repeat(150) + "time,y\n2,3\n";

    Loaded loaded = Loaded.text(text);

    assertThat(loaded.readings()).hasSize(151);
    assertThat(loaded.notes()).singleElement().asString().contains("line 302");
  }

  @Test
  void everyMemberOfAGzipFileIsRead() {
    byte[] first = Loaded.gzip("time,y\n0,1\n".getBytes(UTF_8));
    byte[] second = Loaded.gzip("1,2\n".getBytes(UTF_8));
    var both =
        new SequenceInputStream(new ByteArrayInputStream(first), new ByteArrayInputStream(second));

    assertThat(Loaded.stream(both, PLAIN).readings()).containsExactly(1, 2);
  }
}
