package org.wonham.simulate;

import java.util.Arrays;
import java.util.Objects;
import java.util.SplittableRandom;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.jspecify.annotations.Nullable;
import org.wonham.InvalidReadingException;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.internal.engine.step.RowRules;
import org.wonham.internal.sensor.RowLaw;
import org.wonham.internal.sensor.RowSampler;
import org.wonham.internal.sensor.SensorLaw;
import org.wonham.internal.simulation.EventSource;
import org.wonham.internal.simulation.Instrument;
import org.wonham.internal.simulation.Walker;

/**
 * Draws rows from a model, with no discretisation: an integrating sensor's readings come from the
 * true jump times, whatever method the sensor is filtered by.
 *
 * <p>The first row is at time 0, unless its reading covers an interval; that interval then starts
 * at 0 and is as long as the second row's. A cumulative reading starts at 0. The same seed gives
 * the same rows, however they are cut into calls. A simulator belongs to one thread.
 *
 * <p>A sensor of events draws its own times, so {@link #every} plays no part, and no others can be
 * given. Its rows end early if the chain goes dark for good.
 */
public final class Simulator {
  private final Model model;
  private final long seed;
  private final double meanInterval;
  private final boolean randomTimes;
  private final SensorLaw sensor;
  private final ZigguratSampler.Exponential waits;
  private final Walker walker;

  /** One of these two draws the rows, the second if the model varies. */
  private final @Nullable Instrument instrument;

  private final @Nullable RowSampler sampler;
  private long rows;
  private double time;
  private double interval;

  /** The exact intervals of the last {@link #schedule}, until it is drawn, and its last time. */
  private double[] planned = {};

  private double plannedEnd;

  /** The events behind the last {@link #schedule}, until it is drawn. */
  private @Nullable Simulation events;

  private Simulator(Model model, long seed, double meanInterval, boolean randomTimes) {
    this.model = model;
    this.seed = seed;
    this.meanInterval = meanInterval;
    this.randomTimes = randomTimes;
    sensor = SensorLaw.of(model);
    SplittableRandom streams = new SplittableRandom(seed);
    waits = ZigguratSampler.Exponential.of(split(streams));
    walker = new Walker(model.chain(), split(streams));
    instrument = sensor.varies() ? null : sensor.newInstrument(streams.split());
    sampler = sensor.varies() ? new RowSampler((RowLaw) sensor, streams.split()) : null;
  }

  private static UniformRandomProvider split(SplittableRandom streams) {
    return streams.split()::nextLong;
  }

  /**
   * {@return a simulator of rows one unit of time apart}
   *
   * @param model the chain and the sensor; a sensor given only by its log-density cannot be drawn
   *     from
   * @param seed fixes every draw
   */
  public static Simulator of(Model model, long seed) {
    return new Simulator(model, seed, 1, false);
  }

  /**
   * {@return a new simulator, at its start, of evenly spaced rows}
   *
   * @param interval the time between rows; a discrete-time chain takes one step a row regardless
   */
  public Simulator every(double interval) {
    return new Simulator(model, seed, RowRules.checkInterval("the interval", interval), false);
  }

  /**
   * {@return a new simulator, at its start, of rows at the times of a Poisson process}
   *
   * @param rate the mean number of rows in a unit of time
   * @throws IllegalArgumentException if the chain is in discrete time
   */
  public Simulator atPoissonTimes(double rate) {
    if (instrument instanceof EventSource) {
      throw ownTimes();
    }
    if (!model.chain().isContinuous()) {
      throw new IllegalArgumentException(
          "a discrete-time chain takes one step a row; give it rates to sample it at Poisson times");
    }
    return new Simulator(model, seed, 1 / RowRules.checkInterval("the rate", rate), true);
  }

  /**
   * {@return the next rows} With exact times there may be more or fewer; see {@link
   * #next(Recording)}.
   *
   * @param count how many, at least 1
   */
  public Simulation next(int count) {
    return next(schedule(count));
  }

  /**
   * {@return the times of the next rows, to be given columns and passed to {@link
   * #next(Recording)}}
   *
   * @param count how many, at least 1
   */
  public Recording schedule(int count) {
    if (count < 1) {
      throw new IllegalArgumentException("the number of rows is " + count + "; give at least 1");
    }
    if (instrument instanceof EventSource source) {
      events = drawEvents(source, count);
      return events.recording();
    }
    double[] times = new double[count];
    double[] intervals = new double[count];
    for (int r = 0; r < count; r++) {
      tick();
      times[r] = time;
      intervals[r] = interval;
      rows++;
    }
    planned = intervals;
    plannedEnd = time;
    return Recording.of(times, new double[count]);
  }

  /**
   * {@return the next rows, at given times and with given columns} If the model has exact times,
   * each timed entry adds a row, with the columns of the row before. One to an absorbing state is
   * the last.
   *
   * @param schedule the times, none before the last row's, and the columns; its readings are
   *     ignored
   * @throws IllegalStateException if the simulator {@link #hasEnded}
   */
  public Simulation next(Recording schedule) {
    if (instrument instanceof EventSource) {
      Simulation drawn = events;
      events = null;
      if (drawn == null || !Arrays.equals(drawn.recording().times(), schedule.times())) {
        throw ownTimes();
      }
      return new Simulation(withColumns(drawn.recording(), schedule), drawn.states());
    }
    if (planned.length == schedule.rows() && plannedEnd == schedule.time(planned.length - 1)) {
      double[] known = planned;
      planned = new double[0];
      return draw(schedule, known);
    }
    double[] intervals = new double[schedule.rows()];
    for (int r = 0; r < intervals.length; r++) {
      double opening =
          sensor.coversFirstInterval() ? schedule.firstInterval().orElse(meanInterval) : 0;
      intervals[r] =
          rows == 0 ? opening : model.chain().isContinuous() ? schedule.time(r) - time : 1;
      if (rows > 0 && schedule.time(r) < time) {
        throw new InvalidReadingException(
            r, "time runs backwards, from " + time + " to " + schedule.time(r));
      }
      time = schedule.time(r);
      rows++;
    }
    return draw(schedule, intervals);
  }

  /**
   * {@return whether an absorbing state has been entered at an exact time, or no event will ever
   * come, so no row can follow}
   */
  public boolean hasEnded() {
    return sampler != null
        ? sampler.hasEnded()
        : instrument instanceof EventSource && Double.isInfinite(time);
  }

  private IllegalArgumentException ownTimes() {
    return new IllegalArgumentException(
        "the " + model.sensor().kind() + " sensor draws its own times, so none can be given");
  }

  /** The chain and the clock stay one event ahead, which tells whether there will be any. */
  private Simulation drawEvents(EventSource source, int count) {
    if (hasEnded()) {
      throw new IllegalStateException("the sequence has ended in states that give no events");
    }
    double[] times = new double[count];
    double[] readings = new double[count];
    int[] states = new int[count];
    int drawn = 0;
    for (; drawn < count && !hasEnded(); drawn++) {
      times[drawn] = time;
      states[drawn] = walker.state();
      source.read(walker, time, 0, readings, drawn);
      time += source.await(walker);
    }
    return new Simulation(
        Recording.of(Arrays.copyOf(times, drawn), Arrays.copyOf(readings, drawn)),
        Arrays.copyOf(states, drawn));
  }

  private static Recording withColumns(Recording rows, Recording schedule) {
    Recording recording = rows;
    for (String name : schedule.columnNames()) {
      double[] column = new double[rows.rows()];
      schedule.copyColumn(name, 0, column.length, column);
      recording = recording.withColumn(name, column, schedule.labels(name));
    }
    return recording;
  }

  private Simulation draw(Recording schedule, double[] intervals) {
    if (hasEnded()) {
      throw new IllegalStateException("the sequence has ended in an absorbing state");
    }
    int width = sensor.width();
    if (sampler != null) {
      DrawnRows drawn = new DrawnRows(schedule);
      for (int r = 0; r < intervals.length; r++) {
        Recording row = schedule.slice(r, r + 1);
        sampler.advance(
            row.firstInterval().isEmpty() ? row.withFirstInterval(meanInterval) : row, drawn);
      }
      return drawn.finish();
    }
    double[] readings = new double[Math.multiplyExact(intervals.length, width)];
    int[] states = new int[intervals.length];
    for (int r = 0; r < intervals.length; r++) {
      Objects.requireNonNull(instrument)
          .read(walker, schedule.time(r), intervals[r], readings, r * width);
      states[r] = walker.state();
    }
    Recording recording = withColumns(recording(schedule.times(), readings, width), schedule);
    return new Simulation(
        sensor.coversFirstInterval() ? recording.withFirstInterval(intervals[0]) : recording,
        states);
  }

  /** Moves the clock to the next row. */
  private void tick() {
    boolean covers = sensor.coversFirstInterval();
    if (rows == 0 && !covers) {
      return;
    }
    if (randomTimes) {
      double wait = covers && rows == 1 ? interval : meanInterval * waits.sample();
      double next = Math.max(time + wait, Math.nextUp(time));
      interval = next - time;
      time = next;
    } else {
      double ticks = (double) (covers ? rows + 1 : rows);
      double frequency = Math.rint(1 / meanInterval);
      // Dividing by 10 gives 0.3, where multiplying by 0.1 gives 0.30000000000000004.
      time = 1 / frequency == meanInterval ? ticks / frequency : ticks * meanInterval;
      interval = meanInterval;
    }
  }

  private static Recording recording(double[] times, double[] readings, int width) {
    if (width == 1) {
      return Recording.of(times, readings);
    }
    double[][] vectors = new double[times.length][width];
    for (int r = 0; r < times.length; r++) {
      System.arraycopy(readings, r * width, vectors[r], 0, width);
    }
    return Recording.multivariate(times, vectors);
  }
}
