package org.wonham.spark;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import org.wonham.InvalidReadingException;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.fit.Learner;
import org.wonham.inference.BeliefSink;
import org.wonham.inference.Filter;
import org.wonham.inference.Snapshot;
import org.wonham.io.BeliefTable;
import org.wonham.sensor.Reads;

/** The core's filter for one id, fed with Spark's rows a few at a time until one is bad. */
final class SequenceFilter {
  Filter filter;

  /** The first row's clock, from which times count. */
  @Nullable Object origin;

  /** Why the sequence is set aside; null while it is not. */
  @Nullable String error;

  private final Model model;
  private final RowLayout layout;
  private final boolean firstNeedsSecond;
  private final @Nullable LearningPlan plan;
  private @Nullable Learner learner;

  SequenceFilter(Model model, RowLayout layout, @Nullable LearningPlan plan) {
    this.model = model;
    this.layout = layout;
    this.plan = plan;
    learner = plan == null ? null : plan.learner();
    filter = learner == null ? model.filter() : learner.filter();
    firstNeedsSecond =
        Double.isNaN(layout.firstInterval())
            && model.sensor().reads().filter(reads -> reads != Reads.CUMULATIVE).isPresent();
  }

  /** The filter's state, with its learner's. */
  byte[] state() {
    byte[] snapshot = filter.snapshot().toBytes();
    return learner == null ? snapshot : LearningPlan.pack(snapshot, learner.state().toBytes());
  }

  /** Goes on from a {@link #state}. Learning begins at one that has no learner. */
  void restore(byte[] state) {
    List<byte[]> parts = LearningPlan.unpack(state);
    Snapshot snapshot = Snapshot.fromBytes(parts.get(0));
    try {
      if (parts.size() > 1 && learner == null) {
        throw new IllegalArgumentException("the checkpoint holds a learner");
      }
      learner = parts.size() > 1 && learner != null ? learner.resumed(parts.get(1)) : learner;
      filter = learner == null ? model.restore(snapshot) : learner.filter("", snapshot);
    } catch (IllegalArgumentException mismatch) {
      throw new IllegalArgumentException(
          "the query's checkpoint was made with another model"
              + (parts.size() > 1
                  ? ", or with other settings of learn and memory; restart as before,"
                  : "; restart with that model,")
              + " or with a new checkpoint location",
          mismatch);
    }
  }

  /** Whether the next row is a first one whose interval only the row after it can give. */
  boolean needsTwoRows() {
    return firstNeedsSecond && filter.rows() == 0 && error == null;
  }

  /** Takes the next rows. The sink gets the beliefs of those before the first bad one. */
  void take(List<Row> rows, BeliefSink sink) {
    if (error != null) {
      return;
    }
    long before = filter.rows();
    if (before == 0) {
      origin = rows.get(0).get(layout.clock());
      Model own = model.forSequence(RowLayout.text(rows.get(0).get(RowLayout.ID)));
      filter = own.equals(model) ? filter : own.filter();
    }
    int good = rows.size();
    InvalidReadingException fault = null;
    Recording recording = null;
    while (recording == null && good > (fault != null && needsTwoRows() ? 1 : 0)) {
      try {
        recording = layout.recording(rows.subList(0, good), origin);
      } catch (InvalidReadingException unreadable) {
        fault = unreadable;
        good = (int) unreadable.row();
      }
    }
    try {
      if (recording != null) {
        filter.update(recording, sink);
      }
    } catch (InvalidReadingException refused) {
      fault = refused;
      good = (int) Math.max(0, refused.row() - before);
    }
    if (fault != null) {
      error = layout.setAside(rows.get(good), fault);
    }
  }

  /** Takes the next rows, and adds a row of results for each. */
  void take(List<Row> rows, BeliefTable table, Output output, List<@Nullable Object[]> results) {
    BeliefTable.Buffer beliefs = table.buffer(rows.size());
    Map<Integer, String> models = new HashMap<>();
    if (plan == null || learner == null) {
      take(rows, beliefs);
    } else {
      learn(rows, beliefs, plan, learner, models);
    }
    int start = results.size();
    for (int r = 0; r < rows.size(); r++) {
      Row row = rows.get(r);
      results.add(r < beliefs.count() ? output.cells(row, beliefs, r) : output.failed(row, error));
    }
    models.forEach(
        (r, text) -> results.get(start + r)[output.schema.fieldIndex(LearningPlan.COLUMN)] = text);
  }

  /** Takes the next rows, and notes each new model by the first row that is filtered under it. */
  private void learn(
      List<Row> rows,
      BeliefTable.Buffer beliefs,
      LearningPlan how,
      Learner own,
      Map<Integer, String> models) {
    Model[] last = {own.model()};
    BeliefSink sink =
        block -> {
          if (!own.model().equals(last[0])) {
            last[0] = own.model();
            models.put(beliefs.count(), how.text(last[0]));
          }
          beliefs.accept(block);
        };
    var unused =
        OneCore.call(
            () -> {
              take(rows, sink);
              return beliefs;
            });
  }

  void logWarnings(Row any) {
    for (String warning : filter.warnings()) {
      LoggerFactory.getLogger(HiddenMarkovModel.class)
          .warn("id {}: {}", RowLayout.text(any.get(RowLayout.ID)), warning);
    }
  }
}
