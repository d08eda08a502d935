package org.wonham.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.wonham.cli.report.Analysis;
import org.wonham.io.OutputFile;
import org.wonham.io.PathTable;
import org.wonham.io.ResultTable;
import org.wonham.io.TableWriter;

/** The four files of {@code analyze}. None replaces an earlier one until all are written. */
final class AnalysisFolder {
  private static final String MODEL = "model.yaml";
  private static final String STATES = "states.csv";
  private static final String DWELLS = "dwells.csv";
  private static final String REPORT = "report.html";

  private final Path folder;
  private final OutputOptions tables = new OutputOptions();

  /** Finds what is wrong with the place before any work is done. */
  AnalysisFolder(@Nullable Path given, List<String> inputs, @Nullable Integer digits) {
    String stem = name(inputs.get(0)).replaceFirst("(?i)(?<=.)\\.\\w{1,6}(\\.gz)?$", "");
    folder = given != null ? given : Path.of(stem.equals("-") ? "analysis" : stem + "-analysis");
    tables.digits = digits;
    tables.digits = tables.digits();
    Path existing = folder.toAbsolutePath();
    while (!Files.exists(existing) && existing.getParent() != null) {
      existing = existing.getParent();
    }
    if (folder.toString().equals("-") || !Files.isDirectory(existing)) {
      throw new UsageException(
          folder
              + ": analyze writes four files, and this cannot be their folder; choose another -o");
    }
    if (!Files.isWritable(existing)) {
      throw new UsageException(existing + ": this folder cannot be written to; choose another -o");
    }
    for (String input : inputs) {
      for (String result : List.of(MODEL, STATES, DWELLS, REPORT)) {
        if (isSameFile(Path.of(input), folder.resolve(result))) {
          throw new UsageException(input + ": a result would replace this file; choose another -o");
        }
      }
    }
  }

  private static boolean isSameFile(Path one, Path other) {
    try {
      return Files.isSameFile(one, other);
    } catch (IOException oneIsMissing) {
      return false;
    }
  }

  static String name(String file) {
    Path name = Path.of(file).getFileName();
    return name == null ? file : name.toString();
  }

  Path report() {
    return folder.resolve(REPORT);
  }

  void write(Data data, Analysis analysis, String model, String report, Terminal terminal) {
    try {
      if (!Files.isDirectory(folder)) {
        Files.createDirectories(folder);
      }
      try (OutputFile modelFile = OutputFile.create(folder.resolve(MODEL));
          OutputFile page = OutputFile.create(report());
          TableWriter states =
              open(STATES, PathTable.of(analysis.chain(), false).columns(), data, terminal);
          TableWriter dwells =
              open(DWELLS, PathTable.of(analysis.chain(), true).columns(), data, terminal)) {
        write(states, PathTable.of(analysis.chain(), false), data, analysis);
        write(dwells, PathTable.of(analysis.chain(), true), data, analysis);
        page.stream().write(report.getBytes(UTF_8));
        page.stream().flush();
        modelFile.stream().write(model.getBytes(UTF_8));
        modelFile.commit();
        states.commit();
        dwells.commit();
        page.commit();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(folder + ": cannot write the results: " + e.getMessage(), e);
    }
  }

  private static void write(TableWriter table, PathTable paths, Data data, Analysis analysis) {
    for (int s = 0; s < analysis.paths().size(); s++) {
      ResultTable.Rows rows = paths.rows(analysis.paths().get(s));
      for (int row = 0; row < rows.count(); row++) {
        rows.write(row, data.startRow(table, s, rows.dataRow(row)));
        table.endRow();
      }
    }
    table.flush();
  }

  private TableWriter open(String name, List<String> columns, Data data, Terminal terminal) {
    tables.path = folder.resolve(name);
    return tables.open(terminal, data.idColumn(), columns);
  }
}
