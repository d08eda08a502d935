package org.wonham.internal.fit.online;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.wonham.Recording;
import org.wonham.internal.covariate.TermValues;
import org.wonham.internal.engine.step.RowArrays;

/**
 * Consecutive rows of one sequence, with their times and the columns that a model reads.
 *
 * @param opens whether the first row is the sequence's first
 * @param lead how many of the rows have been learned from, and only lead in to the others
 */
record Piece(String name, boolean opens, int lead, Recording rows) {
  /** The rows after the lead. */
  int fresh() {
    return rows.rows() - lead;
  }

  Piece first(int count) {
    return new Piece(name, opens, lead, rows.slice(0, lead + Math.min(count, fresh())));
  }

  /** Returns a copy of the last rows, all of them lead. */
  Piece tail(int count) {
    int from = Math.max(0, rows.rows() - count);
    Recording last = rows.slice(from, rows.rows());
    return new Piece(name, opens && from == 0, last.rows(), join(List.of(last)));
  }

  /** Joins the pieces of each sequence, in the order that sequences first appear. */
  static List<Piece> joined(List<Piece> pieces) {
    Map<String, List<Piece>> latest = new HashMap<>();
    List<List<Piece>> groups = new ArrayList<>();
    for (Piece piece : pieces) {
      List<Piece> group = piece.opens ? null : latest.get(piece.name);
      if (group == null) {
        group = new ArrayList<>();
        groups.add(group);
        latest.put(piece.name, group);
      }
      group.add(piece);
    }
    return groups.stream()
        .map(group -> group.get(0).with(join(group.stream().map(Piece::rows).toList())))
        .toList();
  }

  Piece with(Recording other) {
    return new Piece(name, opens, lead, other);
  }

  private static Recording join(List<Recording> parts) {
    Recording first = parts.get(0);
    int width = first.width();
    int count = parts.stream().mapToInt(Recording::rows).sum();
    double[] times = new double[count];
    double[] readings = new double[count * width];
    int at = 0;
    for (Recording part : parts) {
      RowArrays own = RowArrays.of(part);
      System.arraycopy(own.times(), own.offset(), times, at, part.rows());
      System.arraycopy(
          own.readings(), own.offset() * width, readings, at * width, part.rows() * width);
      at += part.rows();
    }
    return like(first, times, readings, first.columnNames(), parts);
  }

  /** Copies some rows with these times, and with only these columns. */
  static Recording timed(Recording rows, double[] times, List<String> columns) {
    return like(rows, times, rows.readings(), columns, List.of(rows));
  }

  private static Recording like(
      Recording first,
      double[] times,
      double[] readings,
      List<String> columns,
      List<Recording> parts) {
    Recording rows = of(times, readings, first.firstInterval().orElse(0), first.readingNames());
    for (String column : columns) {
      rows =
          parts.stream().allMatch(part -> part.labels(column).isEmpty())
              ? rows.withColumn(
                  column, parts.stream().flatMapToDouble(part -> values(part, column)).toArray())
              : rows.withColumn(
                  column, parts.stream().flatMap(part -> texts(part, column)).toList());
    }
    return rows;
  }

  private static Recording of(
      double[] times, double[] readings, double firstInterval, List<String> names) {
    int width = readings.length / times.length;
    Recording rows =
        width == 1
            ? Recording.of(times, readings)
            : Recording.multivariate(
                times,
                IntStream.range(0, times.length)
                    .mapToObj(row -> Arrays.copyOfRange(readings, row * width, (row + 1) * width))
                    .toArray(double[][]::new));
    rows = names.isEmpty() ? rows : rows.withReadingNames(names);
    return firstInterval > 0 ? rows.withFirstInterval(firstInterval) : rows;
  }

  private static DoubleStream values(Recording rows, String column) {
    return IntStream.range(0, rows.rows()).mapToDouble(row -> rows.column(column, row));
  }

  private static Stream<String> texts(Recording rows, String column) {
    List<String> labels = rows.labels(column);
    return values(rows, column)
        .mapToObj(
            value ->
                Double.isNaN(value)
                    ? ""
                    : labels.isEmpty() ? TermValues.spelling(value) : labels.get((int) value));
  }

  static void write(Collection<Piece> pieces, StateWriter out) {
    out.integer(pieces.size());
    for (Piece piece : pieces) {
      Recording rows = piece.rows;
      out.text(piece.name).integer(piece.opens ? 1 : 0).integer(piece.lead);
      out.numbers(rows.times()).numbers(rows.readings()).numbers(rows.firstInterval().orElse(0));
      out.texts(rows.readingNames()).texts(rows.columnNames());
      for (String column : rows.columnNames()) {
        out.numbers(values(rows, column).toArray()).texts(rows.labels(column));
      }
    }
  }

  static List<Piece> read(StateReader in) {
    List<Piece> pieces = new ArrayList<>();
    for (long left = in.integer(); left > 0; left--) {
      String name = in.text();
      boolean opens = in.integer() == 1;
      int lead = (int) in.integer();
      Recording rows = of(in.numbers(), in.numbers(), in.numbers()[0], in.texts());
      for (String column : in.texts()) {
        rows = rows.withColumn(column, in.numbers(), in.texts());
      }
      pieces.add(new Piece(name, opens, lead, rows));
    }
    return pieces;
  }
}
