package org.wonham.analysis.internal.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.wonham.Recording;

/** Sequences of one column, about their median and in units of their usual noise. */
final class Traces {
  private static final int MOST_ROWS = 60_000;
  private static final int STRETCH = 500;

  /** A normal deviate that chance gives about once in 30,000 times. */
  private static final double SIGNIFICANT = 4;

  /**
   * A sequence, and what it is like if it never switches.
   *
   * @param group sequences of one group share their moves
   * @param rows those with a reading
   * @param noise the variance about whatever levels it has, from the steps between rows
   * @param still its pass under one level, which is its mean
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Trace(
      double[] y,
      int group,
      int rows,
      double noise,
      double mean,
      double variance,
      TracePass still) {
    static Trace of(double[] y, int group) {
      double[] present = present(y);
      double mean = present.length == 0 ? 0 : median(present);
      double variance = 1;
      for (double reading : present) {
        variance += Math.min(400, Math.pow(reading - mean, 2)) / present.length;
      }
      TracePass pass = still(y, mean, variance);
      for (int round = 0; round < 3; round++) {
        mean += pass.sums[0] / (pass.rows[0] + 1e-9);
        variance = (pass.squares[0] + 1) / (pass.rows[0] + 1);
        pass = still(y, mean, variance);
      }
      double noise = Math.pow(median(steps(y)) / STEP_IN_NOISE, 2);
      return new Trace(
          y,
          group,
          present.length,
          noise > 0.01 ? Math.min(noise, variance) : 1,
          mean,
          variance,
          pass);
    }

    private static TracePass still(double[] y, double mean, double variance) {
      return new TracePass(
          y, new double[] {1}, new double[][] {{1}}, new double[] {mean}, new double[] {variance});
    }

    /**
     * How far the likeness of neighbouring rows is from that of rows in no order, in deviations.
     */
    double memory() {
      double sd = Math.sqrt(variance);
      double[] x = Arrays.stream(y).map(v -> Math.max(-3, Math.min(3, (v - mean) / sd))).toArray();
      double centre = Arrays.stream(present(x)).average().orElse(0);
      double square =
          Arrays.stream(present(x)).map(v -> (v - centre) * (v - centre)).average().orElse(0);
      double[] products =
          present(
              IntStream.range(1, x.length)
                  .mapToDouble(t -> (x[t] - centre) * (x[t - 1] - centre))
                  .toArray());
      return products.length < 4 || !(square > 0)
          ? 0
          : (Arrays.stream(products).sum() / square + (double) products.length / (rows - 1))
              / Math.sqrt(products.length);
    }
  }

  /** The median size of the difference of two standard normals. */
  private static final double STEP_IN_NOISE = 0.954;

  final List<Trace> all;
  final double centre;

  /** Not positive if the readings show no noise. */
  final double unit;

  private Traces(List<Trace> all, double centre, double unit) {
    this.all = all;
    this.centre = centre;
    this.unit = unit;
  }

  static Traces of(List<Recording> recordings, int[] groups) {
    List<double[]> readings = recordings.stream().map(Recording::readings).toList();
    double centre = median(readings.stream().mapToDouble(Traces::median).toArray());
    double unit =
        median(readings.stream().mapToDouble(y -> median(steps(y))).toArray()) / STEP_IN_NOISE;
    return new Traces(
        IntStream.range(0, unit > 0 ? groups.length : 0)
            .parallel()
            .mapToObj(
                s ->
                    Trace.of(
                        Arrays.stream(readings.get(s)).map(y -> (y - centre) / unit).toArray(),
                        groups[s]))
            .toList(),
        centre,
        unit);
  }

  long rows() {
    return all.stream().mapToLong(Trace::rows).sum();
  }

  /** The part on which models are compared: some of the traces, and stretches of long ones. */
  Traces excerpt() {
    if (rows() <= MOST_ROWS) {
      return this;
    }
    int most = STRETCH * Math.max(2, MOST_ROWS / STRETCH / all.size());
    long cut = all.stream().mapToLong(trace -> Math.min(most, trace.y.length)).sum();
    int wanted = (int) Math.min(all.size(), Math.max(1, all.size() * (long) MOST_ROWS / cut));
    List<Trace> some = new ArrayList<>();
    // A regular stride could meet only the static traces of a regular design.
    for (int s :
        new SplittableRandom(1).ints(0, all.size()).distinct().limit(wanted).sorted().toArray()) {
      Trace trace = all.get(s);
      long stride = trace.y.length / (most / STRETCH);
      some.add(
          trace.y.length <= most
              ? trace
              : Trace.of(
                  IntStream.range(0, most)
                      .mapToDouble(t -> trace.y[(int) (t / STRETCH * stride) + t % STRETCH])
                      .toArray(),
                  trace.group));
    }
    return new Traces(some, centre, unit);
  }

  /** Whether the order of the rows within traces tells anything, in all of them or in a few. */
  boolean haveMemory() {
    double[] each = all.parallelStream().mapToDouble(Trace::memory).toArray();
    double pooled =
        IntStream.range(0, each.length).mapToDouble(s -> each[s] * Math.sqrt(all.get(s).rows)).sum()
            / Math.sqrt((double) rows());
    double most = Arrays.stream(each).max().orElse(0);
    return Math.abs(pooled) > SIGNIFICANT
        || most > SIGNIFICANT + Math.sqrt(1 + Math.log(each.length));
  }

  static double[] present(double[] values) {
    return Arrays.stream(values).filter(Double::isFinite).toArray();
  }

  private static double[] steps(double[] y) {
    return IntStream.range(1, y.length).mapToDouble(t -> Math.abs(y[t] - y[t - 1])).toArray();
  }

  /** Of the numbers that are not missing; NaN if all are. */
  static double median(double[] values) {
    double[] sorted = present(values);
    Arrays.sort(sorted);
    return sorted.length == 0 ? Double.NaN : sorted[sorted.length / 2];
  }
}
