package org.wonham.internal.baseline;

import java.util.Optional;
import java.util.stream.IntStream;
import org.wonham.InvalidModelException;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.internal.response.ResponseLaw;
import org.wonham.internal.sensor.FamilySensor;
import org.wonham.internal.sensor.PointLaw;
import org.wonham.internal.sensor.SensorLaw;
import org.wonham.internal.sensor.StateParameters;
import org.wonham.sensor.Distribution;
import org.wonham.sensor.Family;
import org.wonham.sensor.ParameterSpec;
import org.wonham.sensor.ParameterSpec.Role;
import org.wonham.sensor.ParameterSpec.Unit;
import org.wonham.sensor.Reads;
import org.wonham.sensor.Sensor;
import org.wonham.sensor.Support;

/**
 * A model as a baseline sees it: levels in noise, which says what each row leaves to the baseline.
 */
final class NoisyLevels {
  /** In deviations: the least distance from a level at which a density's slope is taken. */
  private static final double NEAREST = 0.02;

  /** The model with no baseline. */
  final Model model;

  final double[] means;
  private final StateParameters parameters;
  private final double[] spreads;
  private final SensorLaw law;

  /** Throws unless the model's readings are such that a baseline can be added to them. */
  NoisyLevels(Model model) {
    this.model = model;
    parameters = new StateParameters(model);
    FamilySensor sensor = parameters.sensor();
    ParameterSpec mean =
        sensor.specs().stream().filter(ParameterSpec::defaultsToValues).findFirst().orElse(null);
    ParameterSpec spread =
        sensor.specs().stream()
            .filter(spec -> spec.role() == Role.SPREAD && spec.unit() != Unit.NONE)
            .findFirst()
            .orElse(null);
    boolean averages = sensor.reads().equals(Optional.of(Reads.AVERAGE));
    if (mean == null
        || spread == null
        || !(averages || sensor.family().support() == Support.REAL)
        || sensor.namesStates()) {
      throw new InvalidModelException(
          "baseline: this is added to a level in noise, so it cannot go with "
              + (sensor.namesStates()
                  ? "sensor.codes"
                  : sensor.reads().isPresent()
                      ? "readings that are not averages"
                      : "a " + sensor.kind() + " sensor"));
    }
    if (!parameters.predictors().sensor.isEmpty()) {
      throw new InvalidModelException(
          "baseline cannot go with effects on the sensor; give the drift as effects too, such as that of time");
    }
    means = parameters.byState(mean);
    spreads = parameters.byState(spread);
    law = SensorLaw.of(model);
    for (int state = 0; law instanceof ResponseLaw filtered && state < spreads.length; state++) {
      spreads[state] *= Math.min(100, filtered.noiseGain(state));
    }
  }

  /** Returns about the deviation of a state's readings, on rows of some length. */
  double sd(int state, double interval) {
    return model.sensor().reads().isPresent() && interval > 0
        ? spreads[state] / Math.sqrt(interval)
        : spreads[state];
  }

  /** Returns whether the model is far slower than white noise about the same levels. */
  boolean isCostly() {
    return !(law instanceof PointLaw);
  }

  /** Returns a quick model with the same levels in white noise, on a recording's rows. */
  NoisyLevels plain(Recording recording) {
    if (!isCostly()) {
      return this;
    }
    double interval = recording.firstInterval().orElse(1);
    double[] sds =
        IntStream.range(0, means.length).mapToDouble(state -> sd(state, interval)).toArray();
    return new NoisyLevels(
        model.with(model.chain(), Sensor.of(Family.forReadings(Support.REAL), means, sds)));
  }

  /**
   * Smooths some rows, and returns what the expected levels leave of them. Noise with heavy tails
   * gives its outliers less weight.
   *
   * @param beliefs gets each row's probability of the first few states; it may have none
   */
  Residue residue(Recording rows, double[][] beliefs) {
    double[] readings = rows.readings();
    double[] levels = new double[readings.length];
    double[] weights = new double[readings.length];
    double interval = rows.firstInterval().orElse(1);
    boolean reweighs =
        law instanceof PointLaw
            && !model.sensor().family().equals(Family.forReadings(Support.REAL));
    Distribution[] laws =
        IntStream.range(0, reweighs ? means.length : 0)
            .mapToObj(parameters::distribution)
            .toArray(Distribution[]::new);
    double[] precisions =
        IntStream.range(0, means.length)
            .mapToDouble(state -> Math.pow(sd(state, interval), -2))
            .toArray();
    smooth(
        rows,
        (row, belief) -> {
          double sum = 0;
          double total = 0;
          for (int state = 0; state < belief.length; state++) {
            double weight =
                belief[state]
                    * (reweighs && belief[state] > 1e-6
                        ? weight(laws[state], state, readings[row])
                        : precisions[state]);
            sum += (isCostly() ? belief[state] : weight) * means[state];
            total += weight;
          }
          levels[row] = isCostly() ? sum : sum / total;
          weights[row] = Double.isNaN(readings[row] + levels[row]) ? 0 : total;
          for (int state = 0; state < beliefs.length; state++) {
            beliefs[state][row] = belief[state];
          }
        });
    double[] taps =
        law instanceof ResponseLaw filtered
            ? filtered.response(interval)
            : model.sensor().reads().isPresent() ? new double[] {0.5, 0.5} : new double[] {1};
    for (int row = 0; row < readings.length; row++) {
      for (int tap = 0; tap < taps.length; tap++) {
        readings[row] -= taps[tap] * levels[Math.max(0, row - tap)];
      }
      readings[row] = weights[row] > 0 ? readings[row] : 0;
    }
    return new Residue(readings, weights);
  }

  /**
   * The weight of iteratively reweighted least squares: the log density's slope over the distance.
   */
  private double weight(Distribution own, int state, double reading) {
    double step = NEAREST * spreads[state];
    double distance =
        Math.abs(reading - means[state]) > step ? Math.abs(reading - means[state]) : step;
    double[] logs = new double[2];
    own.logDensities(
        new double[] {means[state] + distance - step, means[state] + distance + step}, 2, logs, 0);
    return (logs[0] - logs[1]) / (2 * step * distance);
  }

  private interface RowBeliefs {
    void accept(int row, double[] belief);
  }

  private void smooth(Recording rows, RowBeliefs sink) {
    double[] belief = new double[means.length];
    model.smooth(
        rows,
        block -> {
          for (int row = 0; row < block.rows(); row++) {
            block.copyRow(row, belief);
            sink.accept((int) block.firstRow() + row, belief);
          }
        });
  }
}
