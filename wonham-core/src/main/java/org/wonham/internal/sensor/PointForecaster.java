package org.wonham.internal.sensor;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.wonham.Recording;
import org.wonham.internal.transition.Semigroup;
import org.wonham.sensor.Distribution;

/** A reading that depends only on the state at its row: a mixture over the predicted belief. */
final class PointForecaster implements Forecaster {
  private final Semigroup dynamics;
  private final boolean continuous;
  private final boolean counts;
  private final Distribution[] laws;
  private final double[] predicted;
  private final double[] reading;
  private final SplittableRandom random = new SplittableRandom(0);

  /** The part of the probability of a count itself that is taken to lie below it. */
  private double tie;

  PointForecaster(PointLaw law, boolean counts) {
    this.counts = counts;
    dynamics = Semigroup.of(law.chain());
    continuous = law.chain().isContinuous();
    laws = new Distribution[law.states];
    Arrays.setAll(laws, law::distribution);
    predicted = new double[law.states];
    reading = new double[law.width()];
  }

  @Override
  public void advance(Recording recording, int row, double[] before) {
    double interval = row == 0 ? 0 : continuous ? Forecaster.interval(recording, row) : 1;
    if (interval == 0) {
      System.arraycopy(before, 0, predicted, 0, predicted.length);
    } else {
      dynamics.over(interval).forward(before, 0, predicted, 0);
    }
    recording.copyReadings(row, 1, reading);
    tie = counts ? random.nextDouble() : 0;
  }

  @Override
  public double tail(int column, Tail tail) {
    double y = reading[column];
    if (Double.isNaN(y)) {
      return Double.NaN;
    }
    double sum = 0;
    for (int state = 0; state < predicted.length; state++) {
      if (predicted[state] > 0) {
        double at = tail(state, column, y, tail);
        sum +=
            predicted[state]
                * (counts ? tie * at + (1 - tie) * tail(state, column, y - 1, tail) : at);
      }
    }
    return sum;
  }

  private double tail(int state, int column, double y, Tail tail) {
    return tail == Tail.BELOW ? laws[state].cumulative(column, y) : laws[state].survival(column, y);
  }

  @Override
  public double share(int state, int column, double amplitude, double interval) {
    return laws[state].cumulative(column, amplitude);
  }
}
