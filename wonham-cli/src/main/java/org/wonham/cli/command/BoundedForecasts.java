package org.wonham.cli.command;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.wonham.bounds.BoundedFilter;
import org.wonham.bounds.BoundedModel;
import org.wonham.bounds.Bounds;
import org.wonham.bounds.Monitor.Decision;
import org.wonham.cli.stream.StreamedSequence;
import org.wonham.cli.terminal.Failures;
import org.wonham.io.DataReader;
import org.wonham.io.Sequence;
import org.wonham.io.TableWriter;

/** The rows of {@code bounds --steps}: those that follow the last of each sequence. */
final class BoundedForecasts {
  private record End(StreamedSequence rows, BoundedFilter filter) {}

  private final BoundedModel model;
  private final DataReader reader;
  private final Consumer<List<String>> notes;
  private final Map<Integer, End> ends = new LinkedHashMap<>();

  /** Takes all the rows. */
  BoundedForecasts(
      BoundedModel model,
      DataReader reader,
      Supplier<@Nullable Sequence> blocks,
      Consumer<List<String>> notes) {
    this.model = model;
    this.reader = reader;
    this.notes = notes;
    notes.accept(
        model.forecastsFromExactFilter()
            ? List.of(
                "the matrices are proved to bound predictions of the mean but not the filter, so"
                    + " they go on from the exact belief at the last row")
            : model.notes());
    for (Sequence block = blocks.get(); block != null; block = blocks.get()) {
      take(block);
    }
  }

  private void take(Sequence block) {
    End end =
        ends.computeIfAbsent(
            block.index(),
            index ->
                new End(new StreamedSequence(block.id(), model.model(), null), model.forecaster()));
    Failures.located(block, () -> end.filter().update(block.recording()));
    Sequence before = end.rows().last;
    if (before != null) {
      end.rows().timeBeforeLast = before.recording().time(before.rows() - 1);
    }
    end.rows().last = block;
  }

  /**
   * @param given the length of a step, if the user or the bounds fix it
   * @param scale the seconds in a unit of the times
   */
  void write(
      TableWriter table,
      BoundsTable columns,
      int steps,
      @Nullable Double given,
      double scale,
      @Nullable Double alarm) {
    boolean continuous = model.model().chain().isContinuous();
    double step =
        given != null ? given : ForecastCommand.usualStep(reader.typicalInterval(), continuous);
    for (End end : ends.values()) {
      Sequence last = Objects.requireNonNull(end.rows().last);
      LaterDates dates =
          reader.hasDates()
              ? new LaterDates(end.rows(), step, scale, !continuous && given == null)
              : null;
      int ahead = 0;
      for (Bounds bounds : end.filter().forecast(steps, step)) {
        ahead++;
        if (reader.idColumn() != null) {
          table.text(last.id());
        }
        if (dates == null) {
          table.timeAt(last, last.recording().time(last.rows() - 1) + ahead * step);
        } else {
          table.text(dates.after(ahead));
        }
        columns.writeBounds(table, bounds);
        if (alarm != null) {
          columns.writeVerdict(table, new Decision(bounds, bounds.against(alarm), false), false);
        }
        table.endRow();
        if (!bounds.certified()) {
          notes.accept(end.filter().notes());
        }
      }
    }
  }
}
