package org.wonham.internal.photon;

import java.util.Arrays;
import java.util.Objects;
import java.util.random.RandomGenerator;
import org.wonham.InvalidReadingException;
import org.wonham.Recording;
import org.wonham.internal.engine.step.Block;
import org.wonham.internal.engine.step.Cursor;
import org.wonham.internal.matrixstep.Derivatives;
import org.wonham.internal.matrixstep.RowMatrices;
import org.wonham.internal.matrixstep.SpanMatrices;
import org.wonham.internal.matrixstep.StepGradient;
import org.wonham.internal.matrixstep.TransitionGradient;
import org.wonham.internal.sensor.Forecaster;
import org.wonham.internal.sensor.StateParameters;
import org.wonham.internal.simulation.Instrument;

/** A reading that is the number of events since the row before. */
public final class CountsLaw extends PhotonLaw {
  /** The work goes as the square of the count, and the cube of the states. */
  static final int MOST_COUNTED = 100_000;

  private static final int MOST_STATES = 32;

  public CountsLaw(StateParameters parameters) {
    super(parameters, MOST_STATES);
  }

  CountLaws newLaws() {
    return new CountLaws(generator, rates, states <= 8 ? 32 : 4);
  }

  @Override
  public boolean coversFirstInterval() {
    return true;
  }

  @Override
  RowMatrices newRows() {
    CountLaws laws = newLaws();
    SpanMatrices moves = SpanMatrices.of(chain());
    int size = states * states;
    return (block, logs, scales) -> {
      for (int r = 0; r < block.count; r++) {
        if (Double.isNaN(block.readings[r])) {
          System.arraycopy(moves.over(block.intervals[r]).logs(), 0, logs, r * size, size);
        } else {
          laws.over(block.intervals[r]).of(count(block, r)).logs(logs, r * size);
        }
      }
    };
  }

  private static int count(Block block, int row) {
    double count = block.readings[row];
    if (count > MOST_COUNTED) {
      throw new InvalidReadingException(
          block.firstRow + row,
          ("the count is over the limit of " + MOST_COUNTED + " a row; so many events are as good")
              + " as Gaussian, so use an integrating sensor that reads increments");
    }
    if (count > 0 && block.intervals[row] == 0) {
      throw new InvalidReadingException(
          block.firstRow + row,
          "the row counts events in a zero-length interval; remove the repeated time, or give the"
              + " times with more digits");
    }
    return (int) count;
  }

  @Override
  public StepGradient newGradient() {
    TransitionGradient moves = new TransitionGradient(chain());
    CountLaws laws = newLaws();
    return new PhotonGradient(this, laws) {
      @Override
      protected void add(Block block, int row, double[] pairs) {
        if (!Double.isNaN(block.readings[row])) {
          laws.over(block.intervals[row]).of((int) block.readings[row]).use(pairs);
        } else if (block.intervals[row] > 0) {
          moves.add(block.intervals[row], pairs);
        }
      }

      @Override
      public Derivatives finish() {
        return finish(moves.finish());
      }
    };
  }

  /** Given the path, the count is Poisson about ∫ rate dt. */
  @Override
  public Instrument newInstrument(RandomGenerator random) {
    return (walker, time, interval, out, at) -> {
      double[] mean = {0};
      walker.trace(interval, (state, duration) -> mean[0] += rates[state] * duration);
      family.distribution(mean, 1).draw(random, out, at);
    };
  }

  @Override
  public Forecaster newForecaster() {
    return new CountsForecaster(this);
  }

  /** Each count over its interval's length. */
  @Override
  public double[] amplitudes(Recording recording, int column) {
    Objects.checkIndex(column, 1);
    double[] amplitudes = recording.readings();
    Arrays.setAll(amplitudes, row -> amplitudes[row] / Forecaster.covered(recording, row));
    return amplitudes;
  }

  @Override
  public double[] expectedReading(
      Cursor cursor, double[] held, double ahead, double interval, double[] belief) {
    double[] start = SpanMatrices.of(chain()).advance(held, 0, Math.max(0, ahead - interval));
    return new double[] {SpanMatrices.integral(chain(), start, rates, interval)};
  }
}
