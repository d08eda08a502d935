package org.wonham.internal.fit.online;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.wonham.Recording;
import org.wonham.inference.Belief;
import org.wonham.inference.BeliefSink;
import org.wonham.inference.Filter;
import org.wonham.inference.Forecast;
import org.wonham.inference.Snapshot;
import org.wonham.internal.engine.LiveFilter;
import org.wonham.internal.engine.step.Block;

/**
 * A filter that hands its rows to a learner, and carries its belief over to each new model. The
 * model changes just before the row that follows a full block, however rows are divided between
 * calls.
 */
public final class LearningFilter implements Filter {
  private final AtomicReference<Learning> learner;
  private final String name;

  /** Those that the model may read. */
  private final List<String> wanted;

  /** Those that the rows have had. */
  private @Nullable List<String> columns;

  private LiveFilter live;

  /** Starts a sequence, or goes on from a snapshot. */
  public LearningFilter(
      AtomicReference<Learning> learner, String name, @Nullable Snapshot snapshot) {
    this.learner = learner;
    this.name = name;
    Syllabus syllabus = learning().syllabus;
    wanted =
        Stream.concat(syllabus.start.columns().stream(), Stream.of(Block.NOISE))
            .distinct()
            .toList();
    live = (LiveFilter) learning().fit.current().engine.filter();
    if (snapshot != null) {
      live.restore(snapshot, syllabus.fingerprint);
    }
  }

  private Learning learning() {
    return Objects.requireNonNull(learner.get());
  }

  private LiveFilter live() {
    live = live.under(learning().fit.current().engine);
    return live;
  }

  @Override
  public void update(double time, double reading) {
    update(time, new double[] {reading});
  }

  @Override
  public void update(double time, double[] reading) {
    requireColumns(List.of());
    makeRoom();
    long before = rows();
    double last = time();
    live().update(time, reading);
    hand(before, last, Recording.multivariate(new double[] {time}, new double[][] {reading}));
  }

  @Override
  public void update(double reading) {
    requireColumns(List.of());
    makeRoom();
    long before = rows();
    double last = time();
    live().update(reading);
    hand(before, last, Recording.of(new double[] {time()}, new double[] {reading}));
  }

  @Override
  public void update(Recording rows) {
    takeAll(rows, LiveFilter::update);
  }

  @Override
  public void update(Recording rows, BeliefSink sink) {
    takeAll(rows, (filter, part) -> filter.update(part, sink));
  }

  private void takeAll(Recording rows, BiConsumer<LiveFilter, Recording> update) {
    List<String> present = wanted.stream().filter(rows::hasColumn).toList();
    requireColumns(present);
    for (int from = 0, count; from < rows.rows(); from += count) {
      count = Math.min(makeRoom(), rows.rows() - from);
      Recording part = rows.slice(from, from + count);
      long before = rows();
      double last = time();
      try {
        update.accept(live(), part);
      } finally {
        if (rows() > before) {
          Recording taken = part.slice(0, (int) (rows() - before));
          hand(
              before,
              last,
              taken.hasTimes() && taken.columnNames().equals(present)
                  ? taken
                  : Piece.timed(taken, times(taken, before, last), present));
        }
      }
    }
  }

  /** Rows that have a step and no times follow on from the last row. */
  private static double[] times(Recording rows, long before, double last) {
    double[] times = rows.times();
    if (!rows.hasTimes() && before > 0) {
      double step = rows.evenStep().orElseThrow();
      double origin = last - (double) (before - 1) * step;
      Arrays.setAll(times, row -> origin + (double) (before + row) * step);
    }
    return times;
  }

  private void requireColumns(List<String> present) {
    if (columns != null && !columns.equals(present)) {
      throw new IllegalArgumentException(
          "the rows have the columns "
              + present
              + ", and those before had "
              + columns
              + "; a learner needs the same in all");
    }
  }

  /** Returns how many rows the model in force may take. */
  private int makeRoom() {
    if (learning().room() == 0) {
      learner.set(learning().caughtUp());
    }
    return learning().room();
  }

  private void hand(long before, double last, Recording rows) {
    columns = rows.columnNames();
    double interval =
        before > 0
            ? rows.time(0) - last
            : learning().fit.current().bound.coversFirstInterval() ? live.firstInterval() : 0;
    // An interval of 1 stands for one that is unknown or empty, and so covers no reading.
    Recording covering = rows.withFirstInterval(interval > 0 ? interval : 1);
    learner.set(learning().plus(new Piece(name, before == 0, 0, covering)));
  }

  @Override
  public void setFirstInterval(double interval) {
    live().setFirstInterval(interval);
  }

  @Override
  public Belief belief() {
    return live().belief();
  }

  @Override
  public double mean() {
    return live().mean();
  }

  @Override
  public int map() {
    return live().map();
  }

  @Override
  public double probability(int state) {
    return live().probability(state);
  }

  @Override
  public double logLikelihood() {
    return live().logLikelihood();
  }

  @Override
  public long rows() {
    return live().rows();
  }

  @Override
  public double time() {
    return live().time();
  }

  @Override
  public Belief beliefAt(double time) {
    return live().beliefAt(time);
  }

  @Override
  public List<Forecast> forecast(int steps) {
    return live().forecast(steps);
  }

  @Override
  public List<Forecast> forecast(int steps, double interval) {
    return live().forecast(steps, interval);
  }

  @Override
  public List<Forecast> forecast(Recording future) {
    return live().forecast(future);
  }

  @Override
  public Snapshot snapshot() {
    return live.snapshot(learning().syllabus.fingerprint);
  }

  @Override
  public List<String> warnings() {
    return learning().fit.lost() == 0
        ? live.warnings()
        : List.of(
            "some rows were filtered but not learned from, because their likelihood's gradient is beyond the range of a double");
  }
}
