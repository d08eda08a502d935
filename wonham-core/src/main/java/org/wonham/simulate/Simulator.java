package org.wonham.simulate;

import java.util.SplittableRandom;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.internal.engine.step.RowRules;
import org.wonham.internal.sensor.SensorLaw;
import org.wonham.internal.simulation.Instrument;
import org.wonham.internal.simulation.Walker;

/**
 * Draws rows from a model, with no discretisation: an integrating sensor's readings come from the
 * true jump times, whatever method the sensor is filtered by.
 *
 * <p>The first row is at time 0, unless its reading covers an interval; that interval then starts
 * at 0 and is as long as the second row's. A cumulative reading starts at 0. The same seed gives
 * the same rows, however they are cut into calls. A simulator belongs to one thread.
 */
public final class Simulator {
  private final Model model;
  private final long seed;
  private final double meanInterval;
  private final boolean randomTimes;
  private final SensorLaw sensor;
  private final ZigguratSampler.Exponential waits;
  private final Walker walker;
  private final Instrument instrument;
  private long rows;
  private double time;
  private double interval;

  private Simulator(Model model, long seed, double meanInterval, boolean randomTimes) {
    this.model = model;
    this.seed = seed;
    this.meanInterval = meanInterval;
    this.randomTimes = randomTimes;
    sensor = SensorLaw.of(model);
    SplittableRandom streams = new SplittableRandom(seed);
    waits = ZigguratSampler.Exponential.of(split(streams));
    walker = new Walker(model.chain(), split(streams));
    instrument = sensor.newInstrument(streams.split());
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
    if (!model.chain().isContinuous()) {
      throw new IllegalArgumentException(
          "a discrete-time chain takes one step a row; give it rates to sample it at Poisson times");
    }
    return new Simulator(model, seed, 1 / RowRules.checkInterval("the rate", rate), true);
  }

  /**
   * {@return the next rows}
   *
   * @param count how many, at least 1
   */
  public Simulation next(int count) {
    if (count < 1) {
      throw new IllegalArgumentException("the number of rows is " + count + "; give at least 1");
    }
    int width = sensor.width();
    double[] times = new double[count];
    double[] readings = new double[Math.multiplyExact(count, width)];
    int[] states = new int[count];
    double firstInterval = 0;
    for (int r = 0; r < count; r++) {
      tick();
      instrument.read(walker, time, interval, readings, r * width);
      firstInterval = r == 0 ? interval : firstInterval;
      times[r] = time;
      states[r] = walker.state();
      rows++;
    }
    Recording recording = recording(times, readings, width);
    return new Simulation(
        sensor.coversFirstInterval() ? recording.withFirstInterval(firstInterval) : recording,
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
