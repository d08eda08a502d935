package org.wonham.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.wonham.io.Loaded.PLAIN;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Folders, archives and files that hold several arrays or traces. */
class BundlesTest {
  private static final Map<String, String> FILES =
      Map.of(
          "cell10.csv", "t,y\n0,3\n",
          "cell2.tsv", "t\ty\n0\t1\n1\t2\n",
          "day 2/cell1.jsonl", "{\"t\":0,\"y\":4}\n",
          "README.txt", "Three cells.",
          ".DS_Store", "\0\1",
          "__MACOSX/._cell2.tsv", "\0\1");

  @TempDir Path folder;

  @Test
  void aFolderOrAnArchiveIsASequenceForEachFileInTheOrderOfTheirNames() throws IOException {
    for (Map.Entry<String, String> file : FILES.entrySet()) {
      Files.createDirectories(folder.resolve(file.getKey()).getParent());
      Files.writeString(folder.resolve(file.getKey()), file.getValue());
    }

    for (Loaded loaded :
        List.of(Loaded.files(PLAIN, folder), Loaded.bytes(Samples.zip(FILES), PLAIN))) {
      assertThat(loaded.reader().idColumn()).isEqualTo("file");
      assertThat(loaded.ids()).containsExactly("cell2.tsv", "cell10.csv", "day 2/cell1.jsonl");
      assertThat(loaded.readings()).containsExactly(1, 2);
      assertThat(loaded.first().where(1)).endsWith("/cell2.tsv, line 3");
      assertThat(loaded.notes()).singleElement().asString().contains("left out 'README.txt'");
    }
  }

  @Test
  void anArchiveOfOneFileIsThatFileAndCanBeReadTwice() throws IOException {
    String text = "date,y\n02/01/2024,2\n" + "01/01/2024,1\n".repeat(300) + "31/01/2024,3\n";
    Path zip = Files.write(folder.resolve("a.zip"), Samples.zip(Map.of("a.csv", text)));

    Loaded loaded = Loaded.files(PLAIN, zip);

    assertThat(loaded.reader().idColumn()).isNull();
    assertThat(loaded.times()).endsWith(0, 86_400, 30 * 86_400);
  }

  @Test
  void aDamagedEmptyOrBottomlessArchiveIsRefused() {
    byte[] flipped = Samples.zip(Map.of("a.csv", "y\n1\n2\n"));
    flipped[new String(flipped, ISO_8859_1).indexOf("PK\1\2") + 16] ^= 1;
    byte[] nested = "1\n".getBytes(UTF_8);
    for (int depth = 0; depth < 4; depth++) {
      nested = Samples.zip(Map.of("a", new String(nested, ISO_8859_1)), ISO_8859_1);
    }

    Map.of(
            "is damaged",
            flipped,
            "holds no recordings",
            Samples.zip(Map.of()),
            "within 3 others",
            nested)
        .forEach(
            (message, file) ->
                assertThatThrownBy(() -> Loaded.bytes(file, PLAIN)).hasMessageContaining(message));
    assertThatThrownBy(() -> Loaded.files(PLAIN, folder))
        .hasMessageContaining("holds no recordings");
  }

  /** JSON, with single quotes for double ones. */
  private static Loaded document(String text, ReadOptions options) {
    return Loaded.text(text.replace('\'', '"'), options);
  }

  @Test
  void arraysThatCouldEachBeTheRecordingAreListedAndPickedByPath() {
    String text =
        "{'cell1': {'t': [0, 1], 'y': [1, 2]}, 'cell2': {'t': [0, 2, 3], 'y': [3, 4, 5], 'gains': [1, 1]}}";

    assertThatThrownBy(() -> document(text, PLAIN))
        .hasMessageContainingAll("--array", "'cell1/y' (2)", "'cell2/t' (3)");
    assertThatThrownBy(() -> document(text, PLAIN.withArray("cell3")))
        .hasMessageContaining("'cell1/t'");
    for (ReadOptions options :
        List.of(
            PLAIN.withArray("cell2"),
            PLAIN.withArray("/Cell2/y"),
            PLAIN.withValues(List.of("cell2.y")))) {
      assertThat(document(text, options).times()).containsExactly(0, 2, 3);
      assertThat(document(text, options).readings()).containsExactly(3, 4, 5);
    }
    assertThat(document(text, PLAIN.withArray("cell*")).ids()).containsExactly("cell1", "cell2");
    assertThat(document(text, PLAIN.withArray("*/y")).ids()).containsExactly("cell1/y", "cell2/y");
  }

  @Test
  void theItemsOfAListAreSequencesAndShareATimeAboveThem() {
    Loaded loaded = document("{'time': [0, 5], 'runs': [{'y': [1, 2]}, {'y': [3, 4]}]}", PLAIN);

    assertThat(loaded.reader().idColumn()).isEqualTo("trace");
    assertThat(loaded.ids()).containsExactly("1", "2");
    assertThat(loaded.sequences().get(1).recording().times()).containsExactly(0, 5);
    assertThat(document("{'runs': [[1, 2, 3], [4]]}", PLAIN).ids()).containsExactly("1", "2");
  }

  @Test
  void whatIsLeftOutOrTurnedIsNotedAndUnlikeLengthsAreNeverJoined() {
    String uneven = "{'t': [0, 1, 2, 3], 'y': [4, 5, 6]}";

    assertThat(document(uneven, PLAIN).notes())
        .singleElement()
        .asString()
        .contains("'t' (4) differs");
    assertThatThrownBy(() -> document(uneven, PLAIN.withTime("t")))
        .hasMessageContaining("differ in length");
    assertThat(document("{'t': [0, 1, 2], 'y': [4, 5, 6], 'range': [0, 9]}", PLAIN).notes())
        .singleElement()
        .asString()
        .contains("not 'range' (2)");
    Loaded turned = document("{'data': [[0, 1, 2], [7, 5, 6]]}", PLAIN);
    assertThat(turned.readings()).containsExactly(7, 5, 6);
    assertThat(turned.notes()).singleElement().asString().contains("a column, not a row");
  }

  @Test
  void openFretGivesATraceASequenceAndItsExposureAsTheStep() {
    String trace =
        "{'channels': [{'channel_type': 'donor', 'exposure_time': 0.1, 'data': [9, 8, 7, 9]},"
            + " {'channel_type': 'acceptor', 'data': [1, 2, 3, 1]}], 'metadata': {'label': [0, 1, 1, 0]}}";
    String text =
        "{'title': 'x', 'date': '2024-01-31', 'authors': ['a', 'b'], 'traces': ["
            + trace
            + ", "
            + trace
            + "]}";

    Loaded both = document(text, PLAIN.withWidth(2));

    assertThat(both.ids()).containsExactly("1", "2");
    assertThat(both.reader().valueColumns()).containsExactly("donor", "acceptor");
    assertThat(both.timeTexts()).containsExactly("0", "0.1", "0.2", "0.3");
    assertThat(both.readings()).startsWith(9, 1, 8, 2);
    assertThat(document(text, PLAIN.withChannel("acceptor").withStep(2)).times())
        .containsExactly(0, 2, 4, 6);
    assertThat(document(text, PLAIN.withValues(List.of("label"))).readings())
        .containsExactly(0, 1, 1, 0);
  }
}
