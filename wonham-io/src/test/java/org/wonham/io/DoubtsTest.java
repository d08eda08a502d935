package org.wonham.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.wonham.io.Loaded.PLAIN;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What could be data, a header, a time or a comment is read as data, or noted. */
class DoubtsTest {
  @ParameterizedTest
  @ValueSource(
      strings = {"id,t,y\n1,0,5\n2,0,6\n#3,0,7\n", "ID;t;y\n#3;0;7\n1;0;5\n# day two\n2;0;6\n"})
  void amongNumbersAnIdThatStartsLikeACommentIsNotedAndInQuotesIsData(String text) {
    Loaded bare = Loaded.text(text, PLAIN.withId("id"));
    Loaded quoted = Loaded.text(text.replace("#3", "\"#3\""), PLAIN.withId("id"));

    assertThat(bare.ids()).containsExactly("1", "2");
    assertThat(bare.notes()).singleElement().asString().contains("left out", "double quotes");
    assertThat(quoted.ids()).containsExactlyInAnyOrder("1", "2", "#3");
    assertThat(quoted.notes()).isEmpty();
  }

  @Test
  void aHeaderBetweenSpacesNamesTheColumnsThatOptionsAskFor() {
    Loaded loaded =
        Loaded.text(
            "patient age fev\n1\t40\t3.5\n2\t30\t4.5\n",
            PLAIN.withId("patient").withValues(List.of("fev")));

    assertThat(loaded.sequences().get(1).recording().readings()).containsExactly(4.5);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          phase,t,y\\nrest,0,5\\n% drift,1,6\\nrest,2,7 | line 3: left out as a comment
          phase,t,y\\n% drift,0,6\\nrest,1,5\\nrest,2,7 | line 2: left out as a comment
          run,t,y\\n1,0,5\\n#2,1,6\\n3,2,7              | line 3: left out as a comment
          t,y\\n0,5\\n% drift,6\\n2,7                   | line 3: left out as a comment
          """)
  void aFullRowIsNotTakenForACommentInSilence(String text, String note) {
    Loaded loaded = Loaded.text(Loaded.unescape(text), PLAIN.withValues(List.of("y")));

    assertThat(loaded.readings()).containsExactly(5, 7);
    assertThat(loaded.notes()).singleElement().asString().contains(note);
  }

  @Test
  void aSymbolMayBeTheMarkOfACommentOrLookLikeAHeading() {
    assertThat(Loaded.text("y\n#\n.\n%\n", PLAIN.withSymbols(List.of(".", "#", "%"))).readings())
        .containsExactly(1, 0, 2);
    assertThat(Loaded.text("y\na\n#\nb\na\n", PLAIN.withDiscoveredSymbols()).notes())
        .singleElement()
        .asString()
        .contains("line 3: left out as a comment");
    assertThat(Loaded.text("y\nthe\n[unk]\nthe\n", PLAIN.withDiscoveredSymbols()).readings())
        .containsExactly(1, 0, 1);
  }

  @ParameterizedTest
  @CsvSource({"'0\n4\n2\n7\n', 1", "'0,1\n0,4\n1,2\n2,7\n', 1", "'0,1,2\n5,4,1\n3,2,0\n', 3"})
  void aFirstRowThatPandasCouldHaveWrittenIsNoted(String text, int width) {
    Loaded loaded = Loaded.text(text, PLAIN.withWidth(width));

    assertThat(loaded.notes()).singleElement().asString().contains("line 1", "give --header");
    assertThat(Loaded.text(text, PLAIN.withWidth(width).withHeader(false)).notes()).isEmpty();
    assertThat(Loaded.text(text, PLAIN.withWidth(width).withHeader(true)).first().rows())
        .isEqualTo(loaded.first().rows() - 1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"year", "Day", "t", "frame", "visit_time", "Year (CE)"})
  void aLoneColumnThatLooksLikeATimeIsNoted(String name) {
    String text = name + "\n1900\n1901\n1902\n";

    assertThat(Loaded.text(text).notes()).singleElement().asString().contains("looks like a time");
    assertThat(Loaded.text(text, PLAIN.withValues(List.of("1"))).notes()).isEmpty();
  }

  @Test
  void aColumnNamedLikeATimeIsNotPassedOverInSilence() {
    Loaded loaded =
        Loaded.text("y,gain,day\n5,1,3\n6,1,1\n7,1,2\n", PLAIN.withValues(List.of("y")));

    assertThat(loaded.reader().hasTimes()).isFalse();
    assertThat(loaded.notes()).singleElement().asString().contains("'day'", "--time");
  }

  @ParameterizedTest
  @ValueSource(strings = {"t,y\n0,12.5%\n1,-0.07%\n", "t;y\n0;12,5 %\n1;-0,07\u00a0%\n"})
  void aPercentageIsTheFractionThatASpreadsheetHolds(String text) {
    Loaded loaded = Loaded.text(text);

    assertThat(loaded.readings()).containsExactly(0.125, -0.0007);
    assertThat(loaded.notes()).singleElement().asString().contains("was read as 0.125");
  }

  @Test
  void ofSeveralSectionsTheLongestTableIsReadAndAnyCanBePicked() {
    String text = "[Calibration]\n1,10\n2,20\n[Trace]\nt,y\n0,5\n1,6\n2,7\n[End]\n";

    Loaded loaded = Loaded.text(text);
    Loaded picked = Loaded.text(text, PLAIN.withSheet("calibration"));

    assertThat(loaded.readings()).containsExactly(5, 6, 7);
    assertThat(loaded.first().where(0)).endsWith("line 6");
    assertThat(loaded.notes()).singleElement().asString().contains("'Calibration'", "read 'Trace'");
    assertThat(picked.readings()).containsExactly(10, 20);
    assertThat(picked.notes()).isEmpty();
    assertThatThrownBy(() -> Loaded.text(text, PLAIN.withSheet("x"))).hasMessageContaining("'End'");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "[Channel 1]\nt,y\n0,5\n",
        "[Data]\r\nt,y\r\n0,5\r\n1,",
        "who,t,y\nann,0,5\nann,1",
        "{\"t\":0,\"y\":5,\"raw\":[1,2,3]}\n"
      })
  void aFeedThatStartsLikeADocumentIsNotHeldUp(String start) {
    Feed feed = new Feed();
    feed.send(start);

    try (DataReader reader =
        DataReader.open(List.of("-"), PLAIN.withValues(List.of("y")).withStandardInput(feed))) {
      assertThat(reader.next().recording().readings()).containsExactly(5);
    }
  }

  @Test
  void pandasDatesInJsonAreDates() {
    for (String text :
        List.of(
            "{\"y\":{\"1706659200000\":1,\"1706745600000\":2}}",
            "{\"seen\":{\"0\":1706659200000,\"1\":1706745600000},\"y\":{\"0\":1,\"1\":2}}")) {
      Loaded loaded = Loaded.text(text);

      assertThat(loaded.timeTexts()).containsExactly("2024-01-31", "2024-02-01");
      assertThat(loaded.readings()).containsExactly(1, 2);
      assertThat(loaded.notes()).singleElement().asString().contains("milliseconds since 1970");
    }
  }
}
