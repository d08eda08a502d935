package org.wonham.internal.integrating;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;
import org.wonham.Recording;
import org.wonham.chain.Chain;
import org.wonham.internal.sensor.Forecaster;
import org.wonham.sensor.Reads;

/** A reading that integrates over its interval: a mixture over the state at the start. */
public final class IntegratingForecaster implements Forecaster {
  /** Intervals within 1% of each other share their law of jumps; their noise stays exact. */
  private static final double TABLES_AN_E_FOLD = 50;

  private static final double NEGLIGIBLE = 1e-18;

  private final Chain chain;
  private final Reads reads;
  private final double[] mean;
  private final double[] sigma;
  private final @Nullable DoubleUnaryOperator sigmaOfTime;
  private final Map<Long, Averages> tables = new HashMap<>();
  private final double[] start;
  private double[] averages = new double[0];
  private double average;
  private double interval;

  /** Whether the noise is given by row or by time, in place of sigma by state. */
  private boolean ownNoise;

  /** The integral of that noise's square, over the current reading and over all rows so far. */
  private double variance;

  private double totalVariance;
  private double totalTime;

  IntegratingForecaster(IntegratingLaw law, @Nullable DoubleUnaryOperator sigmaOfTime) {
    this.sigmaOfTime = sigmaOfTime;
    chain = law.chain();
    reads = law.reads;
    mean = law.mean;
    sigma = law.sigma;
    start = new double[law.states];
  }

  /** Each reading as the average over the time it covers; NaN where there is none. */
  static double[] averages(Recording recording, Reads reads) {
    double[] averages = recording.readings();
    int last = -1;
    for (int row = 0; row < averages.length; row++) {
      if (reads == Reads.INCREMENT) {
        averages[row] /= Forecaster.covered(recording, row);
      } else if (reads == Reads.CUMULATIVE && !Double.isNaN(averages[row])) {
        averages[row] =
            last < 0
                ? Double.NaN
                : (recording.reading(row) - recording.reading(last))
                    / (recording.time(row) - recording.time(last));
        last = row;
      }
    }
    return averages;
  }

  @Override
  public void advance(Recording recording, int row, double[] before) {
    if (row == 0) {
      averages = averages(recording, reads);
      ownNoise = recording.hasNoise() || sigmaOfTime != null;
    }
    // A missing cumulative reading lengthens the next one's interval.
    if (reads != Reads.CUMULATIVE || row == 0 || !Double.isNaN(recording.reading(row - 1))) {
      System.arraycopy(before, 0, start, 0, start.length);
      interval = 0;
      variance = 0;
    }
    double length = Forecaster.covered(recording, row);
    interval += length;
    average = averages[row];
    if (ownNoise && length > 0) {
      double level =
          recording.hasNoise() || sigmaOfTime == null
              ? recording.noise(row)
              : sigmaOfTime.applyAsDouble(recording.time(row) - length);
      variance += level * level * length;
      totalVariance += level * level * length;
      totalTime += length;
    }
  }

  @Override
  public double tail(int column, Tail tail) {
    if (Double.isNaN(average + interval)) {
      return Double.NaN;
    }
    Averages table = table(interval);
    double noiseFactor = (ownNoise ? variance / interval : 1) / interval;
    double sum = 0;
    for (int state = 0; state < start.length; state++) {
      if (start[state] > NEGLIGIBLE) {
        sum += start[state] * table.tail(state, average, tail, noiseFactor);
      }
    }
    return sum;
  }

  @Override
  public double share(int state, int column, double amplitude, double rowLength) {
    double noiseFactor = (ownNoise ? totalVariance / totalTime : 1) / rowLength;
    return table(rowLength).tail(state, amplitude, Tail.BELOW, noiseFactor);
  }

  private Averages table(double length) {
    long key = 2 * Math.round(TABLES_AN_E_FOLD * Math.log(length)) + (ownNoise ? 1 : 0);
    return tables.computeIfAbsent(
        key,
        unused -> {
          double[] noise = Arrays.stream(sigma).map(s -> ownNoise ? 1 : s * s).toArray();
          return new Averages(chain, mean, noise, length);
        });
  }
}
