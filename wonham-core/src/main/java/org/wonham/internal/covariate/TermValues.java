package org.wonham.internal.covariate;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.wonham.InvalidModelException;
import org.wonham.InvalidReadingException;
import org.wonham.Recording;
import org.wonham.sensor.ReadingColumn;
import org.wonham.sensor.Support;

/** The values of a {@link Design}'s features in one block of rows, and in a few rows before it. */
public final class TermValues {
  private final Design design;
  private final double[][] values;
  private final int[] depths;

  public TermValues(Design design, int capacity) {
    this.design = design;
    depths = design.features.stream().mapToInt(feature -> feature.depth).toArray();
    values = new double[depths.length][];
    Arrays.setAll(values, f -> new double[depths[f] + capacity]);
  }

  public double get(Design.Use use, int row) {
    return values[use.feature()][offset(use) + row];
  }

  public void set(Design.Use use, int row, double value) {
    values[use.feature()][offset(use) + row] = value;
  }

  /** Returns the array in which a use's values start at its {@link #offset}. */
  public double[] array(Design.Use use) {
    return values[use.feature()];
  }

  public int offset(Design.Use use) {
    return depths[use.feature()] - use.back();
  }

  /**
   * Some consecutive rows of a recording.
   *
   * @param first the place of the first in its sequence
   * @param ahead whether they are yet to come: then readings are unknown, and a column that the
   *     recording lacks stays as it last was
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  public record Rows(
      Recording recording,
      int from,
      int count,
      long first,
      double[] times,
      double[] readings,
      boolean ahead) {}

  /** Works out the features of some rows, and moves the memory past them. */
  public void fill(Rows rows, double[] memory) {
    for (int f = 0, at = 0; f < values.length; at += 1 + depths[f], f++) {
      Design.Feature feature = design.features.get(f);
      double[] own = values[f];
      int source = design.readingNamed(feature.term.column(), rows.recording);
      source = source < 0 && rows.ahead && memory[at] >= 0 ? (int) memory[at] : source;
      if (source >= 0 && feature.isImmediate) {
        throw new InvalidModelException(
            "effects: '"
                + feature.term.column()
                + "' is the reading, which cannot explain its own row; use lag("
                + feature.term.column()
                + ")");
      }
      if (source >= 0) {
        fromReadings(feature, rows, source, own);
      } else {
        fromColumn(feature, rows, memory[at + depths[f]], own);
      }
      System.arraycopy(own, 0, own, depths[f], rows.count);
      if (rows.first == 0 && feature.need == Design.Need.CHAIN) {
        Arrays.fill(own, 0, depths[f], own[depths[f]]);
      } else {
        System.arraycopy(memory, at + 1, own, 0, depths[f]);
      }
      memory[at] = source;
      System.arraycopy(own, rows.count, memory, at + 1, depths[f]);
    }
  }

  private void fromReadings(Design.Feature feature, Rows rows, int source, double[] out) {
    ReadingColumn column = design.readings.get(source);
    for (int r = 0; r < rows.count; r++) {
      double reading = rows.readings[r * design.readings.size() + source];
      boolean numeric = column.symbols().isEmpty();
      out[r] =
          numeric
              ? (column.isCode(reading) ? Double.NaN : reading)
              : reading >= 0 && reading < column.symbols().size() ? reading : Double.NaN;
      if (feature.need == Design.Need.CHAIN && !rows.ahead && Double.isNaN(reading)) {
        throw empty(feature, rows, r);
      }
    }
    convert(feature.term, column.symbols(), rows, out);
  }

  private void fromColumn(Design.Feature feature, Rows rows, double last, double[] out) {
    String name = feature.term.column();
    Recording recording = rows.recording;
    boolean present = recording.hasColumn(name);
    if (present) {
      recording.copyColumn(name, rows.from, rows.count, out);
    } else if (name.equals("time")) {
      System.arraycopy(rows.times, 0, out, 0, rows.count);
    } else if (rows.ahead && rows.first > 0) {
      Arrays.fill(out, 0, rows.count, last);
      return;
    } else {
      throw new InvalidReadingException(
          rows.first,
          "the model needs the column '"
              + name
              + "', and the rows have "
              + (recording.columnNames().isEmpty()
                  ? "none"
                  : "only " + String.join(", ", recording.columnNames())));
    }
    for (int r = 0; r < rows.count; r++) {
      if (Double.isNaN(out[r])
          && (feature.need != Design.Need.GIVEN || rows.ahead || isRead(rows, r))) {
        throw empty(feature, rows, r);
      }
      if (feature.need == Design.Need.GIVEN
          && !Double.isNaN(out[r])
          && !Support.COUNT.contains(out[r])) {
        throw new InvalidReadingException(
            rows.first + r,
            "the column '" + name + "' holds " + out[r] + "; give a whole number, 0 or more");
      }
    }
    convert(feature.term, present ? recording.labels(name) : List.of(), rows, out);
  }

  private boolean isRead(Rows rows, int row) {
    int width = design.readings.size();
    return IntStream.range(row * width, (row + 1) * width)
        .anyMatch(k -> !Double.isNaN(rows.readings[k]));
  }

  private static InvalidReadingException empty(Design.Feature feature, Rows rows, int row) {
    return new InvalidReadingException(
        rows.first + row,
        "the column '"
            + feature.term.column()
            + "' is empty, and the model needs it; fill it in, or drop the row");
  }

  /** Turns a column's numbers, or the indices of its labels, into a term's values. */
  private void convert(Term term, List<String> labels, Rows rows, double[] out) {
    List<String> known = design.levels.getOrDefault(term.column(), List.of());
    if (labels.isEmpty() && term.form() == Term.Form.PLAIN) {
      return;
    }
    double[] byLabel = new double[labels.size()];
    Arrays.fill(byLabel, Double.NaN);
    int r = 0;
    try {
      for (; r < rows.count; r++) {
        if (Double.isNaN(out[r])) {
          continue;
        }
        if (!labels.isEmpty()) {
          int label = (int) out[r];
          byLabel[label] =
              Double.isNaN(byLabel[label]) ? term.of(labels.get(label), known) : byLabel[label];
          out[r] = byLabel[label];
        } else {
          double value = known.isEmpty() ? term.of(out[r]) : Double.NaN;
          out[r] = Double.isNaN(value) ? term.of(spelling(out[r]), known) : value;
        }
      }
    } catch (IllegalArgumentException unusable) {
      throw new InvalidReadingException(rows.first + r, String.valueOf(unusable.getMessage()));
    }
  }

  /** Spells a whole number without a point. */
  public static String spelling(double number) {
    return number == (long) number ? Long.toString((long) number) : Double.toString(number);
  }
}
