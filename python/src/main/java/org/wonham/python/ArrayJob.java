package org.wonham.python;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.nio.LongBuffer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.wonham.InvalidReadingException;
import org.wonham.Model;
import org.wonham.fit.Statistics;
import org.wonham.inference.Beliefs;
import org.wonham.inference.StatePath;

/** Inference from one of NumPy's arrays into another. */
public final class ArrayJob extends Job {
  /** The numbers that go out at a time, which stay in the cache on their way. */
  private static final int AT_ONCE = 2048;

  /** The numbers that are worth a thread. */
  private static final int SHARE = 1 << 18;

  private final String task;
  private final Model model;
  private final ArrayRows rows;
  private final @Nullable ByteBuffer out;
  private final Map<String, double[]> sums = new LinkedHashMap<>();
  private double total;

  /**
   * Takes the array for the results, if the task has any beside its {@link #total}.
   *
   * @param task score, filter, smooth, decode, or expect for the expectation step of EM
   */
  public ArrayJob(String task, Model model, ArrayRows rows, @Nullable ByteBuffer out) {
    this.task = task;
    this.model = model;
    this.rows = rows;
    this.out = out;
  }

  @Override
  void work() {
    try {
      switch (task) {
        case "score" -> total = model.logLikelihood(rows.recordings);
        case "filter" -> putBeliefs(model.filter(rows.recordings));
        case "smooth" -> putBeliefs(model.smooth(rows.recordings));
        case "decode" -> putPaths(model.decode(rows.recordings));
        case "expect" -> keep(Statistics.of(model, rows.recordings));
        default -> throw new IllegalStateException("there is no task '" + task + "'");
      }
    } catch (InvalidReadingException fault) {
      throw rows.explain(fault);
    }
  }

  private ByteBuffer out() {
    return Objects.requireNonNull(out).order(ByteOrder.nativeOrder());
  }

  private void putBeliefs(List<Beliefs> all) {
    DoubleBuffer table = out().asDoubleBuffer();
    int states = model.states();
    int block = Math.max(1, AT_ONCE / states);
    int count = table.capacity() / states;
    int shares = 1 + table.capacity() / SHARE;
    // Most of the time goes on touching the array's fresh pages, which the cores can share.
    IntStream.range(0, shares)
        .parallel()
        .forEach(
            share -> {
              double[] room = new double[Math.min(block, count) * states];
              int row = (int) ((long) count * share / shares);
              int end = (int) (count * (share + 1L) / shares);
              for (int k = 0; row < end; k++) {
                Beliefs beliefs = all.get(k);
                for (int last = Math.min(end, rows.starts[k] + beliefs.rows()); row < last; ) {
                  int some = Math.min(block, last - row);
                  beliefs.copyRows(row - rows.starts[k], some, room);
                  table.put(row * states, room, 0, some * states);
                  row += some;
                }
              }
            });
    all.forEach(beliefs -> total += beliefs.logLikelihood());
  }

  private void putPaths(List<StatePath> paths) {
    LongBuffer states = out().asLongBuffer();
    for (StatePath path : paths) {
      total += path.logProbability();
      for (int row = 0; row < path.rows(); row++) {
        states.put(path.state(row));
      }
    }
  }

  private void keep(Statistics statistics) {
    total = statistics.logLikelihood();
    sums.putAll(statistics.scores(model));
    sums.put("occupancy", statistics.occupancy(model));
  }

  /** Returns the log-likelihood, or the log density of the best paths. */
  public double total() {
    return total;
  }

  public String[] keys() {
    return sums.keySet().toArray(new String[0]);
  }

  public double @Nullable [] sums(String key) {
    return sums.get(key);
  }
}
