package org.wonham.internal.family;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import org.wonham.internal.sensor.Composite;
import org.wonham.sensor.Distribution;

/** Columns that are independent given the state. One thread's workspace. */
final class IndependentColumns implements Distribution {
  /** Puts the columns' sums in their places among the whole's. */
  interface Finisher {
    void finish(Score[] columns, double[] score, double[] information);
  }

  private final Distribution[] laws;

  /** How many numbers describe each column's mean. */
  private final int[] means;

  private final Finisher finisher;

  IndependentColumns(Distribution[] laws, int[] means, Finisher finisher) {
    this.laws = laws;
    this.means = means;
    this.finisher = finisher;
  }

  private double[] column(double[] readings, int count, int column) {
    double[] values = new double[count];
    for (int r = 0; r < count; r++) {
      values[r] = readings[r * laws.length + column];
    }
    return values;
  }

  @Override
  public void logDensities(double[] readings, int count, double[] out, int at) {
    Arrays.fill(out, at, at + count, 0);
    double[] logs = new double[count];
    for (int c = 0; c < laws.length; c++) {
      double[] values = column(readings, count, c);
      laws[c].logDensities(values, count, logs, 0);
      for (int r = 0; r < count; r++) {
        out[at + r] += Double.isNaN(values[r]) ? 0 : logs[r];
      }
    }
  }

  @Override
  public Score newScore() {
    Score[] scores = Arrays.stream(laws).map(Distribution::newScore).toArray(Score[]::new);
    return new Score() {
      private double rows;

      @Override
      public void add(double[] readings, int count, double[] weights, int at) {
        for (int c = 0; c < laws.length; c++) {
          scores[c].add(column(readings, count, c), count, weights, at);
        }
        for (int r = 0; r < count; r++) {
          rows += Composite.isRead(readings, r, laws.length) ? weights[at + r] : 0;
        }
      }

      @Override
      public double finish(double[] score, double[] information) {
        finisher.finish(scores, score, information);
        return rows;
      }
    };
  }

  @Override
  public double cumulative(int column, double x) {
    return laws[column].cumulative(0, x);
  }

  @Override
  public double survival(int column, double x) {
    return laws[column].survival(0, x);
  }

  @Override
  public double mean(int entry) {
    return moment(entry, false);
  }

  @Override
  public double variance(int entry) {
    return moment(entry, true);
  }

  private double moment(int entry, boolean second) {
    int column = 0;
    int own = entry;
    for (; own >= means[column]; column++) {
      own -= means[column];
    }
    return second ? laws[column].variance(own) : laws[column].mean(own);
  }

  @Override
  public void draw(RandomGenerator random, double[] out, int at) {
    for (int c = 0; c < laws.length; c++) {
      laws[c].draw(random, out, at + c);
    }
  }

  @Override
  public Distribution forThread() {
    return new IndependentColumns(
        Arrays.stream(laws).map(Distribution::forThread).toArray(Distribution[]::new),
        means,
        finisher);
  }
}
