package org.wonham.internal.sensor;

import java.util.random.RandomGenerator;
import org.wonham.sensor.Distribution;

/**
 * A law of one column, some of whose readings name states. One thread's workspace.
 *
 * @param logs of each special reading in this state: 0 or −∞
 * @param own the only reading that the state gives, or NaN if it follows the law
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record CodedDistribution(
    Distribution law, double[] special, double[] logs, double own, boolean symbols)
    implements Distribution {
  private int placeOf(double reading) {
    int k = special.length - 1;
    while (k >= 0 && special[k] != reading) {
      k--;
    }
    return k;
  }

  private boolean isCoded() {
    return !Double.isNaN(own);
  }

  /** The readings that the law has to explain; the rest are missing. */
  private double[] measured(double[] readings, int count) {
    double[] measured = new double[count];
    for (int r = 0; r < count; r++) {
      measured[r] = isCoded() || placeOf(readings[r]) >= 0 ? Double.NaN : readings[r];
    }
    return measured;
  }

  @Override
  public void logDensities(double[] readings, int count, double[] out, int at) {
    law.logDensities(measured(readings, count), count, out, at);
    for (int r = 0; r < count; r++) {
      int k = placeOf(readings[r]);
      out[at + r] = k >= 0 ? logs[k] : isCoded() ? Double.NEGATIVE_INFINITY : out[at + r];
    }
  }

  @Override
  public Score newScore() {
    Score inner = law.newScore();
    return new Score() {
      private double rows;

      @Override
      public void add(double[] readings, int count, double[] weights, int at) {
        inner.add(measured(readings, count), count, weights, at);
        for (int r = 0; r < count; r++) {
          rows += placeOf(readings[r]) >= 0 ? weights[at + r] : 0;
        }
      }

      @Override
      public double finish(double[] score, double[] information) {
        return rows + inner.finish(score, information);
      }
    };
  }

  @Override
  public double cumulative(int column, double x) {
    return isCoded() ? Double.NaN : law.cumulative(column, x);
  }

  @Override
  public double survival(int column, double x) {
    return isCoded() ? Double.NaN : law.survival(column, x);
  }

  /** A code is no measurement, so a state that gives one has no mean. */
  @Override
  public double mean(int column) {
    return !isCoded() ? law.mean(column) : !symbols ? Double.NaN : column == own ? 1 : 0;
  }

  @Override
  public double variance(int column) {
    return isCoded() ? 0 : law.variance(column);
  }

  @Override
  public void draw(RandomGenerator random, double[] out, int at) {
    if (isCoded()) {
      out[at] = own;
    } else {
      law.draw(random, out, at);
    }
  }

  @Override
  public Distribution forThread() {
    return new CodedDistribution(law.forThread(), special, logs, own, symbols);
  }
}
