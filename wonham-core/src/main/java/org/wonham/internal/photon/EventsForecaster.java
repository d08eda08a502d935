package org.wonham.internal.photon;

import java.util.Arrays;
import org.wonham.Recording;
import org.wonham.internal.sensor.Forecaster;

/** The law of the wait for the next event, whatever its colour: time rescaling. */
final class EventsForecaster implements Forecaster {
  private final EventsLaw law;
  private final CountLaws laws;
  private final double[] start;
  private double wait;

  EventsForecaster(EventsLaw law) {
    this.law = law;
    laws = law.newLaws();
    start = new double[law.states];
  }

  @Override
  public void advance(Recording recording, int row, double[] before) {
    System.arraycopy(before, 0, start, 0, start.length);
    wait = row == 0 ? Double.NaN : Forecaster.interval(recording, row);
  }

  /** Equal times are a clock's rounding, which leaves the wait unknown. */
  @Override
  public double tail(int column, Tail tail) {
    if (!(wait > 0)) {
      return Double.NaN;
    }
    WideMatrix quiet = laws.over(wait).of(0);
    double longer = 0;
    for (int state = 0; state < start.length; state++) {
      longer += start[state] * quiet.rowSum(state);
    }
    return tail == Tail.ABOVE ? longer : Math.max(0x1p-53, 1 - longer);
  }

  @Override
  public double share(int state, int column, double amplitude, double interval) {
    int first = state * law.colours;
    int colours = (int) Math.max(0, Math.min(law.colours, amplitude + 1));
    return law.colours == 0
        ? Double.NaN
        : Arrays.stream(law.probabilities, first, first + colours).sum();
  }
}
