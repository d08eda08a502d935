package org.wonham.internal.photon;

import java.util.Arrays;
import java.util.Objects;
import java.util.random.RandomGenerator;
import org.wonham.Recording;
import org.wonham.internal.engine.step.Block;
import org.wonham.internal.engine.step.Cursor;
import org.wonham.internal.kernel.Vectors;
import org.wonham.internal.matrixstep.Derivatives;
import org.wonham.internal.matrixstep.RowMatrices;
import org.wonham.internal.matrixstep.StepGradient;
import org.wonham.internal.sensor.Forecaster;
import org.wonham.internal.sensor.StateParameters;
import org.wonham.internal.simulation.EventSource;
import org.wonham.internal.simulation.Instrument;

/**
 * Rows that are events. A row's matrix is exp((Q − Λ)t) Λ, times the probabilities of its colour if
 * it has one. The first row starts the clock, and has no Λ.
 */
public final class EventsLaw extends PhotonLaw {
  private static final int MOST_STATES = 128;

  /** The number of colours; 0 if readings are ignored. */
  final int colours;

  /** By state, and then by colour. */
  final double[] probabilities;

  public EventsLaw(StateParameters parameters) {
    super(parameters, MOST_STATES);
    colours = parameters.sensor().symbols().size();
    probabilities = colours == 0 ? new double[0] : parameters.byState(1);
  }

  /** A law of no events is small, so many are remembered. */
  CountLaws newLaws() {
    return new CountLaws(generator, rates, Integer.highestOneBit(1 + 8192 / (states * states)));
  }

  /** Returns −1 if the row has none. */
  private int colour(Block block, int row) {
    return colours == 0 || Double.isNaN(block.readings[row]) ? -1 : (int) block.readings[row];
  }

  @Override
  RowMatrices newRows() {
    QuietLaws quiet = new QuietLaws(newLaws());
    double[] logRates = Arrays.stream(rates).map(Math::log).toArray();
    double[] logColours = Arrays.stream(probabilities).map(Math::log).toArray();
    int n = states;
    return (block, logs, scales) -> {
      quiet.logs(block.intervals, block.count, logs);
      for (int r = 0; r < block.count; r++) {
        int colour = colour(block, r);
        for (int j = 0; j < n; j++) {
          double own =
              (block.firstRow + r == 0 ? 0 : logRates[j])
                  + (colour < 0 ? 0 : logColours[j * colours + colour]);
          for (int i = 0; i < n; i++) {
            logs[(r * n + i) * n + j] += own;
          }
        }
      }
    };
  }

  @Override
  public StepGradient newGradient() {
    double[] byColours = new double[probabilities.length];
    QuietLaws quiet = new QuietLaws(newLaws());
    return new PhotonGradient(this, quiet.laws) {
      @Override
      public boolean observes(double reading) {
        return true;
      }

      @Override
      protected void add(Block block, int row, double[] pairs) {
        quiet.use(block.intervals[row], pairs);
        int colour = colour(block, row);
        for (int j = 0; j < states; j++) {
          double weight = 0;
          for (int i = 0; i < states; i++) {
            weight += pairs[i * states + j];
          }
          events[j] += block.firstRow + row == 0 ? 0 : weight;
          if (colour >= 0) {
            byColours[j * colours + colour] += weight;
          }
        }
      }

      @Override
      public Derivatives finish() {
        quiet.release();
        Arrays.setAll(byColours, k -> over(byColours[k], probabilities[k]));
        return finish(new double[states * states], byColours);
      }
    };
  }

  @Override
  public Instrument newInstrument(RandomGenerator random) {
    return new EventSource(generator, rates, probabilities, random);
  }

  @Override
  public Forecaster newForecaster() {
    return new EventsForecaster(this);
  }

  /** The colours. One event has nothing on the scale of a rate. */
  @Override
  public double[] amplitudes(Recording recording, int column) {
    Objects.checkIndex(column, 1);
    double[] amplitudes = recording.readings();
    if (colours == 0) {
      Arrays.fill(amplitudes, Double.NaN);
    }
    return amplitudes;
  }

  /** The law of the colour of an event at that time; or without colours, the rate of events. */
  @Override
  public double[] expectedReading(
      Cursor cursor, double[] held, double ahead, double interval, double[] belief) {
    double rate = Vectors.dot(belief, 0, rates, 0, states);
    double[] law = new double[colours];
    for (int k = 0; k < probabilities.length; k++) {
      law[k % colours] += belief[k / colours] * rates[k / colours] / rate * probabilities[k];
    }
    return colours == 0 ? new double[] {rate} : law;
  }
}
