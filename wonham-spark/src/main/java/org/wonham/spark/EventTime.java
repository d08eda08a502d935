package org.wonham.spark;

import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.floor;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.timestamp_millis;
import static org.apache.spark.sql.functions.unix_millis;
import static org.apache.spark.sql.functions.when;
import static org.apache.spark.sql.types.DataTypes.DoubleType;
import static org.apache.spark.sql.types.DataTypes.TimestampType;

import java.util.Arrays;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.plans.logical.EventTimeWatermark;
import org.apache.spark.sql.types.Metadata;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import org.wonham.io.ReadOptions;

/** Puts a stream's rows on the clock of its watermark. A query can have only one. */
final class EventTime {
  /** The start of the year 9000, in milliseconds: beyond any event time. */
  static final long NEVER = 221_845_392_000_000L;

  private EventTime() {}

  /** The column of times that already carries a watermark, if there is one. */
  static @Nullable StructField watermarked(StructType schema) {
    return Arrays.stream(schema.fields())
        .filter(field -> field.metadata().contains(EventTimeWatermark.delayKey()))
        .filter(field -> field.dataType().equals(TimestampType))
        .findFirst()
        .orElse(null);
  }

  /**
   * Selects the layout's columns, then each row's event time in milliseconds, then the marked
   * column. The event time is that of the stream's own watermark if it has one, put later by as
   * much as the lateness exceeds its delay.
   */
  static Dataset<Row> select(Dataset<?> data, Columns columns, long lateness) {
    StructField own = watermarked(data.schema());
    Dataset<Row> timed;
    if (own == null) {
      timed =
          columns
              .select(data)
              .withColumn("millis", ofClock(columns.layout))
              .withColumn("event", timestamp_millis(coalesce(col("millis"), lit(0L))))
              .withWatermark("event", lateness + " milliseconds");
    } else {
      long longer = Math.max(0, lateness - own.metadata().getLong(EventTimeWatermark.delayKey()));
      Column millis = unix_millis(Columns.column(own)).plus(Math.min(longer, NEVER));
      timed =
          columns
              .select(data, millis.as("millis"), Columns.column(own).as("event", own.metadata()))
              .withColumn(
                  "millis", when(Columns.at(columns.layout.clock()).isNotNull(), col("millis")));
    }
    // Spark drops, unseen, a row whose marked column is behind the watermark. The watermark has
    // been read by now, so moving the mark to a time that is never behind lets late rows be
    // reported.
    Column mark = timestamp_millis(lit(NEVER)).as("mark", timed.schema().apply("event").metadata());
    Stream<Column> unmarked =
        Arrays.stream(timed.drop("event").columns())
            .map(name -> col(name).as(name, Metadata.empty()));
    return timed.select(Stream.concat(unmarked, Stream.of(mark)).toArray(Column[]::new));
  }

  /** Milliseconds from 1970, or from 0 for times that are numbers; null if out of range. */
  private static Column ofClock(RowLayout layout) {
    Column ticks = Columns.at(layout.clock()).cast(DoubleType);
    Column millis =
        layout.clock() == RowLayout.TIME
            ? ticks.multiply(1000 * ReadOptions.secondsPer(layout.shape().timeUnit()))
            : ticks.divide(1000);
    return when(millis.gt(-NEVER).and(millis.lt(NEVER)), floor(millis));
  }
}
