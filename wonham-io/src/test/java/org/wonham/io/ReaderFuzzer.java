package org.wonham.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.wonham.io.Loaded.PLAIN;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.wonham.io.internal.MatrixFile;

/**
 * The target for Jazzer. Any bytes must be refused as bad input or give rows that can be written
 * and read back. The last byte picks how they are read.
 */
public final class ReaderFuzzer {
  private static final List<ReadOptions> OPTIONS =
      List.of(
          PLAIN,
          PLAIN.withId("1"),
          PLAIN.withWidth(0).withStep(0.5),
          PLAIN.withSymbols(List.of("a", "1")),
          PLAIN.withDiscoveredSymbols().withSkippedLines(1),
          PLAIN.withTime("1").withValues(List.of("2")).withSigma("3").withTimeUnit("ns"));
  private static final int SHEET = OPTIONS.size();
  private static final int MATRIX = SHEET + 1;

  // Checksums would stop a changed archive, so these ways pack the bytes themselves.
  private static final int ARRAY = MATRIX + 1;
  private static final int LINKS = ARRAY + 1;

  /** A file, unlike a pipe, may be sorted. */
  private static final int FILE = LINKS + 1;

  private ReaderFuzzer() {}

  /** Fills the working folder, which is the corpus, with inputs to start from. */
  public static void fuzzerInitialize() throws IOException {
    List<byte[]> seeds = seeds();
    for (int i = 0; i < seeds.size(); i++) {
      Files.write(Path.of("seed" + i), seeds.get(i));
    }
  }

  static List<byte[]> seeds() throws IOException {
    List<byte[]> seeds = new ArrayList<>();
    for (String name : List.of("fortran.npy", "structured.npy", "dates-1904.xlsx")) {
      seeds.add(read(Files.readAllBytes(Samples.saved(name)), 0));
    }
    seeds.add(read(Files.readAllBytes(Samples.saved("kinds.npy")), 2));
    seeds.add(read(Samples.abf(1, false), 0));
    seeds.add(read(Samples.abf(5, true), 2));
    seeds.add(read(Loaded.gzip("\ufefft\ty\r\n0\t1\r\n".getBytes(UTF_8)), 0));
    seeds.add(read(Samples.ATF, 0));
    seeds.add(read("Title\n# c\nt;y\ns;V\n0,5;1.234,5\n1;\"\u22122\"\n2;NA\n", 0));
    seeds.add(read("id,date,y\n\"a\"\"\",31/01/2024 1:00 PM,1\nb,1 Feb 2024,2\n", 1));
    seeds.add(read("2024-01-31T10:00:00.5+01:00 1 2\n2024-01-31 11:00Z 3 4\n", 2));
    seeds.add(read("10:00:00,a\n10:00:01,1.0\n", 3));
    seeds.add(read("x\n,y\n0,b\n1,a\n2,b\n", 4));
    seeds.add(read("1700000000.25,1,2\n1.7000000015e9,,\n", 5));
    seeds.add(read("{\"t\":0,\"y\":[1,null]}\n{\"t\":1e1,\"y\":[2,3]}", 2));
    seeds.add(
        read("<row r='2'><c r='A2' t='s'><v>0</v></c></row><row><c><v>1</v></c></row>", SHEET));
    seeds.add(read("%%MatrixMarket matrix coordinate real symmetric\n2 2 1\n2 1 .5\n", MATRIX));
    seeds.add(read(",a,b\na,1,0\nb,0,1\n", MATRIX));
    seeds.add(
        read("%%MatrixMarket matrix coordinate pattern general\n% \"\n2 2 1\n2 1D0\n", MATRIX));
    seeds.add(read(Samples.abf1(1.3f), 0));
    seeds.add(read(Files.readAllBytes(Samples.saved("durations.npy")), ARRAY));
    seeds.add(read(Files.readAllBytes(Samples.saved("fortran.npy")), ARRAY));
    seeds.add(read(Files.readAllBytes(Samples.saved("padded.npy")), 0));
    seeds.add(read(Samples.zip(Map.of("a/1.csv", "y\n1\n")), 0));
    seeds.add(read("<L Id='a' Type='t/styles' Target='../xl/%73.xml'/>", LINKS));
    seeds.add(read("[A]\nx=1\n[B]\nt y\n0\t5%\n#1\t2\n[C]\n1,2\n", 0));
    seeds.add(read("t,y\n-1 days +23:59:59,1\nP1DT1H0.5S,2\n", 0));
    seeds.add(read("time,y\n20240201000000,1\n20240131235959,2\n", FILE));
    seeds.add(read("day,y\n2024-W05-3,1\n2024-001,2\n20240131T1430,3\n", FILE));
    seeds.add(read("{\"t\":{\"0\":1706659200000,\"1\":1706745600000},\"y\":{\"0\":1,\"1\":2}}", 0));
    seeds.add(read("{\"columns\":[\"y\"],\"index\":[0.5,1],\"data\":[[1],[2]]}", 0));
    seeds.add(read("{\"r\":[{\"a\":[[1,2],[3,4]]},{\"a\":[{\"y\":1},{}]}],\"t\":[0,1]}", 2));
    seeds.add(read("{\"traces\":[{\"channels\":[{\"exposure_time\":1,\"data\":[1,2]}]}]}", 0));
    return seeds;
  }

  private static byte[] read(String text, int way) {
    return read(text.getBytes(UTF_8), way);
  }

  private static byte[] read(byte[] bytes, int way) {
    byte[] input = Arrays.copyOf(bytes, bytes.length + 1);
    input[bytes.length] = (byte) way;
    return input;
  }

  /** Throws unless the input is refused properly or read consistently. */
  public static void fuzzerTestOneInput(byte[] input) throws IOException {
    if (input.length == 0) {
      return;
    }
    int way = (input[input.length - 1] & 0xff) % (FILE + 1);
    byte[] bytes = Arrays.copyOf(input, input.length - 1);
    List<Sequence> sequences;
    try {
      if (way == MATRIX) {
        readMatrix(bytes);
        return;
      }
      if (way == SHEET) {
        String sheet = "<w>" + new String(bytes, UTF_8) + "</w>";
        bytes = Samples.workbook(sheet, "<s><si><t>y</t></si></s>");
      }
      if (way == ARRAY) {
        bytes = Samples.zip(Map.of("y.npy", new String(bytes, ISO_8859_1)), ISO_8859_1);
      }
      if (way == LINKS) {
        bytes =
            Samples.workbook("<w><row><c><v>1</v></c></row></w>", "<s/>", new String(bytes, UTF_8));
      }
      sequences =
          way == FILE
              ? readFile(bytes)
              : Loaded.bytes(bytes, OPTIONS.get(way < SHEET ? way : 0)).sequences();
    } catch (InvalidFileException e) {
      if (e.getMessage().lines().count() != 1) {
        throw new AssertionError("a message takes one line", e);
      }
      return;
    }
    requireRoundTrip(
        sequences.get(0), bytes.length % 2 == 0 ? TableFormat.CSV : TableFormat.JSON_LINES);
  }

  private static List<Sequence> readFile(byte[] bytes) throws IOException {
    Path file = Files.write(Files.createTempFile("rows", null), bytes);
    try (DataReader reader = DataReader.open(List.of(file.toString()), PLAIN)) {
      List<Sequence> blocks = Stream.generate(reader::next).takeWhile(Objects::nonNull).toList();
      double[] times = blocks.get(0).recording().times();
      if (IntStream.range(1, times.length).anyMatch(row -> times[row] < times[row - 1])) {
        throw new AssertionError("time never falls");
      }
      return blocks;
    } finally {
      Files.delete(file);
    }
  }

  private static void readMatrix(byte[] bytes) throws IOException {
    Path file = Files.write(Files.createTempFile("matrix", null), bytes);
    try {
      MatrixFile matrix = MatrixFile.read(file);
      if ((long) matrix.rows() * matrix.columns() < 10_000 && matrix.toArray().length == 0) {
        throw new AssertionError("a matrix has a row");
      }
    } finally {
      Files.delete(file);
    }
  }

  private static void requireRoundTrip(Sequence sequence, TableFormat format) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try (TableWriter table = TableWriter.open(out, format, List.of("time", "y", "state"), 17)) {
      for (int row = 0; row < sequence.rows(); row++) {
        table.integer(row);
        table.number(sequence.recording().reading(row)).time(sequence, row).endRow();
        if (sequence.formatTime(sequence.recording().time(row)).isEmpty()) {
          throw new AssertionError("a time has a text, at " + sequence.where(row));
        }
      }
      table.commit();
    }
    double[] back = Loaded.bytes(out.toByteArray(), PLAIN).readings();
    for (int row = 0; row < sequence.rows(); row++) {
      if (Double.compare(back[row] + 0.0, sequence.recording().reading(row) + 0.0) != 0) {
        throw new AssertionError("row " + row + " changed in " + out.toString(UTF_8));
      }
    }
  }
}
