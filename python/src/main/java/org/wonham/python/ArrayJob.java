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
public final class ArrayJob extends PolledJob {
  /** So many rows keep every core busy. */
  private static final int LONG = 1 << 16;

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
        case "smooth" -> smooth();
        case "decode" -> putPaths(model.decode(rows.recordings));
        case "expect" -> keep(Statistics.of(model, rows.recordings));
        default -> throw new IllegalStateException("there is no task '" + task + "'");
      }
    } catch (InvalidReadingException fault) {
      throw rows.explain(fault.sequence(), fault);
    }
  }

  private ByteBuffer out() {
    return Objects.requireNonNull(out).order(ByteOrder.nativeOrder());
  }

  private void smooth() {
    DoubleBuffer table = out().asDoubleBuffer();
    int count = rows.recordings.size();
    if (count > 1 && table.capacity() / model.states() / count < LONG) {
      putBeliefs(model.smooth(rows.recordings));
      return;
    }
    for (int k = 0; k < count; k++) {
      try {
        total += model.smoothInto(rows.recordings.get(k), table);
      } catch (InvalidReadingException fault) {
        throw rows.explain(k, fault);
      }
    }
  }

  private void putBeliefs(List<Beliefs> all) {
    DoubleBuffer table = out().asDoubleBuffer();
    IntStream sequences = IntStream.range(0, all.size());
    (table.capacity() < LONG ? sequences : sequences.parallel())
        .forEach(
            k -> all.get(k).copyTo(table.duplicate().position(rows.starts[k] * model.states())));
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

  /** Returns a line for each key of the expectation step: its count of sums, and then its name. */
  public String keys() {
    StringBuilder lines = new StringBuilder();
    sums.forEach((key, own) -> lines.append(own.length).append(' ').append(key).append('\n'));
    return lines.toString();
  }

  /** Returns their sums, end to end. */
  public double[] sums() {
    DoubleBuffer all =
        DoubleBuffer.allocate(sums.values().stream().mapToInt(own -> own.length).sum());
    sums.values().forEach(all::put);
    return all.array();
  }
}
