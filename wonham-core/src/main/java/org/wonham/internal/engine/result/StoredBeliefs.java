package org.wonham.internal.engine.result;

import java.nio.DoubleBuffer;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.wonham.inference.Belief;
import org.wonham.inference.BeliefSink;
import org.wonham.inference.Beliefs;

/** Beliefs that lie one after another in an array, which this views and does not copy. */
public final class StoredBeliefs implements Beliefs {
  private final BeliefSummary estimates;
  private final double[] probabilities;
  private final int offset;
  private final int rows;
  private final long firstRow;
  private final double total;
  private final double @Nullable [] logLikelihoods;
  private double[] baseline = {};
  private int baselineOffset;
  private boolean expired;

  /**
   * Views some rows.
   *
   * @param logLikelihoods of the sequence up to each row, or null if the beliefs are smoothed
   */
  public StoredBeliefs(
      BeliefSummary estimates,
      double[] probabilities,
      int offset,
      int rows,
      long firstRow,
      double total,
      double @Nullable [] logLikelihoods) {
    this.estimates = estimates;
    this.probabilities = probabilities;
    this.offset = offset;
    this.rows = rows;
    this.firstRow = firstRow;
    this.total = total;
    this.logLikelihoods = logLikelihoods;
  }

  /** Returns an array for a belief at every row, or refuses if there can be none. */
  public static double[] table(int rows, int states) {
    long length = (long) rows * states;
    if (length > Math.min(Integer.MAX_VALUE - 8, Runtime.getRuntime().maxMemory() / Double.BYTES)) {
      throw new IllegalArgumentException(
          rows
              + " rows of "
              + states
              + " probabilities do not fit in memory; take them a block at a time, with a"
              + " BeliefSink");
    }
    return new double[(int) length];
  }

  /** Returns this, with a baseline whose first row is at some place in an array; empty for none. */
  public StoredBeliefs withBaseline(double[] values, int at) {
    baseline = values;
    baselineOffset = at;
    return this;
  }

  /** As {@link #copyTo(double[])}, and to the whole sequence's baseline unless that is empty. */
  public void copyTo(double[] table, double[] wholeBaseline) {
    copyTo(table);
    if (wholeBaseline.length > 0) {
      System.arraycopy(baseline, baselineOffset, wholeBaseline, (int) firstRow, rows);
    }
  }

  /** Copies all the rows to their place in a table of the whole sequence. */
  public void copyTo(double[] table) {
    System.arraycopy(probabilities, offset, table, (int) firstRow * states(), rows * states());
  }

  /** Hands a sink this view of an array that is about to be used again, and then withdraws it. */
  public void lendTo(BeliefSink sink) {
    try {
      sink.accept(this);
    } finally {
      expired = true;
    }
  }

  private int at(int row) {
    return offset + checked(row) * estimates.states;
  }

  private int checked(int row) {
    if (expired) {
      throw new IllegalStateException(
          "a sink's block is valid only during the call; keep get(row), which is a copy");
    }
    return Objects.checkIndex(row, rows);
  }

  @Override
  public int rows() {
    return rows;
  }

  @Override
  public int states() {
    return estimates.states;
  }

  @Override
  public long firstRow() {
    return firstRow;
  }

  @Override
  public double probability(int row, int state) {
    return atMostOne(probabilities[at(row) + Objects.checkIndex(state, estimates.states)]);
  }

  /** Smoothing can round a certainty up. */
  public static double atMostOne(double probability) {
    return probability > 1 ? 1 : probability;
  }

  @Override
  public double mean(int row) {
    return estimates.mean(probabilities, at(row));
  }

  @Override
  public int map(int row) {
    return estimates.map(probabilities, at(row));
  }

  @Override
  public double median(int row) {
    return estimates.median(probabilities, at(row));
  }

  @Override
  public Belief get(int row) {
    double[] copy = new double[states()];
    copyRow(row, copy);
    return new StoredBelief(estimates, copy);
  }

  @Override
  public void copyRow(int row, double[] target) {
    int at = at(row);
    for (int i = 0; i < states(); i++) {
      target[i] = atMostOne(probabilities[at + i]);
    }
  }

  @Override
  public void copyTo(DoubleBuffer target) {
    int count = rows * states();
    double[] room = new double[Math.min(count, 2048)];
    for (int start = at(0), done = 0, some; done < count; done += some) {
      some = Math.min(room.length, count - done);
      for (int k = 0; k < some; k++) {
        room[k] = atMostOne(probabilities[start + done + k]);
      }
      target.put(room, 0, some);
    }
  }

  @Override
  public void copyMarginals(int row, double[] target) {
    estimates.marginals(probabilities, at(row), target);
  }

  @Override
  public double baseline(int row) {
    int place = baselineOffset + checked(row);
    return baseline.length == 0 ? 0 : baseline[place];
  }

  @Override
  public double logLikelihood() {
    return total;
  }

  @Override
  public double logLikelihood(int row) {
    if (logLikelihoods == null) {
      throw new IllegalStateException("only filtered beliefs have a log-likelihood for each row");
    }
    return logLikelihoods[checked(row)];
  }

  @Override
  public String toString() {
    return "Beliefs at " + rows + " rows over " + states() + " states";
  }
}
