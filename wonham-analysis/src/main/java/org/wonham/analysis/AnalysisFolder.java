package org.wonham.analysis;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.wonham.analysis.internal.report.SequenceTable;
import org.wonham.inference.StatePath;
import org.wonham.io.DataSet;
import org.wonham.io.InvalidFileException;
import org.wonham.io.ModelFile;
import org.wonham.io.OutputFile;
import org.wonham.io.PathTable;
import org.wonham.io.ResultTable;
import org.wonham.io.TableWriter;

/** The files of {@code analyze}. None replaces an earlier one until all are written. */
final class AnalysisFolder {
  private static final String MODEL = "model.yaml";
  private static final String STATES = "states.csv";
  private static final String DWELLS = "dwells.csv";
  private static final String SEQUENCES = "sequences.csv";
  private static final String REPORT = "report.html";

  private AnalysisFolder() {}

  static void check(Path folder, List<String> inputs) {
    Path existing = folder.toAbsolutePath();
    while (!Files.exists(existing) && existing.getParent() != null) {
      existing = existing.getParent();
    }
    if (folder.toString().equals("-") || !Files.isDirectory(existing)) {
      throw new InvalidFileException(
          folder
              + ": analyze writes several files, and this cannot be their folder; choose another -o");
    }
    if (!Files.isWritable(existing)) {
      throw new InvalidFileException(
          existing + ": this folder cannot be written to; choose another -o");
    }
    for (String input : inputs) {
      for (String result : List.of(MODEL, STATES, DWELLS, SEQUENCES, REPORT)) {
        if (isSameFile(Path.of(input), folder.resolve(result))) {
          throw new InvalidFileException(
              input + ": a result would replace this file; choose another -o");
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

  /** Gives the report's path. */
  static Path write(
      Path folder,
      DataSet data,
      ModelFile model,
      List<StatePath> paths,
      SequenceTable bySequence,
      int digits,
      String report) {
    PathTable byRow = PathTable.of(model.model(), false);
    PathTable byDwell = PathTable.of(model.model(), true);
    try {
      if (!Files.isDirectory(folder)) {
        Files.createDirectories(folder);
      }
      try (OutputFile modelFile = OutputFile.create(folder.resolve(MODEL));
          OutputFile page = OutputFile.create(folder.resolve(REPORT));
          TableWriter states = open(folder.resolve(STATES), byRow, data, digits);
          TableWriter dwells = open(folder.resolve(DWELLS), byDwell, data, digits);
          TableWriter sequences =
              !bySequence.isWanted()
                  ? null
                  : TableWriter.open(folder.resolve(SEQUENCES), bySequence.header(), digits)) {
        if (sequences != null) {
          bySequence.fill(sequences);
        }
        fill(states, byRow, data, paths);
        fill(dwells, byDwell, data, paths);
        page.stream().write(report.getBytes(UTF_8));
        modelFile.stream().write(model.toYaml().getBytes(UTF_8));
        modelFile.commit();
        states.commit();
        dwells.commit();
        if (sequences != null) {
          sequences.commit();
        }
        page.commit();
      }
      if (!bySequence.isWanted() && SequenceTable.wrote(folder.resolve(SEQUENCES))) {
        Files.delete(folder.resolve(SEQUENCES));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(folder + ": cannot write the results: " + e.getMessage(), e);
    }
    return folder.resolve(REPORT);
  }

  private static TableWriter open(Path file, PathTable columns, DataSet data, int digits) {
    return TableWriter.open(file, ResultTable.header(data.idColumn(), columns.columns()), digits);
  }

  private static void fill(
      TableWriter table, PathTable columns, DataSet data, List<StatePath> paths) {
    for (int sequence = 0; sequence < paths.size(); sequence++) {
      ResultTable.Rows rows = columns.rows(paths.get(sequence));
      for (int row = 0; row < rows.count(); row++) {
        rows.write(row, data.startRow(table, sequence, rows.dataRow(row)));
        table.endRow();
      }
    }
    table.flush();
  }
}
