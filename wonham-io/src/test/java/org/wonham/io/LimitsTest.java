package org.wonham.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the reader costs, seen from a JVM of its own. */
class LimitsTest {
  @TempDir Path folder;

  @Test
  void rowsStreamThroughAHeapTooSmallToHoldThem() throws IOException {
    assertThat(Child.output("-Xmx8m", "stream", 1_000_000)).isEqualTo("1000000");
  }

  @Test
  void inputPastALimitIsRefusedUnderASmallHeap() throws IOException {
    Map<String, byte[]> files = new LinkedHashMap<>();
    files.put("longer than the limit of 4 MB", "1".repeat(5 << 20).getBytes(UTF_8));
    files.put("quote is never closed", ("y\n\"" + "1\n".repeat(3 << 20)).getBytes(UTF_8));
    files.put("limit of 65536 columns", ("1,".repeat(70_000) + "\n").repeat(3).getBytes(UTF_8));
    files.put("nested over 64", "[".repeat(100_000).getBytes(UTF_8));
    files.put(
        "65536 values", ("{\"y\":[" + "1,".repeat(70_000) + "1]}\n").repeat(2).getBytes(UTF_8));
    files.put(
        "document does not fit", ("{\"y\":[" + "{},".repeat(2 << 20) + "1]}").getBytes(UTF_8));
    files.put(
        "over 65536 fields",
        Samples.npy("{'descr':[('y','<f8',(999999,9999))],'fortran_order':False,'shape':(1,)}"));
    files.put("unpacks to over", Samples.zip(Map.of("a.csv", "1\n".repeat(33 << 20))));
    files.put("line is longer", ("[Data]\n" + "1".repeat(5 << 20)).getBytes(UTF_8));
    files.put("300 times its size", repeatedGzip("1\n", " ".repeat(1023) + "\n", 70));
    files.put("more rows than fit", repeatedGzip("t,y\n", "0".repeat(90) + ",1\n", 500));
    files.put(
        "cell of over 4 MB", Samples.workbook("<w a='" + "1".repeat(5 << 20) + "'/>", "<s/>"));
    files.put("elements nested", Samples.workbook("<w>".repeat(1000), "<s/>"));
    files.put(
        "cut short",
        Samples.npy("{'descr': '<f8', 'fortran_order': False, 'shape': (99999999999, 2)}"));
    List<Object> arguments = new ArrayList<>(List.of("read"));
    for (byte[] contents : files.values()) {
      arguments.add(Files.write(folder.resolve("file" + arguments.size()), contents));
    }

    List<String> messages = Child.output("-Xmx64m", arguments.toArray()).lines().toList();

    assertThat(messages)
        .zipSatisfy(files.keySet(), (got, limit) -> assertThat(got).contains(limit));
  }

  private byte[] repeatedGzip(String head, String line, int thousands) throws IOException {
    Path file = folder.resolve("packed");
    byte[] member = Loaded.gzip(line.repeat(1024).getBytes(UTF_8));
    try (OutputStream out = Files.newOutputStream(file)) {
      out.write(Loaded.gzip(head.getBytes(UTF_8)));
      for (int i = 0; i < thousands; i++) {
        out.write(member);
      }
    }
    return Files.readAllBytes(file);
  }

  @Test
  void aWorkbookCannotPullInAnotherFile() throws IOException {
    Path other = Files.writeString(folder.resolve("other"), "42");
    byte[] book =
        Samples.workbook(
            "<!DOCTYPE w [<!ENTITY e SYSTEM '"
                + other.toUri()
                + "'>]><w><row><c><v>&e;</v></c></row></w>",
            "<s/>");

    assertThatThrownBy(() -> Loaded.bytes(book, Loaded.PLAIN))
        .hasMessageContaining("workbook is damaged");
  }

  @Test
  void plainCsvLoadsNoClassThatIsSlowToStart() throws IOException {
    Path data = Files.writeString(folder.resolve("in.csv"), "time,y\n0,1.5\n0.5,2.25\n");

    String loaded = Child.output("-Xlog:class+load", "copy", data, folder.resolve("out.csv"));

    assertThat(loaded.substring(loaded.indexOf("org.wonham.io.DataReader")).lines())
        .anyMatch(line -> line.contains("org.wonham.io.TableWriter"))
        .noneMatch(
            line -> line.matches(".*(java.time|regex|util.stream|jackson|xml|wonham.*Lambda).*"));
  }
}
