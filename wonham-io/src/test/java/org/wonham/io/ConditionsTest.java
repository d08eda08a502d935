package org.wonham.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ConditionsTest {
  private static List<Sequence> read(Path folder, String table) throws IOException {
    String rows = "id,time,y\n1,0,5\n1,1,6\n2,0,7\n";
    List<String> files =
        List.of(
            Files.writeString(folder.resolve("low.csv"), rows).toString(),
            Files.writeString(folder.resolve("high.csv"), rows).toString());
    ReadOptions options =
        ReadOptions.defaults()
            .withId("id")
            .withConditions(Files.writeString(folder.resolve("table.csv"), table))
            .withTerms(List.of("log(dose)", "buffer"));
    try (DataReader reader = DataReader.open(files, options)) {
      return reader.readAll();
    }
  }

  @Test
  void eachFileGetsItsRowAndKeepsItsOwnSequences(@TempDir Path folder) throws IOException {
    List<Sequence> all = read(folder, "file;Dose (uM);buffer\nhigh;2,5;tris\nlow.csv;0,1;hepes\n");

    assertThat(all)
        .extracting(one -> one.recording().column("dose", 0))
        .containsExactly(0.1, 0.1, 2.5, 2.5);
    assertThat(all)
        .extracting(
            one -> one.recording().labels("buffer").get((int) one.recording().column("buffer", 0)))
        .containsExactly("hepes", "hepes", "tris", "tris");
  }

  @Test
  void theNamesMayFollowTheConditions(@TempDir Path folder) throws IOException {
    assertThat(read(folder, "dose,file,buffer\n2,high,tris\n1,low,tris\n"))
        .extracting(one -> one.recording().column("dose", 0))
        .containsExactly(1.0, 1.0, 2.0, 2.0);
  }

  @Test
  void faultsOfTheTableAreNamed(@TempDir Path folder) {
    String head = "file,dose,buffer\nlow.csv,1,a\n";
    assertThatThrownBy(() -> read(folder, head))
        .hasMessageContainingAll("has no row for", "high.csv");
    assertThatThrownBy(() -> read(folder, head + "low.csv,2,a\n"))
        .hasMessageContaining("has a row already");
    assertThatThrownBy(() -> read(folder, head + "high.csv,2 mM,a\n"))
        .hasMessageContainingAll("line 3", "is not a number");
  }
}
