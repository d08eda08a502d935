package org.wonham.internal.sensor;

import org.wonham.sensor.Distribution;
import org.wonham.sensor.ParameterSpec.Range;

/** The derivatives of a law of one column, summed reading by reading. */
public abstract class RowScore implements Distribution.Score {
  protected final double[] score;
  protected final double[] information;
  private double rows;

  protected RowScore(int parameters) {
    score = new double[parameters];
    information = new double[parameters];
  }

  /** Returns whether a score is by the logarithm of a number in this range. */
  public static boolean isByLogarithm(Range range) {
    return range == Range.POSITIVE || range == Range.RATE || range == Range.SIMPLEX;
  }

  /** Adds a reading that is not missing, with a positive weight. */
  protected abstract void add(double reading, double weight);

  /** Adds the terms that are the same in every row. */
  protected void addConstants(double rows) {}

  @Override
  public final void add(double[] readings, int count, double[] weights, int at) {
    double sum = 0;
    for (int row = 0; row < count; row++) {
      double weight = weights[at + row];
      if (weight > 0 && !Double.isNaN(readings[row])) {
        sum += weight;
        add(readings[row], weight);
      }
    }
    rows += sum;
  }

  @Override
  public final double finish(double[] scoreOut, double[] informationOut) {
    addConstants(rows);
    System.arraycopy(score, 0, scoreOut, 0, score.length);
    System.arraycopy(information, 0, informationOut, 0, score.length);
    return rows;
  }
}
