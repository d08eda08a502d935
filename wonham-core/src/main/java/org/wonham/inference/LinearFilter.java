package org.wonham.inference;

import java.util.Arrays;
import java.util.EnumSet;
import org.wonham.InvalidModelException;
import org.wonham.Model;
import org.wonham.chain.Chain;
import org.wonham.internal.engine.step.Block;
import org.wonham.internal.engine.step.Cursor;
import org.wonham.internal.engine.step.Emission;
import org.wonham.internal.kernel.Products;
import org.wonham.internal.sensor.FamilySensor;
import org.wonham.internal.sensor.PointLaw;
import org.wonham.internal.sensor.SensorLaw;
import org.wonham.sensor.Distribution;
import org.wonham.sensor.Sensor;
import org.wonham.sensor.Support;

/**
 * The estimate of a chain's value that has the least mean squared error among those linear in the
 * readings. It is a baseline: {@link Model#filter()} is never worse.
 *
 * <p>This is a Kalman filter on the state's indicator vector, which follows x′ = xP + w. The noise
 * w has covariance diag(pP) − Pᵀ diag(p) P, where p is the state's law with no readings. Only the
 * mean and variance of a reading in each state matter. A row costs the cube of the number of
 * states. A filter belongs to one thread.
 */
public final class LinearFilter {
  /** The four matrices of so many states take 2 GB. */
  private static final int MOST_STATES = 8192;

  private final Chain chain;
  private final Emission emission;
  private final int n;
  private final double[] moves;
  private final double[] transposed;
  private final double[] variances;

  // Both are measured from the first state's, so that a large offset costs no digits.
  private final double[] levels;
  private final double[] values;
  private final double levelOffset;
  private final double valueOffset;

  private final double[] law;
  private final double[] estimate;
  private final double[] covariance;
  private final double[] scratch;
  private final Block block = new Block(1, 1);
  private final Cursor cursor;
  private final Cursor trial;

  /** The interval that the moves are over. */
  private double interval = Double.NaN;

  private LinearFilter(PointLaw sensor, double[] means, double[] variances) {
    chain = sensor.chain();
    emission = sensor.workspace();
    cursor = new Cursor(sensor);
    trial = new Cursor(sensor);
    this.variances = variances;
    n = chain.states();
    moves = new double[n * n];
    transposed = new double[n * n];

    levelOffset = means[0];
    levels = Arrays.stream(means).map(mean -> mean - levelOffset).toArray();
    valueOffset = chain.values()[0];
    values = Arrays.stream(chain.values()).map(value -> value - valueOffset).toArray();
    law = chain.initial();
    estimate = chain.initial();
    covariance = new double[n * n];
    Arrays.setAll(covariance, e -> law[e / n] * ((e / n == e % n ? 1 : 0) - law[e % n]));
    scratch = new double[n * n];
  }

  /**
   * {@return a filter that has seen no rows}
   *
   * @param model one with a sensor of one number in white noise of finite variance, and no effects
   * @throws InvalidModelException for any other model
   */
  public static LinearFilter of(Model model) {
    SensorLaw bound = SensorLaw.of(model);
    if (!model.baseline().isNone()) {
      throw new InvalidModelException(
          "the linear filter cannot go with a baseline; use the exact filter");
    }
    if (bound.varies()) {
      throw new InvalidModelException(
          "the linear filter needs one law for every row, so it cannot go with effects,"
              + " exact_times, autoregression or a column of trials");
    }
    if (model.states() > MOST_STATES) {
      throw new InvalidModelException(
          "the linear filter takes at most %d states, and the chain has %d; use the exact filter"
              .formatted(MOST_STATES, model.states()));
    }
    Sensor sensor = model.sensor();
    boolean level =
        !sensor.parameterNames().isEmpty()
            && !EnumSet.of(Support.SYMBOL, Support.VECTOR, Support.COUNTS, Support.ANGLE)
                .contains(sensor.family().support());
    if (!(level && bound instanceof PointLaw law)) {
      throw new InvalidModelException(
          "the linear filter needs a level in white noise, and the sensor is "
              + (level && sensor.reads().isEmpty() ? "correlated" : sensor.kind()));
    }
    if (((FamilySensor) sensor).namesStates()) {
      throw new InvalidModelException(
          "the linear filter needs a level in every state, so it cannot go with sensor.codes");
    }
    double[] means = new double[model.states()];
    double[] variances = new double[model.states()];
    for (int i = 0; i < means.length; i++) {
      Distribution reading = law.distribution(i);
      means[i] = reading.mean(0);
      variances[i] = reading.variance(0);
      if (!Double.isFinite(variances[i])) {
        throw new InvalidModelException(
            "the linear filter needs noise of finite variance, and in state "
                + (model.chain().stateName(i) + " the tails of this " + sensor.kind())
                + " sensor are too heavy");
      }
    }
    return new LinearFilter(law, means, variances);
  }

  /**
   * Takes a row one unit of time after the last, or at time 0 if it is the first.
   *
   * @param reading the reading, or NaN if it is missing
   * @return the new {@link #mean()}
   */
  public double observe(double reading) {
    layOut(cursor.rows == 0 ? 0 : cursor.time + 1, reading);
    return take(reading);
  }

  /**
   * Takes a row, whose reading must be of the sensor's kind: a count, say.
   *
   * @param time no earlier than the last row's; a discrete-time chain moves once a row
   * @param reading the reading, or NaN if it is missing
   * @return the new {@link #mean()}
   */
  public double observe(double time, double reading) {
    layOut(time, reading);
    emission.logDensities(block, scratch);
    return take(reading);
  }

  private void layOut(double time, double reading) {
    trial.set(cursor);
    trial.fill(block, time, new double[] {reading});
  }

  private double take(double reading) {
    cursor.set(trial);
    if (block.firstRow > 0 && block.intervals[0] > 0) {
      predict(block.intervals[0]);
    }
    if (!Double.isNaN(reading)) {
      correct(reading - levelOffset);
    }
    return mean();
  }

  /** C ← Pᵀ (C − diag(p)) P + diag(pP). */
  private void predict(double elapsed) {
    if (elapsed != interval) {
      interval = elapsed;
      double[][] over = chain.transitionsOver(elapsed);
      Arrays.setAll(moves, e -> over[e / n][e % n]);
      Arrays.setAll(transposed, e -> over[e % n][e / n]);
    }
    for (int i = 0; i < n; i++) {
      covariance[i * n + i] -= law[i];
    }
    Products.get().multiply(n, n, n, transposed, 0, covariance, 0, scratch, 0);
    Products.get().multiply(n, n, n, scratch, 0, moves, 0, covariance, 0);
    move(law);
    move(estimate);
    for (int i = 0; i < n; i++) {
      covariance[i * n + i] += law[i];
    }
  }

  private void move(double[] vector) {
    for (int j = 0; j < n; j++) {
      scratch[j] = dot(transposed, j * n, vector);
    }
    System.arraycopy(scratch, 0, vector, 0, n);
  }

  private void correct(double reading) {
    for (int i = 0; i < n; i++) {
      scratch[i] = dot(covariance, i * n, levels);
    }
    double variance = dot(scratch, 0, levels) + dot(law, 0, variances);
    double innovation = reading - dot(estimate, 0, levels);
    for (int i = 0; variance > 0 && i < n; i++) {
      estimate[i] += scratch[i] * innovation / variance;
      for (int j = 0; j < n; j++) {
        covariance[i * n + j] -= scratch[i] * scratch[j] / variance;
      }
    }
  }

  /** {@return the estimate of the chain's value at the last row} */
  public double mean() {
    return valueOffset + dot(estimate, 0, values);
  }

  /** {@return the mean squared error of that estimate, which does not depend on the readings} */
  public double meanSquaredError() {
    double sum = 0;
    for (int i = 0; i < n; i++) {
      sum += values[i] * dot(covariance, i * n, values);
    }
    return Math.max(0, sum);
  }

  /** {@return the estimate of each state's indicator; these sum to 1, but may leave [0, 1]} */
  public double[] indicators() {
    return estimate.clone();
  }

  private double dot(double[] a, int at, double[] b) {
    double sum = 0;
    for (int i = 0; i < n; i++) {
      sum += a[at + i] * b[i];
    }
    return sum;
  }
}
