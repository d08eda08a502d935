package org.wonham.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.wonham.io.Loaded.PLAIN;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.wonham.InvalidReadingException;

/** The roles of columns: ids, several readings, noise levels and symbols. */
class SequencesTest {
  private static final double GAP = Double.NaN;

  @TempDir Path folder;

  @Test
  void interleavedRowsGoToTheirSequencesAndRememberTheirLines() {
    Loaded loaded =
        Loaded.text(
            "Patient ID,years,state\nb,0,1\n#7,5,2\n# seen again\nb,1,3\n#7,6,4\n",
            PLAIN.withId("patient_id"));
    Sequence second = loaded.sequences().get(1);

    assertThat(loaded.ids()).containsExactly("b", "#7");
    assertThat(loaded.reader().idColumn()).isEqualTo("Patient ID");
    assertThat(loaded.readings()).containsExactly(1, 3);
    assertThat(second.recording().times()).containsExactly(5, 6);
    assertThat(second.explain(new InvalidReadingException(1, "impossible")))
        .hasMessage("standard input, line 6: impossible");
  }

  @Test
  void theFirstOfTwoOtherColumnsNeedRiseOnlyWithinEachSequence() {
    Loaded loaded = Loaded.text("a 1 5\na 2 6\nb 1 7\n", PLAIN.withId("1"));

    assertThat(loaded.ids()).containsExactly("a", "b");
    assertThat(loaded.times()).containsExactly(1, 2);
  }

  @Test
  void severalFilesAreASequenceEachUnlessIdsJoinThem() throws IOException {
    Path monday = Files.writeString(folder.resolve("mon.csv"), "id,time,y\nx,0,1\n");
    Path tuesday = Files.writeString(folder.resolve("tue.tsv"), "y\ttime\tid\n2\t1\tx\n");

    Loaded apart = Loaded.files(PLAIN, monday, tuesday, monday);
    Loaded joined = Loaded.files(PLAIN.withId("id"), monday, tuesday);

    assertThat(apart.ids()).containsExactly("" + monday, "" + tuesday, monday + " (2)");
    assertThat(apart.reader().idColumn()).isEqualTo("file");
    assertThat(joined.readings()).containsExactly(1, 2);
    assertThat(joined.first().where(1)).isEqualTo(tuesday + ", line 2");
  }

  @Test
  void filesThatAreMissingOrUnlikeAreRefused() throws IOException {
    Path timed = Files.writeString(folder.resolve("timed.csv"), "time,y\n0,1\n");
    Path untimed = Files.writeString(folder.resolve("untimed.csv"), "1\n");

    assertThatThrownBy(() -> Loaded.files(PLAIN, timed, untimed)).hasMessageContaining("alike");
    assertThatThrownBy(() -> Loaded.files(PLAIN, folder)).hasMessageContaining("alike");
    assertThatThrownBy(() -> Loaded.files(PLAIN, timed, "absent.csv"))
        .isInstanceOf(InvalidFileException.class)
        .hasMessageStartingWith("absent.csv: no such file");
  }

  @Test
  void severalReadingsComeFromTheOtherColumnsOrThosePicked() {
    String simulated = "time,y1,y2,state\n0,1,2,1\n1,3,,2\n";

    assertThat(Loaded.text(simulated, PLAIN.withWidth(2)).readings()).containsExactly(1, 2, 3, GAP);
    assertThat(Loaded.text(simulated, PLAIN.withWidth(0)).readings()).containsExactly(1, 2, 3, GAP);
    assertThat(Loaded.text(simulated, PLAIN.withWidth(2).withValues(List.of("4", "Y1"))).readings())
        .containsExactly(1, 1, 2, 3);
    assertThat(Loaded.text("0,5,6\n2,7,8\n", PLAIN.withWidth(2)).times()).containsExactly(0, 2);
  }

  @Test
  void aColumnOfWordsIsLeftOutWithANote() {
    Loaded loaded = Loaded.text("time,site,flow\n0,north,1\n1,,2\n");

    assertThat(loaded.readings()).containsExactly(1, 2);
    assertThat(loaded.notes()).singleElement().asString().contains("column 'site'", "--id");
    assertThatThrownBy(() -> Loaded.text("time,a,b\n0,1 V,1\n1,2 V,2\n"))
        .hasMessageContaining("cannot tell");
  }

  @Test
  void aRowOfTotalsUnderARowIndexIsNotAReading() {
    assertThatThrownBy(() -> Loaded.text(",y\n" + "1,5\n".repeat(200) + "Total,1000\n"))
        .hasMessageContaining("line 202: 'Total' starts a row of totals");
  }

  @Test
  void aWrongPickListsTheColumns() {
    String text = "time,a,A \n0,1,2\n";

    assertThatThrownBy(() -> Loaded.text(text, PLAIN.withValues(List.of("b"))))
        .hasMessageContainingAll("no column 'b'", "--value", "1 'time', 2 'a', 3 'A'");
    assertThatThrownBy(() -> Loaded.text(text, PLAIN.withTime("1").withValues(List.of("time"))))
        .hasMessageContaining("picked twice");
    assertThatThrownBy(() -> Loaded.text(text, PLAIN.withValues(List.of("2", "3"))))
        .hasMessageContaining("reads 1 column but --value picks 2");
    assertThat(Loaded.text(text, PLAIN.withValues(List.of("A"))).readings()).containsExactly(2);
  }

  @Test
  void aGapBetweenSpacesCannotMoveALaterColumnIntoItsPlace() {
    assertThatThrownBy(
            () -> Loaded.text("t a b\n0 1 2\n1 1 2\n2 3\n", PLAIN.withValues(List.of("a"))))
        .hasMessageContaining("line 4: has 2 of the table's 3 cells");
    assertThat(Loaded.text("t a\n0 1\n1 \n2 3\n").readings()).containsExactly(1, GAP, 3);
  }

  @Test
  void noiseLevelsMustBePositive() {
    ReadOptions options = PLAIN.withSigma("sd");

    assertThat(Loaded.text("t,z,sd\n0,1,0.5\n1,2,3\n", options).first().recording().noise(1))
        .isEqualTo(3);
    assertThatThrownBy(() -> Loaded.text("t,z,sd\n0,1,0.5\n1,2,0\n", options))
        .hasMessageContaining("line 3: '0' in column 'sd' is not a noise level");
  }

  @Test
  void symbolsAreMatchedAsPeopleAndPandasRespellThem() {
    ReadOptions options = PLAIN.withSymbols(List.of("très bon", "2", "true", "NA"));

    assertThat(Loaded.text("tre\u0300s bon\n2.0\nTRUE\nNA\nNaN\n", options).readings())
        .containsExactly(0, 1, 2, 3, GAP);
    assertThat(Loaded.text("mood\ntrue\ntrès bon\n", options).readings()).containsExactly(2, 0);
    assertThat(Loaded.text("time,y\n0,y\n1,n\n", PLAIN.withSymbols(List.of("n", "y"))).readings())
        .containsExactly(1, 0);
    assertThatThrownBy(() -> Loaded.text("time,y\n0,bad\n1,2\n", options))
        .hasMessageContaining("line 2: 'bad' in column 'y' is not one of the sensor's symbols");
  }

  @Test
  void discoveredSymbolsAreSortedNumbersFirst() {
    Loaded loaded =
        Loaded.text("time,y\n0,b\n1,10\n2,\n3,None\n4,9\n5,b\n", PLAIN.withDiscoveredSymbols());

    assertThat(loaded.reader().symbols()).containsExactly("9", "10", "None", "b");
    assertThat(loaded.readings()).containsExactly(3, 1, GAP, 2, 0, 3);
  }

  @Test
  void aFirstWordIsAHeaderOnlyIfItNeverComesAgain() {
    ReadOptions options = PLAIN.withDiscoveredSymbols();

    assertThat(Loaded.text("b\na\nb\n", options).readings()).containsExactly(1, 0, 1);
    assertThat(Loaded.text("base\na\nb\n", options).readings()).containsExactly(0, 1);
    assertThat(Loaded.text("who,y\np,a\nq,b\n", options.withId("who")).ids())
        .containsExactly("p", "q");
  }
}
