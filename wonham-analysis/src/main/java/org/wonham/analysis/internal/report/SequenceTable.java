package org.wonham.analysis.internal.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.inference.StatePath;
import org.wonham.io.TableWriter;

/** A row for each sequence: its own numbers, and what its best path does. */
public final class SequenceTable {
  /** A chain of more states gets no columns by state. */
  private static final int MOST_STATES = 32;

  private static final List<String> COUNTS = List.of("rows", "static", "changes");
  private static final int LONGEST_HEADER = 4096;

  private final ReportData analysis;
  private final int states;
  private final boolean hasLevels;
  private final Optional<String> spread;
  private final int spreads;

  public SequenceTable(ReportData analysis) {
    this.analysis = analysis;
    Model model = analysis.model;
    states = model.states() <= MOST_STATES ? model.states() : 0;
    hasLevels = analysis.hasPlainLevels();
    spread = ReportData.spreadName(model.sensor()).filter(name -> hasLevels);
    spreads = spread.map(name -> model.sensor().parameter(name).length > 1 ? states : 1).orElse(0);
  }

  /** Whether the sequences are molecules, or the model tells them apart. */
  public boolean isWanted() {
    return analysis.data.idColumn() != null
        && (analysis.data.isFret() || !analysis.model.sequences().isEmpty());
  }

  /** Whether a file is such a table, and not a user's own of the same name. */
  public static boolean wrote(Path file) throws IOException {
    if (!Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS) || !Files.isReadable(file)) {
      return false;
    }
    try (InputStream in = Files.newInputStream(file)) {
      String header = new String(in.readNBytes(LONGEST_HEADER), UTF_8).split("\n", 2)[0];
      return header.contains("," + String.join(",", COUNTS));
    }
  }

  /** The names of the columns; the first is that of the ids. */
  public List<String> header() {
    List<String> names = new ArrayList<>(COUNTS);
    names.addAll(byState("level", hasLevels ? states : 0));
    spread.ifPresent(name -> names.addAll(spreads == 1 ? List.of(name) : byState(name, spreads)));
    names.addAll(byState("share", states));
    String id = analysis.data.idColumn();
    names.add(0, id == null || names.contains(id) ? "id" : id);
    return names;
  }

  private List<String> byState(String prefix, int count) {
    return IntStream.range(0, count)
        .mapToObj(k -> prefix + "_" + analysis.model.chain().stateName(k))
        .toList();
  }

  /** The id, a count, a flag, a count and then numbers; NaN for a state that it is never in. */
  List<Object> row(int sequence) {
    Recording recording = analysis.data.recordings().get(sequence);
    StatePath path = analysis.paths().get(sequence);
    long[] rowsIn = new long[analysis.model.states()];
    long used = 0;
    long changes = 0;
    for (int row = 0; row < path.rows(); row++) {
      changes += row > 0 && path.state(row) != path.state(row - 1) ? 1 : 0;
      if (hasReading(recording, row)) {
        rowsIn[path.state(row)]++;
        used++;
      }
    }
    List<Object> cells =
        new ArrayList<>(
            List.of(analysis.data.id(sequence), used, analysis.isStatic(recording), changes));
    for (int k = 0; hasLevels && k < states; k++) {
      cells.add(rowsIn[k] > 0 ? analysis.ownMean(sequence, k, 0) : Double.NaN);
    }
    for (int k = 0; k < spreads; k++) {
      double[] own =
          analysis.model.forSequence(recording.name()).sensor().parameter(spread.orElseThrow());
      cells.add(spreads == 1 || rowsIn[k] > 0 ? own[k % own.length] : Double.NaN);
    }
    for (int k = 0; k < states; k++) {
      cells.add((double) rowsIn[k] / used);
    }
    return cells;
  }

  private static boolean hasReading(Recording recording, int row) {
    for (int column = 0; column < recording.width(); column++) {
      if (!Double.isNaN(recording.reading(row, column))) {
        return true;
      }
    }
    return false;
  }

  /** Writes every row to a table that has the {@link #header}. */
  public void fill(TableWriter table) {
    for (int sequence = 0; sequence < analysis.data.recordings().size(); sequence++) {
      for (Object cell : row(sequence)) {
        if (cell instanceof Double number) {
          table.number(number);
        } else if (cell instanceof Long count) {
          table.integer(count);
        } else if (cell instanceof Boolean flag) {
          table.flag(flag);
        } else {
          table.text(cell.toString());
        }
      }
      table.endRow();
    }
    table.flush();
  }
}
