package org.wonham.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.wonham.io.Loaded.PLAIN;

import java.io.ByteArrayOutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TableWriterTest {
  @ParameterizedTest
  @CsvSource({"p_, 600, p_600", "p_, 5000, p5000", "p_a long name , 600, p600"})
  void aWideNpyTableHasAHeaderThatNumpyLoads(String prefix, int states, String last) {
    List<String> names = new ArrayList<>(List.of("time", "mean"));
    IntStream.rangeClosed(1, states).forEach(state -> names.add(prefix + state));
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try (TableWriter table = TableWriter.open(out, TableFormat.NPY, names, 10)) {
      IntStream.range(0, names.size()).forEach(column -> table.number(column + 0.5));
      table.endRow();
      table.commit();
    }

    Loaded back =
        Loaded.bytes(
            out.toByteArray(), Loaded.PLAIN.withValues(List.of("mean", last)).withWidth(2));

    assertThat(out.size() - 8 * names.size()).isLessThanOrEqualTo(10_000);
    assertThat(back.readings()).containsExactly(1.5, states + 1.5);
  }

  private static String written(
      TableFormat format, List<String> columns, Consumer<TableWriter> rows) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try (TableWriter table = TableWriter.open(out, format, columns, 4)) {
      rows.accept(table);
      table.commit();
    }
    return out.toString(UTF_8);
  }

  @Test
  void eachFormatSpellsEachKindOfCell() {
    Sequence dated = Loaded.text("time;y\nJan 31, 2024;1\n").first();
    List<String> columns = List.of("time", "p", "n", "map", "ok", "gap");
    Consumer<TableWriter> row =
        table ->
            table
                .time(dated, 0)
                .number(-2 / 3.0)
                .integer(-7)
                .text("a\"b")
                .flag(true)
                .number(Double.NaN)
                .endRow();

    assertThat(written(TableFormat.CSV, columns, row))
        .isEqualTo("time,p,n,map,ok,gap\n\"Jan 31, 2024\",-0.6667,-7,\"a\"\"b\",true,\n");
    assertThat(written(TableFormat.TSV, columns, row))
        .startsWith("time\tp\t")
        .endsWith("\ttrue\t\n");
    assertThat(written(TableFormat.JSON_LINES, columns, row))
        .isEqualTo(
            """
            {"time":"Jan 31, 2024","p":-0.6667,"n":-7,"map":"a\\"b","ok":true,"gap":null}
            """);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          =1+1     | '=1+1
          @SUM(A1) | '@SUM(A1)
          -2+3     | '-2+3
          +cmd     | '+cmd
          \\t=1    | "'\\t'=1"
          a;=1     | "a;'=1"
          -1.5     | -1.5
          +1e3     | +1e3
          -        | -
          a-b      | a-b
          """)
  void aNameIsNeverAFormulaButANumberStaysOne(String name, String cell) {
    String text = Loaded.unescape(name);

    assertThat(written(TableFormat.CSV, List.of(text), table -> table.text(text).endRow()))
        .isEqualTo(Loaded.unescape(cell + "\\n" + cell + "\\n"));
  }

  @ParameterizedTest
  @CsvSource({"+1, 1", "007, 7", "-.5, -0.5", "5., 5", "0.50, 0.50", "1.E3, 1E3", "00, 0"})
  void anEchoedTimeIsAValidJsonNumber(String time, String json) {
    Sequence sequence = Loaded.text("time,y\n" + time + ",1\n").first();

    assertThat(written(TableFormat.JSON_LINES, List.of("t"), t -> t.time(sequence, 0).endRow()))
        .isEqualTo("{\"t\":" + json + "}\n");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"a.csv", "a.TSV", "a.jsonl", "a.npy", "a.csv.gz", "a.ndjson.gz", "a.npy.gz"})
  void whatIsWrittenReadsBack(String name, @TempDir Path folder) {
    Path file = folder.resolve(name);
    Sequence stamped = Loaded.text("1700000000123456789,1\n").first();
    try (TableWriter table = TableWriter.open(file, List.of("é 'id'", "time", "y"), 17)) {
      for (int row = 0; row < 3000; row++) {
        table.text(row % 2 == 0 ? "a" : "ß, \"😀\"").timeAt(stamped, row);
        table.number(row == 4 ? Double.NaN : row / 7.0).endRow();
      }
      table.commit();
    }

    Loaded loaded = Loaded.files(PLAIN.withId("é 'id'"), file);

    assertThat(loaded.ids()).containsExactly("a", "ß, \"😀\"");
    assertThat(loaded.readings()).hasSize(1500).startsWith(0, 2 / 7.0).endsWith(2998 / 7.0);
    assertThat(loaded.readings()[2]).isNaN();
    assertThat(loaded.first().timeText(1)).isEqualTo("1700000000123456791");
  }

  @Test
  void anAbandonedStreamHoldsWholeRowsOrNothing() {
    ByteArrayOutputStream some = new ByteArrayOutputStream();
    ByteArrayOutputStream none = new ByteArrayOutputStream();
    try (TableWriter first = TableWriter.open(some, TableFormat.CSV, List.of("a", "b"), 4);
        TableWriter second = TableWriter.open(none, TableFormat.CSV, List.of("a", "b"), 4)) {
      first.integer(1).integer(2).endRow();
      first.integer(3);
      second.integer(3);
      assertThatThrownBy(first::endRow).isInstanceOf(IllegalStateException.class);
    }

    assertThat(some.toString(UTF_8)).isEqualTo("a,b\n1,2\n");
    assertThat(none.size()).isZero();
  }

  @Test
  void aNameThatPromisesAnotherFormatIsRefused() {
    assertThatThrownBy(() -> TableFormat.of(Path.of("out.xlsx")))
        .isInstanceOf(InvalidFileException.class);
  }
}
