package org.wonham.spark;

import java.util.List;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import org.wonham.InvalidReadingException;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.inference.BeliefSink;
import org.wonham.inference.Filter;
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

  SequenceFilter(Model model, RowLayout layout) {
    this(model, layout, model.filter());
  }

  SequenceFilter(Model model, RowLayout layout, Filter filter) {
    this.model = model;
    this.layout = layout;
    this.filter = filter;
    firstNeedsSecond =
        Double.isNaN(layout.firstInterval())
            && model.sensor().reads().filter(reads -> reads != Reads.CUMULATIVE).isPresent();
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
    take(rows, beliefs);
    for (int r = 0; r < rows.size(); r++) {
      Row row = rows.get(r);
      results.add(r < beliefs.count() ? output.cells(row, beliefs, r) : output.failed(row, error));
    }
  }

  void logWarnings(Row any) {
    for (String warning : filter.warnings()) {
      LoggerFactory.getLogger(HiddenMarkovModel.class)
          .warn("id {}: {}", RowLayout.text(any.get(RowLayout.ID)), warning);
    }
  }
}
