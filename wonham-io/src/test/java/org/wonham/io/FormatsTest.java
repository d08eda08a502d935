package org.wonham.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.wonham.io.Loaded.PLAIN;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FormatsTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "matrix.npy",
        "fortran.npy",
        "big-endian-single.npy",
        "structured.npy",
        "padded.npy",
        "named.npz",
        "unnamed.npz",
        "fortran.npz",
        "plain.xlsx",
        "decorated.xlsx"
      })
  void whatNumpyAndOpenpyxlSaveIsReadFromAFileOrAPipe(String name) throws IOException {
    byte[] bytes = Files.readAllBytes(Samples.saved(name));

    for (Loaded loaded :
        List.of(
            Loaded.files(PLAIN, Samples.saved(name)), Loaded.bytes(Loaded.gzip(bytes), PLAIN))) {
      assertThat(loaded.timeTexts()).containsExactly("0", "0.1", "2");
      assertThat(loaded.readings()).containsExactly(-1.25, Double.NaN, 1.125);
      assertThat(loaded.notes()).isEmpty();
    }
  }

  @Test
  void numpysDurationsAreConvertedAndItsInnerArraysAreColumns() {
    Loaded loaded = Loaded.files(PLAIN.withWidth(2), Samples.saved("durations.npy"));

    assertThat(loaded.reader().valueColumns()).containsExactly("y1", "y2");
    assertThat(loaded.timeTexts()).containsExactly("-1 days +23:59:59.5", "1 days 01:00:00");
    assertThat(loaded.times()).containsExactly(0.5, 90_001);
    assertThat(loaded.readings()).containsExactly(1, 2, 3, 4);
  }

  @ParameterizedTest
  @CsvSource({
    "book/main.xml, book/main.xml, s.xml, book/s.xml",
    "/XL/Workbook.xml, xl/workbook.xml, Sheets/One.XML, xl/sheets/one.xml",
    "xl/workbook.xml, xl\\workbook.xml, sheets\\one.xml, xl\\sheets\\one.xml",
    "./a/b.xml, /a/b.xml, ../c/my%20sheet.xml, c/my sheet.xml",
    "book.xml, book.xml, /s.xml, s.xml"
  })
  void aWorkbooksPartsAreFoundByTheirLinks(
      String toBook, String book, String toSheet, String sheet) {
    String links = book.replaceFirst("([^/\\\\]*)$", "_rels/$1.rels");
    byte[] file =
        Samples.zip(
            Map.of(
                "_rels/.rels",
                "<R><L Id='x' Type='t/officeDocument' Target='" + toBook + "'/></R>",
                book,
                "<workbook xmlns:r='r'><sheets><sheet name='S' r:id='a'/></sheets></workbook>",
                links,
                "<R><L Id='a' Target='"
                    + toSheet
                    + "'/><L Type='t/styles' Target='/looks.xml'/>"
                    + "<L Type='t/sharedStrings' Target='/words.xml'/></R>",
                "looks.xml",
                "<s><cellXfs><xf numFmtId='14'/></cellXfs></s>",
                "words.xml",
                "<s><si><t>a_x005F_x0041__x0042__x000D_</t></si></s>",
                sheet,
                "<w><row><c r='B1' t='s'><v>0</v></c></row>"
                    + "<row><c s='0'><v>45322</v></c><c><v>7</v></c></row></w>"));

    Loaded loaded = Loaded.bytes(file, PLAIN);

    assertThat(loaded.reader().valueColumns()).containsExactly("a_x0041_B");
    assertThat(loaded.timeTexts()).containsExactly("2024-01-31");
    assertThat(loaded.readings()).containsExactly(7);
  }

  @Test
  void aShortFirstSheetIsNotPassedOverInSilence() {
    Loaded loaded = Loaded.files(PLAIN, Samples.saved("short-first.xlsx"));

    assertThat(loaded.readings()).hasSize(12);
    assertThat(loaded.notes()).singleElement().asString().contains("'Short'", "read 'Long'");
    assertThat(Loaded.files(PLAIN.withSheet("1"), Samples.saved("short-first.xlsx")).readings())
        .containsExactly(5, 6);
  }

  @Test
  void everyKindOfNumpyElementIsRead() {
    ReadOptions options =
        PLAIN.withId("who").withWidth(0).withValues(List.of("half", "i2", "u1", "u4", "flag"));

    Loaded loaded = Loaded.files(options, Samples.saved("kinds.npy"));

    assertThat(loaded.ids()).containsExactly("é");
    assertThat(loaded.timeTexts()).containsExactly("2024-01-31T12:00:00.000000001");
    assertThat(loaded.readings()).containsExactly(-1.5, -300, 200, 4e9, 1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"dates-1900.xlsx", "dates-1904.xlsx"})
  void aWorkbooksDatesAreDatesInEitherSystem(String name) {
    Loaded loaded = Loaded.files(PLAIN, Samples.saved(name));

    assertThat(loaded.timeTexts()).containsExactly("2024-01-31 23:59:00", "2024-02-01 00:00:00.5");
    assertThat(loaded.times()).containsExactly(0, 60.5);
    assertThat(loaded.first().where(1)).endsWith("sheet 'Sheet', row 3");
  }

  @Test
  void aSheetCanBePickedAndAnUncomputedFormulaIsNotAGap() {
    Path book = Samples.saved("decorated.xlsx");

    assertThatThrownBy(() -> Loaded.files(PLAIN.withSheet("sums"), book))
        .hasMessageContainingAll("sheet 'Sums', row 3", "formula with no saved result");
    assertThatThrownBy(() -> Loaded.files(PLAIN.withSheet("other"), book))
        .hasMessageContaining("1 'Notes', 2 'Data', 3 'Sums'");
  }

  @Test
  void aSheetsTextMayBeInRunsOrInlineAndSpellNumbers() {
    byte[] book =
        Samples.workbook(
            "<w><row><c t='s'><v>0</v></c></row><row><c t='inlineStr'><is><t>1,5</t></is></c></row>"
                + "<row><c><f>1+1</f><v>2.125</v></c></row></w>",
            "<sst><si><r><t>fl</t></r><r><t>ow</t></r><rPh><t>x</t></rPh></si></sst>");

    Loaded loaded = Loaded.bytes(book, PLAIN);

    assertThat(loaded.reader().valueColumns()).containsExactly("flow");
    assertThat(loaded.readings()).containsExactly(1.5, 2.125);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{\"time\":0,\"y\":1.125}\n{\"y\":null,\"time\":0.50}\n\n{\"time\":2,\"y\":\"3\",\"z\":1}",
        "\ufeff{\"Time\":0,\"a\":{\"b\":1.125}}\r\n{\"Time\":0.50}\r\n{\"Time\":2,\"a\":{\"b\":3}}",
        "// saved\n[\n {\"t\": 0,\n \"y\": 1.125},\n {\"t\": 0.50, \"y\": NaN},{\"t\":2,\"y\":3},\n]",
        "```json\n[0, 1.125]\n[0.50, null]\n[2, 3]\n```\n",
        "[[0, 1.125], [0.50, null], [2, 3]]"
      })
  void jsonRowsAreReadHoweverTheyAreLaidOut(String text) {
    Loaded loaded = Loaded.text(text);

    assertThat(loaded.timeTexts()).containsExactly("0", "0.50", "2");
    assertThat(loaded.readings()).containsExactly(1.125, Double.NaN, 3);
    assertThat(loaded.notes()).isEmpty();
  }

  @Test
  void aJsonArrayIsAVectorReadingOrAWholeRecording(@TempDir Path folder) throws IOException {
    Path list = Files.writeString(folder.resolve("list.json"), "[3, 1, 2]");

    assertThat(Loaded.files(PLAIN, list).readings()).containsExactly(3, 1, 2);
    assertThat(
            Loaded.text("{\"t\":0,\"y\":[1,2]}\n{\"t\":1,\"y\":null}", PLAIN.withWidth(2))
                .readings())
        .containsExactly(1, 2, Double.NaN, Double.NaN);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          {"y":1}\\n{"y":       | line 2: is not valid JSON
          {"y":1}\\n{"y":"x"}   | line 2: 'x' in column 'y' is not a number
          {"y":1}\\n{"Y":2}     | line 2: '2' lies outside
          {"y":1,"y":2}         | line 1: the key 'y' comes twice
          """)
  void faultyJsonNamesItsLine(String text, String message) {
    assertThatThrownBy(() -> Loaded.text(Loaded.unescape(text))).hasMessageContaining(message);
  }

  @Test
  void axonFilesGiveASequenceASweepOfTheChosenChannel() {
    for (byte[] file :
        List.of(
            Samples.abf(5, false),
            Samples.abf(5, true),
            Samples.abf1(1.3f),
            Samples.abf1(1.84f),
            Samples.ATF.getBytes(ISO_8859_1))) {
      Loaded first = Loaded.bytes(file, PLAIN);
      Loaded second = Loaded.bytes(file, PLAIN.withChannel("in 1"));

      assertThat(first.ids()).containsExactly("1", "2");
      assertThat(first.readings()).containsExactly(1.5, 2.5);
      assertThat(first.notes()).singleElement().asString().contains("2 'IN 1 (mV)'", "--channel");
      assertThat(second.sequences().get(1).recording().times()).containsExactly(0, 5e-5);
      assertThat(second.sequences().get(1).recording().readings()).containsExactly(-6, -8);
      assertThat(second.notes()).isEmpty();
      assertThatThrownBy(() -> Loaded.bytes(file, PLAIN.withChannel("3")))
          .hasMessageContaining("Its channels are 1 'IN 0 (pA)'");
    }
  }

  @Test
  void aGapFreeFileIsOneSequenceAndEventsHaveTheirOwnLengths() {
    Loaded gapFree = Loaded.bytes(Samples.abf(3, false), PLAIN);

    assertThat(gapFree.reader().idColumn()).isNull();
    assertThat(gapFree.timeTexts()).containsExactly("0", "5e-05", "0.0001", "0.00015");
    assertThat(Loaded.bytes(Samples.abf(1, false), PLAIN).sequences())
        .extracting(Sequence::rows)
        .containsExactly(1, 3);
  }

  @Test
  void aFileThatIsCutShortIsRefusedNotShortened() throws IOException {
    for (byte[] whole :
        List.of(
            Files.readAllBytes(Samples.saved("matrix.npy")),
            Files.readAllBytes(Samples.saved("fortran.npy")),
            Files.readAllBytes(Samples.saved("plain.xlsx")),
            Files.readAllBytes(Samples.saved("named.npz")),
            Arrays.copyOf(Samples.abf(5, false), 2576),
            Samples.abf1(1.84f),
            Loaded.gzip("1\n2\n3\n".getBytes(ISO_8859_1)))) {
      assertThatThrownBy(() -> Loaded.bytes(Arrays.copyOf(whole, whole.length - 5), PLAIN))
          .isInstanceOf(InvalidFileException.class)
          .hasMessageContaining("cut short");
    }
  }

  @Test
  void formatsThatAreNotReadSayWhatToDo() {
    Map.of(
            "ABF file is damaged", "ABF \0\0\340?".getBytes(ISO_8859_1),
            "needs org.wonham:wonham-formats", "\211HDF\r\n\032\n".getBytes(ISO_8859_1),
            "save it as plain .xlsx", "\320\317\021\340".getBytes(ISO_8859_1),
            "OpenDocument", Samples.zip(Map.of("mimetype", "", "content.xml", "")),
            "pickled", Samples.npy("{'descr': '|O', 'fortran_order': False, 'shape': (1,), }"),
            "not text", new byte[] {1, 2, 0, 0, 3, '\n', 4})
        .forEach(
            (remedy, file) ->
                assertThatThrownBy(() -> Loaded.bytes(file, PLAIN))
                    .isInstanceOf(InvalidFileException.class)
                    .hasMessageContaining(remedy));
  }
}
