package org.wonham.spark;

import java.io.Serializable;
import java.math.BigDecimal;
import java.sql.Timestamp;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.StringJoiner;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;
import org.wonham.InvalidReadingException;
import org.wonham.Recording;
import scala.collection.Seq;
import scala.jdk.javaapi.CollectionConverters;

/**
 * Where the rows that {@link Columns} selects keep each thing, and how they become recordings. The
 * fields from the clock up to the kept ones are the sort key. It covers all that a result depends
 * on, so rows of one time have one order however Spark delivered them.
 *
 * @param clock the time as a number of ticks
 * @param ticks how many of those make the model's unit of time
 * @param firstInterval NaN if not given
 * @param setsAside whether a bad sequence is reported in the results, rather than thrown
 */
record RowLayout(
    ReadingFormat shape,
    int clock,
    double ticks,
    int reading,
    int sigma,
    Covariates covariates,
    int firstKept,
    int kept,
    int fault,
    double firstInterval,
    boolean setsAside)
    implements Serializable {
  static final int ID = 0;
  static final int TIME = 1;
  static final int ABSENT = -1;

  /** Reads sorted rows. A fault's row counts from the first of them. */
  Recording recording(List<Row> rows, @Nullable Object origin) {
    int count = rows.size();
    int width = shape.width();
    double[] times = new double[count];
    double[] readings = new double[Math.multiplyExact(count, width)];
    double[] noise = sigma == ABSENT ? null : new double[count];
    List<Symbols> symbols =
        shape.readings().stream().map(one -> new Symbols(one.symbols())).toList();
    boolean text = shape.readsText();
    for (int r = 0; r < count; r++) {
      Row row = rows.get(r);
      check(row, r);
      times[r] = elapsed(origin, row.get(clock));
      for (int i = 0; i < width; i++) {
        readings[r * width + i] =
            text
                ? value(shape.readings().get(i), symbols.get(i), row.getString(reading + i), r)
                : row.getDouble(reading + i);
      }
      if (noise != null) {
        noise[r] = row.getDouble(sigma);
      }
    }
    return covariates
        .addTo(FlatRecordings.of(times, readings, noise, firstInterval), rows)
        .withName(text(rows.get(0).get(ID)));
  }

  private static double value(
      ReadingFormat.Reading kind, Symbols symbols, @Nullable String cell, int row) {
    if (!kind.symbols().isEmpty()) {
      return symbols.index(cell, row);
    }
    Double code = kind.codes().get(Symbols.present(cell));
    return code != null ? code : Symbols.number(cell, row);
  }

  /** Reads a whole sequence. */
  Recording recording(List<Row> rows) {
    return recording(rows, rows.get(0).get(clock));
  }

  /** Throws if a row is unusable whatever the model. */
  void check(Row row, int place) {
    if (fault != ABSENT && !row.isNullAt(fault)) {
      throw new InvalidReadingException(place, row.getString(fault));
    }
    if (row.isNullAt(ID)) {
      throw new InvalidReadingException(place, "the id is null; give each row one, or drop it");
    }
    if (row.isNullAt(clock)) {
      throw new InvalidReadingException(
          place, "the time is null or NaN; give each row one, or drop it");
    }
  }

  /** Exact times lose their origin before they are rounded, so that intervals keep every digit. */
  private double elapsed(@Nullable Object origin, Object time) {
    if (time instanceof Double || time instanceof Float || origin == null) {
      return ((Number) time).doubleValue();
    }
    if (time instanceof BigDecimal decimal) {
      return decimal.subtract((BigDecimal) origin).doubleValue();
    }
    return (double) (((Number) time).longValue() - ((Number) origin).longValue()) / ticks;
  }

  /** Orders rows as Spark does by {@link Columns#order()}. */
  int compare(Row a, Row b) {
    int order = 0;
    for (int i = clock; order == 0 && i < firstKept; i++) {
      order = compareCells(a.get(i), b.get(i));
    }
    return order;
  }

  private static int compareCells(@Nullable Object a, @Nullable Object b) {
    if (a == null || b == null) {
      return Boolean.compare(a != null, b != null);
    }
    if (a instanceof String text) {
      return Arrays.compare(text.codePoints().toArray(), ((String) b).codePoints().toArray());
    }
    if (a instanceof BigDecimal decimal) {
      return decimal.compareTo((BigDecimal) b);
    }
    if (a instanceof Double || a instanceof Float) {
      // Adding zero makes −0 and 0 one number, as they are to Spark.
      return Double.compare(((Number) a).doubleValue() + 0.0, ((Number) b).doubleValue() + 0.0);
    }
    return Long.compare(((Number) a).longValue(), ((Number) b).longValue());
  }

  /** Returns what to report of the row that spoils a sequence, or throws it. */
  String setAside(Row row, InvalidReadingException cause) {
    String message = String.valueOf(cause.getMessage());
    return setAside(
        row.get(ID),
        row.isNullAt(TIME) ? message : "at time " + text(row.get(TIME)) + ", " + message);
  }

  String setAside(@Nullable Object id, String cause) {
    if (!setsAside) {
      throw new BadSequenceException(text(id), cause);
    }
    return cause;
  }

  /** Prints an id or a time alike in every JVM. */
  static String text(@Nullable Object cell) {
    if (cell instanceof byte[] bytes) {
      return HexFormat.of().formatHex(bytes);
    }
    if (cell instanceof Timestamp timestamp) {
      return timestamp.toInstant().toString();
    }
    if (cell instanceof BigDecimal decimal) {
      return decimal.stripTrailingZeros().toPlainString();
    }
    if (cell instanceof Row struct) {
      return text(struct.toSeq());
    }
    if (cell instanceof Seq<?> parts) {
      StringJoiner text = new StringJoiner(", ", "(", ")");
      CollectionConverters.asJava(parts).forEach(part -> text.add(text(part)));
      return text.toString();
    }
    return String.valueOf(cell);
  }
}
