package org.wonham.internal.engine;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.wonham.InvalidReadingException;
import org.wonham.Recording;
import org.wonham.inference.Belief;
import org.wonham.inference.BeliefSink;
import org.wonham.inference.Filter;
import org.wonham.inference.Forecast;
import org.wonham.inference.Snapshot;
import org.wonham.internal.engine.pass.Forward;
import org.wonham.internal.engine.pass.ForwardState;
import org.wonham.internal.engine.result.StoredBelief;
import org.wonham.internal.engine.result.StoredForecast;
import org.wonham.internal.engine.step.Block;
import org.wonham.internal.engine.step.BoundSensor;
import org.wonham.internal.engine.step.Cursor;
import org.wonham.internal.engine.step.Gaps;
import org.wonham.internal.engine.step.RowRules;
import org.wonham.internal.engine.step.Step;
import org.wonham.internal.engine.step.Trellis;
import org.wonham.internal.kernel.Vectors;
import org.wonham.internal.transition.Semigroup;
import org.wonham.internal.transition.Transition;

/** The forward recursion as a user holds it. */
public final class LiveFilter implements Filter {
  private final Engine engine;
  private final BoundSensor sensor;
  private final int n;
  private final @Nullable Gaps gaps;
  private final ForwardState progress;
  private final double[] single = new double[1];

  /** Where the cursor will stand if the block in hand is taken. */
  private final Cursor next;

  /** The belief at the last row: the progress's own, unless missing readings hold that back. */
  private final double[] shown;

  private final int capacity;
  private final Step step;
  private final Forward forward;
  private final Block block;
  private final Trellis trellis;
  private final double[] logLikelihoods;

  LiveFilter(Engine engine, int capacity) {
    this.engine = engine;
    sensor = engine.sensor;
    n = sensor.chain().states();
    gaps = sensor.newGaps();
    progress = new ForwardState(sensor);
    next = progress.cursor.copy();
    shown = gaps == null ? progress.belief : progress.belief.clone();
    this.capacity = capacity;
    step = sensor.newStep(capacity);
    forward = new Forward(step, n, capacity);
    block = new Block(capacity, sensor.width());
    trellis = new Trellis(capacity, n);
    logLikelihoods = new double[capacity];
  }

  /** Goes on from a snapshot, which must bear a fingerprint. */
  public void restore(Snapshot snapshot, byte[] fingerprint) {
    ((StoredSnapshot) snapshot).restore(fingerprint, progress, shown);
  }

  /**
   * Returns a filter that goes on from here under a model of the same shape; this one, if that is
   * its own.
   */
  public LiveFilter under(Engine other) {
    if (other.equals(engine)) {
      return this;
    }
    LiveFilter carried = new LiveFilter(other, capacity);
    if (rows() > 0) {
      carried.progress.set(progress);
      System.arraycopy(shown, 0, carried.shown, 0, n);
    }
    carried.progress.cursor.set(progress.cursor);
    return carried;
  }

  /** Returns the time that the first reading covers, or NaN if that is not known. */
  public double firstInterval() {
    return progress.cursor.firstInterval;
  }

  @Override
  public void update(double time, double reading) {
    single[0] = reading;
    update(time, single);
  }

  @Override
  public void update(double time, double[] reading) {
    next.set(progress.cursor);
    next.fill(block, time, reading);
    take();
  }

  @Override
  public void update(double reading) {
    if (rows() == 0 && Double.isNaN(progress.cursor.firstInterval)) {
      setFirstInterval(1);
    }
    update(rows() == 0 ? 0 : time() + 1, reading);
  }

  @Override
  public void update(Recording rows) {
    takeAll(rows, null);
  }

  @Override
  public void update(Recording rows, BeliefSink sink) {
    takeAll(rows, sink);
  }

  private void takeAll(Recording rows, @Nullable BeliefSink sink) {
    for (int from = 0; from < rows.rows(); from += block.count) {
      take(rows, from, Math.min(capacity, rows.rows() - from), sink);
    }
  }

  private void take(Recording rows, int from, int count, @Nullable BeliefSink sink) {
    long firstRow = rows();
    int offset;
    try {
      next.set(progress.cursor);
      next.fill(block, rows, from, count);
      offset = take();
    } catch (InvalidReadingException fault) {
      long good = fault.row() - firstRow;
      if (good > 0 && good < count) {
        take(rows, from, (int) good, sink);
      }
      throw fault;
    } catch (RuntimeException fromUsersCode) {
      // It names no row, so the rows go one at a time until it comes again.
      for (int row = from; count > 1 && row < from + count; row++) {
        take(rows, row, 1, sink);
      }
      throw fromUsersCode;
    }
    if (sink != null) {
      forward.logLikelihoods(count, logLikelihoods);
      engine
          .estimates
          .view(trellis.beliefs, offset, count, firstRow, logLikelihood(), logLikelihoods)
          .withBaseline(block.baseline, 0)
          .lendTo(sink);
    }
  }

  /** Takes the block in hand, and returns where in the trellis its beliefs start. */
  private int take() {
    double[] beliefs = trellis.beliefs;
    forward.advance(block, trellis, progress);
    progress.cursor.set(next);
    if (gaps == null) {
      return n;
    }
    System.arraycopy(beliefs, n, beliefs, 0, block.count * n);
    gaps.filtered(block, beliefs);
    System.arraycopy(beliefs, (block.count - 1) * n, shown, 0, n);
    return 0;
  }

  @Override
  public void setFirstInterval(double interval) {
    if (rows() > 0) {
      throw new IllegalStateException("the first interval must be set before the first row");
    }
    progress.cursor.firstInterval = RowRules.checkInterval("the interval", interval);
  }

  @Override
  public Belief belief() {
    return new StoredBelief(engine.estimates, visible().clone());
  }

  @Override
  public double mean() {
    return engine.estimates.mean(visible(), 0);
  }

  @Override
  public int map() {
    return engine.estimates.map(visible(), 0);
  }

  @Override
  public double probability(int state) {
    return Math.min(1, visible()[Objects.checkIndex(state, engine.estimates.states)]);
  }

  /** The belief at the last row, summed over any histories. */
  private double[] visible() {
    return engine.estimates.histories == 1
        ? shown
        : rows() == 0 ? sensor.shownChain().initial() : engine.estimates.fold(shown, 0, 1);
  }

  @Override
  public double logLikelihood() {
    return progress.logLikelihood();
  }

  @Override
  public long rows() {
    return progress.cursor.rows;
  }

  @Override
  public double time() {
    return rows() == 0 ? Double.NaN : progress.cursor.time;
  }

  @Override
  public Belief beliefAt(double time) {
    requireRows();
    if (!sensor.chain().isContinuous()) {
      throw new IllegalStateException("a discrete-time chain moves by rows; use forecast(steps)");
    }
    if (time == time()) {
      return belief();
    }
    double interval = RowRules.checkInterval("the time since the last row", time - time());
    return sensor.varies()
        ? forecast(Recording.of(new double[] {time}, new double[1])).get(0).belief()
        : new StoredBelief(
            engine.estimates, move(Semigroup.of(sensor.chain()).over(interval), shown));
  }

  @Override
  public List<Forecast> forecast(int steps) {
    requireRows();
    double spacing = progress.cursor.spacing;
    if (Double.isNaN(spacing) && sensor.chain().isContinuous()) {
      throw new IllegalStateException(
          "the rows have set no spacing; give the interval to forecast");
    }
    return forecast(steps, Double.isNaN(spacing) ? 1 : spacing);
  }

  @Override
  public List<Forecast> forecast(int steps, double interval) {
    requireRows();
    RowRules.checkInterval("the interval", interval);
    if (steps < 0) {
      throw new IllegalArgumentException("the number of steps is " + steps + "; give 0 or more");
    }
    double[] times = new double[steps];
    Arrays.setAll(times, k -> time() + (k + 1) * interval);
    if (steps > 0 && sensor.varies()) {
      return forecast(Recording.of(times, new double[steps]));
    }
    double elapsed = sensor.chain().isContinuous() ? interval : 1;
    return forecast(times, k -> elapsed, k -> (k + 1) * elapsed);
  }

  @Override
  public List<Forecast> forecast(Recording future) {
    requireRows();
    double[] times = future.times();
    RowRules.checkInterval("the time from the last row to the first forecast", times[0] - time());
    if (!sensor.varies()) {
      boolean continuous = sensor.chain().isContinuous();
      return forecast(
          times,
          k -> continuous ? times[k] - (k == 0 ? time() : times[k - 1]) : 1,
          k -> continuous ? times[k] - time() : k + 1);
    }
    List<Forecast> forecasts = new ArrayList<>();
    sensor.forecast(
        progress.cursor.copy(),
        progress.belief,
        future,
        (belief, reading) ->
            forecasts.add(
                new StoredForecast(
                    times[forecasts.size()],
                    new StoredBelief(engine.estimates, engine.estimates.fold(belief, 0, 1)),
                    raised(reading, times[forecasts.size()]))));
    return List.copyOf(forecasts);
  }

  /** Takes each row's interval, and the time to it from the last row, on the chain's clock. */
  private List<Forecast> forecast(
      double[] times, IntToDoubleFunction intervals, IntToDoubleFunction ahead) {
    Semigroup moves = Semigroup.of(sensor.chain());
    List<Forecast> forecasts = new ArrayList<>();
    double[] belief = shown;
    for (int k = 0; k < times.length; k++) {
      double interval = intervals.applyAsDouble(k);
      belief = interval > 0 ? move(moves.over(interval), belief) : belief;
      double[] reading =
          sensor.expectedReading(
              progress.cursor, progress.belief, ahead.applyAsDouble(k), interval, belief);
      forecasts.add(
          new StoredForecast(
              times[k], new StoredBelief(engine.estimates, belief), raised(reading, times[k])));
    }
    return List.copyOf(forecasts);
  }

  /** Adds the baseline that is expected at some time to a forecast of the reading. */
  private double[] raised(double[] reading, double time) {
    if (!sensor.trackers().isEmpty()) {
      reading[0] += progress.cursor.offsetAt(time);
    }
    return reading;
  }

  private double[] move(Transition transition, double[] belief) {
    double[] moved = new double[n];
    transition.forward(belief, 0, moved, 0);
    return Vectors.normalise(moved);
  }

  private void requireRows() {
    if (rows() == 0) {
      throw new IllegalStateException("there is no row to look ahead from; observe one first");
    }
  }

  @Override
  public Snapshot snapshot() {
    return snapshot(engine.fingerprint());
  }

  public Snapshot snapshot(byte[] fingerprint) {
    return StoredSnapshot.of(fingerprint, progress, shown);
  }

  @Override
  public List<String> warnings() {
    return step.warnings();
  }
}
