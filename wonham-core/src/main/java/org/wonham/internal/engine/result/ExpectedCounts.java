package org.wonham.internal.engine.result;

/** What a pass of EM needs from sequences whose rows all share one dense transition. */
public final class ExpectedCounts {
  /** Receives every row once, in no particular order. */
  public interface Occupancy {
    /**
     * Takes some rows.
     *
     * @param readings the readings, row after row; NaN where one is missing or a place is unused
     * @param weights at {@code state * count + row}, the state's probability given all rows
     */
    void add(double[] readings, int count, double[] weights);
  }

  /** The expected number of moves from i to j, at {@code i * states + j}. */
  public final double[] transitions;

  /** The expected number of sequences that start in each state. */
  public final double[] starts;

  public ExpectedCounts(int states) {
    transitions = new double[states * states];
    starts = new double[states];
  }
}
