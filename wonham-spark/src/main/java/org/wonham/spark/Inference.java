package org.wonham.spark;

import static org.apache.spark.sql.types.DataTypes.DoubleType;
import static org.apache.spark.sql.types.DataTypes.LongType;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import org.wonham.InvalidReadingException;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.io.BeliefTable;
import org.wonham.io.PathTable;
import org.wonham.io.ResultTable;

/** One of the core's algorithms, as a job from a sequence's rows to rows of results. */
final class Inference implements Groups.Job<Row>, Serializable {
  enum Kind {
    FILTER,
    SMOOTH,
    DECODE,
    DWELLS,
    SCORE
  }

  private static final long serialVersionUID = 1;

  /** How many cells of results a filter works ahead. */
  private static final int CELLS_AHEAD = 8192;

  final Output output;

  private final Kind kind;
  private final PortableModel portable;
  private final RowLayout layout;
  private final boolean allProbabilities;
  private final int lag;
  private final @Nullable LearningPlan plan;

  // A task makes these once, for all its sequences.
  private transient @Nullable Model model;
  private transient @Nullable ResultTable table;

  Inference(
      Kind kind,
      PortableModel portable,
      Columns columns,
      boolean allProbabilities,
      int lag,
      @Nullable LearningPlan plan) {
    this.plan = plan;
    this.kind = kind;
    this.portable = portable;
    this.layout = columns.layout;
    this.allProbabilities = allProbabilities;
    this.lag = lag;
    StructType score = new StructType().add("rows", LongType).add("log_likelihood", DoubleType);
    output =
        kind == Kind.SCORE
            ? Output.byId(columns, score)
            : Output.of(columns, table(portable.model()), plan != null);
  }

  private ResultTable table(Model own) {
    return switch (kind) {
      case FILTER, SCORE -> BeliefTable.filtered(own, allProbabilities);
      case SMOOTH -> BeliefTable.smoothed(own, allProbabilities);
      case DECODE, DWELLS -> PathTable.of(own, kind == Kind.DWELLS);
    };
  }

  @Override
  public Iterator<Row> run(Iterator<Row> rows) {
    if (model == null || table == null) {
      model = portable.model();
      table = table(model);
    }
    return switch (kind) {
      case FILTER -> new Filtering(model, (BeliefTable) table, rows);
      case SCORE -> List.of(score(model, rows)).iterator();
      case SMOOTH, DECODE, DWELLS -> whole(model, table, Groups.rest(rows));
    };
  }

  private int rowsAhead() {
    return Math.max(2, CELLS_AHEAD / output.width());
  }

  /** Draws rows from Spark's sorter only as Spark draws results. */
  private final class Filtering implements Iterator<Row> {
    private final Iterator<Row> rows;
    private final BeliefTable beliefs;
    private final SequenceFilter sequence;
    private final List<@Nullable Object[]> ready = new ArrayList<>();
    private int next;

    Filtering(Model model, BeliefTable beliefs, Iterator<Row> rows) {
      this.rows = rows;
      this.beliefs = beliefs;
      sequence = new SequenceFilter(model, layout, plan);
    }

    @Override
    public boolean hasNext() {
      return next < ready.size() || rows.hasNext();
    }

    @Override
    public Row next() {
      if (!hasNext()) {
        throw new NoSuchElementException();
      }
      if (next == ready.size()) {
        ready.clear();
        next = 0;
        List<Row> taken = Groups.next(rows, rowsAhead());
        sequence.take(taken, beliefs, output, ready);
        if (!rows.hasNext()) {
          sequence.logWarnings(taken.get(0));
        }
      }
      return Output.wrap(ready.get(next++));
    }
  }

  private Row score(Model model, Iterator<Row> rows) {
    SequenceFilter sequence = new SequenceFilter(model, layout, null);
    List<Row> taken;
    do {
      taken = Groups.next(rows, rowsAhead());
      sequence.take(taken, block -> {});
    } while (sequence.error == null && rows.hasNext());
    sequence.logWarnings(taken.get(0));
    return sequence.error == null
        ? output.row(taken.get(0), sequence.filter.rows(), sequence.filter.logLikelihood())
        : Output.wrap(output.failed(taken.get(0), sequence.error));
  }

  private Iterator<Row> whole(Model model, ResultTable table, List<Row> rows) {
    try {
      ResultTable.Rows results = results(model, table, layout.recording(rows));
      return Groups.lazily(
          results.count(),
          r -> Output.wrap(output.cells(rows.get(results.dataRow(r)), results, r)));
    } catch (InvalidReadingException fault) {
      String error = layout.setAside(rows.get((int) fault.row()), fault);
      return Groups.lazily(
          kind == Kind.DWELLS ? 1 : rows.size(),
          r -> Output.wrap(output.failed(rows.get(r), error)));
    }
  }

  private ResultTable.Rows results(Model model, ResultTable table, Recording recording) {
    if (table instanceof PathTable paths) {
      return paths.rows(model.decode(recording));
    }
    BeliefTable.Buffer beliefs = ((BeliefTable) table).buffer(recording.rows());
    model.smooth(recording, lag, beliefs);
    return beliefs;
  }
}
