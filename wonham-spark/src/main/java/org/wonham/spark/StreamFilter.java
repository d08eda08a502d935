package org.wonham.spark;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.count;
import static org.apache.spark.sql.functions.count_if;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.types.DataTypes.BinaryType;
import static org.apache.spark.sql.types.DataTypes.BooleanType;
import static org.apache.spark.sql.types.DataTypes.LongType;
import static org.apache.spark.sql.types.DataTypes.StringType;
import static org.wonham.spark.EventTime.NEVER;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.api.java.function.FlatMapGroupsWithStateFunction;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.streaming.GroupState;
import org.apache.spark.sql.streaming.GroupStateTimeout;
import org.apache.spark.sql.streaming.OutputMode;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import org.wonham.InvalidReadingException;
import org.wonham.Model;
import org.wonham.io.BeliefTable;
import scala.jdk.javaapi.CollectionConverters;

/**
 * A filter for each id of a stream. A row waits in the state store until the watermark passes it,
 * when no earlier one can come. Everything is decided in event time, so a batch that is run again
 * gives the same rows.
 */
final class StreamFilter implements FlatMapGroupsWithStateFunction<Row, Row, Row, Row> {
  private static final long serialVersionUID = 1;

  // The fields of the state. Checkpoints hold them, so they can never change.
  private static final int SNAPSHOT = 0;
  private static final int ORIGIN = 1;
  private static final int ERROR = 2;
  private static final int LAST = 3;
  private static final int WAITING = 4;

  private final PortableModel portable;
  private final RowLayout layout;
  private final Output output;
  private final boolean allProbabilities;
  private final long idle;
  private final @Nullable LearningPlan plan;
  private transient @Nullable Model model;
  private transient @Nullable BeliefTable table;

  StreamFilter(
      PortableModel portable,
      Columns columns,
      boolean allProbabilities,
      long idle,
      @Nullable LearningPlan plan) {
    this.plan = plan;
    this.portable = portable;
    this.layout = columns.layout;
    this.allProbabilities = allProbabilities;
    this.idle = Math.min(idle, 2 * NEVER);
    BeliefTable table = BeliefTable.filtered(portable.model(), allProbabilities);
    output =
        Output.of(
            columns,
            table,
            plan != null,
            Output.field("row", LongType),
            Output.field("late", BooleanType));
  }

  StructType schema() {
    return output.schema;
  }

  /** Builds the query, whose progress reports the counts of rows under the given name. */
  Dataset<Row> apply(Dataset<?> data, Columns columns, long lateness, String metrics) {
    Dataset<Row> rows = EventTime.select(data, columns, lateness);
    StructType waiting = new StructType();
    for (StructField field : rows.schema().fields()) {
      waiting = waiting.add(field.name(), field.dataType());
    }
    StructType state =
        new StructType()
            .add("snapshot", BinaryType)
            .add("origin", waiting.fields()[layout.clock()].dataType())
            .add("error", StringType)
            .add("last", LongType)
            .add("waiting", DataTypes.createArrayType(waiting));
    return Columns.byId(rows)
        .flatMapGroupsWithState(
            this,
            OutputMode.Append(),
            Encoders.row(state),
            Encoders.row(output.schema),
            GroupStateTimeout.EventTimeTimeout())
        .observe(
            metrics,
            count(lit(1)).as("rows"),
            count_if(col("late")).as("late"),
            count_if(layout.setsAside() ? col("error").isNotNull() : lit(false)).as("set_aside"));
  }

  private static int millisField(Row row) {
    return row.size() - 2;
  }

  private static long millis(Row row) {
    return row.getLong(millisField(row));
  }

  @Override
  public Iterator<Row> call(Row id, Iterator<Row> arrivals, GroupState<Row> state) {
    if (model == null || table == null) {
      model = portable.model();
      table = BeliefTable.filtered(model, allProbabilities);
    }
    // Spark gives 0 until it has seen a time.
    long watermark = state.getCurrentWatermarkMs();
    Turn turn =
        new Turn(
            model.forSequence(RowLayout.text(id.get(0))),
            table,
            watermark == 0 ? -NEVER : watermark,
            state);
    arrivals.forEachRemaining(turn::admit);
    turn.release();
    turn.store(state);
    return turn.results.stream().map(Output::wrap).iterator();
  }

  /** One id's share of a micro-batch. */
  private final class Turn {
    final List<@Nullable Object[]> results = new ArrayList<>();

    private final Model model;
    private final BeliefTable beliefs;
    private final long watermark;
    private final int lateField = output.schema.fieldIndex("late");
    private final List<Row> waiting = new ArrayList<>();
    private SequenceFilter sequence;

    /** The event time of the last row filtered. */
    private long last = Long.MIN_VALUE;

    Turn(Model model, BeliefTable beliefs, long watermark, GroupState<Row> state) {
      this.model = model;
      this.watermark = watermark;
      this.beliefs = beliefs;
      sequence = new SequenceFilter(model, layout, plan);
      if (!state.exists()) {
        return;
      }
      Row stored = state.get();
      sequence.restore((byte[]) stored.get(SNAPSHOT));
      sequence.origin = stored.get(ORIGIN);
      sequence.error = stored.getString(ERROR);
      last = stored.getLong(LAST);
      waiting.addAll(stored.getList(WAITING));
    }

    void admit(Row row) {
      boolean timed = !row.isNullAt(millisField(row));
      if (timed && millis(row) >= watermark) {
        waiting.add(row);
        return;
      }
      @Nullable Object[] cells = output.cells(row);
      cells[lateField] = timed;
      if (!timed) {
        cells[cells.length - 1] = layout.setAside(row, whyUntimed(row));
      }
      results.add(cells);
    }

    private InvalidReadingException whyUntimed(Row row) {
      try {
        layout.check(row, 0);
      } catch (InvalidReadingException fault) {
        return fault;
      }
      return new InvalidReadingException(
          0,
          "the time is thousands of years away when counted in '"
              + layout.shape().timeUnit()
              + "'; set the model's time_unit to the column's");
    }

    /** Filters the rows that the watermark has passed. */
    void release() {
      waiting.sort(layout::compare);
      int from = 0;
      while (passed(from)) {
        // The gap decides, not the timer, so that results do not depend on the batches.
        if (last != Long.MIN_VALUE && millis(waiting.get(from)) - last > idle) {
          sequence = new SequenceFilter(model, layout, plan);
          last = Long.MIN_VALUE;
        }
        int to = from + 1;
        while (passed(to) && millis(waiting.get(to)) - millis(waiting.get(to - 1)) <= idle) {
          to++;
        }
        long end = millis(waiting.get(to - 1));
        if (to == from + 1 && sequence.needsTwoRows() && end + idle >= watermark) {
          break;
        }
        filter(waiting.subList(from, to));
        last = end;
        from = to;
      }
      waiting.subList(0, from).clear();
    }

    private boolean passed(int index) {
      return index < waiting.size() && millis(waiting.get(index)) < watermark;
    }

    private void filter(List<Row> rows) {
      int start = results.size();
      long row = sequence.filter.rows();
      sequence.take(rows, beliefs, output, results);
      sequence.logWarnings(rows.get(0));
      for (@Nullable Object[] cells : results.subList(start, results.size())) {
        cells[lateField - 1] = row < sequence.filter.rows() ? Long.valueOf(row++) : null;
        cells[lateField] = false;
      }
    }

    void store(GroupState<Row> state) {
      // Only a first row that waits for its second can be behind the watermark.
      int next = passed(0) ? 1 : 0;
      long due =
          next < waiting.size()
              ? millis(waiting.get(next))
              : (waiting.isEmpty() ? last : millis(waiting.get(0))) + idle;
      if (due < watermark) {
        state.remove();
        return;
      }
      state.update(
          RowFactory.create(
              sequence.state(),
              sequence.origin,
              sequence.error,
              last,
              CollectionConverters.asScala(waiting).toList()));
      state.setTimeoutTimestamp(Math.max(due, 1));
    }
  }
}
