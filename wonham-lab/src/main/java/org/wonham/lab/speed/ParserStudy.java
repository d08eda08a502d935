package org.wonham.lab.speed;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import com.univocity.parsers.csv.CsvParser;
import com.univocity.parsers.csv.CsvParserSettings;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.SplittableRandom;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.wonham.io.DataReader;
import org.wonham.io.ReadOptions;
import org.wonham.io.internal.table.DelimitedRows;
import org.wonham.io.internal.table.Input;
import org.wonham.io.internal.table.Row;
import org.wonham.io.internal.table.Settings;
import org.wonham.io.internal.text.DecimalParser;
import org.wonham.lab.Peers;
import org.wonham.lab.Stopwatch;
import org.wonham.lab.Study;

/**
 * Wonham's own parsers against libraries, on a table of times and readings. Each run is the first
 * in a JVM of its own, as in a command, and adds up every number so that the two can be compared.
 */
public final class ParserStudy implements Study {
  @Override
  public void run(List<String> args) throws IOException, InterruptedException {
    boolean smoke = args.contains("--smoke");
    System.out.println(
        "\n| Parser | Library | Rows | Own, ms | Library's, ms | Ratio |\n|---|---|--:|--:|--:|--:|");
    try (CommandFiles files = new CommandFiles()) {
      for (int rows : smoke ? new int[] {100} : new int[] {100, 1_000_000}) {
        String csv = files.path("table.csv");
        String book = files.path("table.xlsx");
        write(rows, csv, book);
        int rounds = smoke ? 1 : 7;
        compare("numbers", "cells", "FastDoubleParser", csv, rows, rounds);
        compare("CSV", "cells", "FastCSV", csv, rows, rounds);
        compare("CSV", "cells", "univocity", csv, rows, rounds);
        compare("workbook", "sheet", "fastexcel", book, rows, rounds);
      }
    }
  }

  private static void write(int rows, String csv, String book) throws IOException {
    SplittableRandom random = new SplittableRandom(0);
    StringBuilder text = new StringBuilder();
    try (OutputStream out = Files.newOutputStream(Path.of(book));
        Workbook workbook = new Workbook(out, "lab", "1.0")) {
      Worksheet sheet = workbook.newWorksheet("trace");
      for (int row = 0; row < rows; row++) {
        double reading = Math.rint(random.nextGaussian() * 1e9) / 1e7;
        text.append(row / 1000.0).append(',').append(reading).append('\n');
        sheet.value(row, 0, row / 1000.0);
        sheet.value(row, 1, reading);
      }
    }
    Files.writeString(Path.of(csv), text);
  }

  private static void compare(
      String parser, String own, String library, String file, int rows, int rounds)
      throws IOException, InterruptedException {
    double[][] millis = new double[2][rounds];
    double[] ratios = new double[rounds];
    Set<String> sums = new HashSet<>();
    for (int round = 0; round < rounds; round++) {
      for (int side = 0; side < 2; side++) {
        ProcessBuilder child =
            new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:+UseSerialGC",
                "-cp",
                System.getProperty("java.class.path"),
                ParserStudy.class.getName(),
                side == 0 ? own : library,
                file);
        String[] printed = Peers.output(child).trim().split(" ", -1);
        millis[side][round] = Double.parseDouble(printed[0]);
        sums.add(printed[1]);
      }
      ratios[round] = millis[1][round] / millis[0][round];
    }
    if (sums.size() > 1) {
      throw new IllegalStateException(library + " read other numbers: " + sums);
    }
    System.out.printf(
        Locale.ROOT,
        "| %s | %s | %,d | %.0f | %.0f | %s |%n",
        parser,
        library,
        rows,
        Stopwatch.median(millis[0]),
        Stopwatch.median(millis[1]),
        Stopwatch.spread(ratios));
  }

  /** Reads a file in one way, and prints the milliseconds and the sum. */
  public static void main(String[] args) throws IOException {
    long start = System.nanoTime();
    double sum =
        switch (args[0]) {
          case "cells" -> cells(args[1], false);
          case "FastDoubleParser" -> cells(args[1], true);
          case "FastCSV" -> fastCsv(args[1]);
          case "univocity" -> univocity(args[1]);
          case "sheet" -> sheet(args[1]);
          default -> fastExcel(args[1]);
        };
    System.out.println((System.nanoTime() - start) / 1e6 + " " + sum);
  }

  private static double cells(String file, boolean byLibrary) throws IOException {
    double sum = 0;
    try (DelimitedRows rows = new DelimitedRows(Input.open(file, new Settings()))) {
      rows.setDelimiter(',');
      for (Row row = rows.next(true); row != null; row = rows.next(true)) {
        for (int i = 0; i < row.count; i++) {
          sum +=
              byLibrary
                  ? JavaDoubleParser.parseDouble(row.bytes, row.start(i), row.end(i) - row.start(i))
                  : DecimalParser.parse(row.bytes, row.start(i), row.end(i), '.');
        }
      }
    }
    return sum;
  }

  private static double fastCsv(String file) throws IOException {
    double sum = 0;
    try (CsvReader<CsvRecord> rows = CsvReader.builder().ofCsvRecord(Path.of(file))) {
      for (CsvRecord row : rows) {
        for (int i = 0; i < row.getFieldCount(); i++) {
          sum += JavaDoubleParser.parseDouble(row.getField(i));
        }
      }
    }
    return sum;
  }

  private static double univocity(String file) throws IOException {
    double sum = 0;
    try (Reader text = Files.newBufferedReader(Path.of(file))) {
      for (String[] row : new CsvParser(new CsvParserSettings()).iterate(text)) {
        for (String cell : row) {
          sum += JavaDoubleParser.parseDouble(cell);
        }
      }
    }
    return sum;
  }

  /** This also finds the header and the columns, which the library is spared. */
  private static double sheet(String file) {
    double sum = 0;
    ReadOptions both = ReadOptions.defaults().withoutTime().withWidth(2);
    try (DataReader reader = DataReader.open(List.of(file), both)) {
      for (var block = reader.next(); block != null; block = reader.next()) {
        for (double number : block.recording().readings()) {
          sum += number;
        }
      }
    }
    return sum;
  }

  private static double fastExcel(String file) throws IOException {
    double sum = 0;
    try (ReadableWorkbook book = new ReadableWorkbook(new File(file));
        var rows = book.getFirstSheet().openStream()) {
      for (var each = rows.iterator(); each.hasNext(); ) {
        for (var cell : each.next()) {
          sum += cell.asNumber().doubleValue();
        }
      }
    }
    return sum;
  }
}
