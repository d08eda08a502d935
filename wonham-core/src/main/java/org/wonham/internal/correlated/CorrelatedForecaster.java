package org.wonham.internal.correlated;

import org.wonham.Recording;
import org.wonham.chain.Chain;
import org.wonham.internal.sensor.Forecaster;
import org.wonham.internal.sensor.StandardNormal;

/**
 * AR(1) noise: a mixture over the states at both rows, since the noise that carries over depends on
 * the level that the reading before was taken from. A reading after a missing one has no residual.
 */
final class CorrelatedForecaster implements Forecaster {
  private static final double NEGLIGIBLE = 1e-18;

  private final Chain chain;
  private final double[] mean;
  private final double[] sd;
  private final double[] correlation;
  private final double[] belief;
  private double[][] transitions = new double[0][];
  private double interval = Double.NaN;
  private boolean first;
  private double earlier;
  private double reading;

  CorrelatedForecaster(CorrelatedLaw law) {
    chain = law.chain();
    mean = law.mean;
    sd = law.sd;
    correlation = law.correlation;
    belief = new double[mean.length];
  }

  @Override
  public void advance(Recording recording, int row, double[] before) {
    System.arraycopy(before, 0, belief, 0, belief.length);
    first = row == 0;
    earlier = first ? 0 : recording.reading(row - 1);
    reading = recording.reading(row);
    double length = first || !chain.isContinuous() ? 1 : Forecaster.interval(recording, row);
    if (length != interval) {
      transitions = chain.transitionsOver(length);
      interval = length;
    }
  }

  @Override
  public double tail(int column, Tail tail) {
    if (Double.isNaN(reading + earlier)) {
      return Double.NaN;
    }
    double sum = 0;
    for (int i = 0; i < belief.length; i++) {
      if (first) {
        sum += belief[i] * StandardNormal.cumulative(tail.sign * (reading - mean[i]) / sd[i]);
      } else if (belief[i] > NEGLIGIBLE) {
        sum += belief[i] * after(i, tail);
      }
    }
    return sum;
  }

  private double after(int from, Tail tail) {
    double carried = (earlier - mean[from]) / sd[from];
    double sum = 0;
    for (int j = 0; j < belief.length; j++) {
      double rho = correlation[j];
      double innovation = ((reading - mean[j]) / sd[j] - rho * carried) / Math.sqrt(1 - rho * rho);
      sum += transitions[from][j] * StandardNormal.cumulative(tail.sign * innovation);
    }
    return sum;
  }

  @Override
  public double share(int state, int column, double amplitude, double rowLength) {
    return StandardNormal.cumulative((amplitude - mean[state]) / sd[state]);
  }
}
