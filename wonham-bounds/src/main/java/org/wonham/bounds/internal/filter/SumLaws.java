package org.wonham.bounds.internal.filter;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.wonham.bounds.internal.order.LikelihoodRatio;
import org.wonham.internal.kernel.Vectors;

/**
 * The law of the next sum of the chains' values, from each joint state.
 *
 * @param next after each chain, where a partial sum and the chain's state go among the next sums
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record SumLaws(int[][][] next, int[] counts, int[] levelOfState) {
  /** The laws are compared up to this relative error, because some are equal but for rounding. */
  static final double TOLERANCE = 1e-13;

  /** The most joint states times distinct sums that are checked. */
  private static final long MAX_WORK = 100_000_000;

  /** Empty if there are too many distinct sums to check. */
  static Optional<SumLaws> of(List<double[]> values, int states) {
    int[][][] next = new int[values.size()][][];
    int[] counts = new int[values.size()];
    double[] sums = {0};
    int[] levelOfState = {0};
    for (int l = 0; l < next.length; l++) {
      int size = values.get(l).length;
      // Adding zero turns −0 into 0, which sorting would tell apart.
      double[] all = Arrays.stream(Kronecker.sum(sums, values.get(l))).map(s -> s + 0.0).toArray();
      double[] distinct = Arrays.stream(all).sorted().distinct().toArray();
      if ((long) distinct.length * states > MAX_WORK) {
        return Optional.empty();
      }
      int[][] moves = new int[sums.length][size];
      for (int k = 0; k < all.length; k++) {
        moves[k / size][k % size] = Arrays.binarySearch(distinct, all[k]);
      }
      levelOfState = Arrays.stream(levelOfState).flatMap(s -> Arrays.stream(moves[s])).toArray();
      next[l] = moves;
      counts[l] = distinct.length;
      sums = distinct;
    }
    return Optional.of(new SumLaws(next, counts, levelOfState));
  }

  /** For each joint state, one state that stands for all with the same sum. */
  int[] representatives() {
    int[] stateOfLevel = new int[counts[counts.length - 1]];
    for (int x = 0; x < levelOfState.length; x++) {
      stateOfLevel[levelOfState[x]] = x;
    }
    return Arrays.stream(levelOfState).map(level -> stateOfLevel[level]).toArray();
  }

  /** Whether every joint state's law lies, in MLR order, between those of the bounds' rows. */
  boolean areBetween(List<double[]> lower, List<double[][]> truth, List<double[]> upper) {
    return allBetween(law(lower), truth, law(upper), 0, new double[] {1});
  }

  private boolean allBetween(
      double[] lower, List<double[][]> truth, double[] upper, int chain, double[] partial) {
    if (chain == truth.size()) {
      return !Double.isNaN(Vectors.sum(lower) + Vectors.sum(partial) + Vectors.sum(upper))
          && LikelihoodRatio.below(lower, partial, TOLERANCE)
          && LikelihoodRatio.below(partial, upper, TOLERANCE);
    }
    return Arrays.stream(truth.get(chain))
        .allMatch(row -> allBetween(lower, truth, upper, chain + 1, add(chain, partial, row)));
  }

  private double[] law(List<double[]> rows) {
    double[] law = {1};
    for (int l = 0; l < rows.size(); l++) {
      law = add(l, law, rows.get(l));
    }
    return law;
  }

  private double[] add(int chain, double[] partial, double[] row) {
    double[] law = new double[counts[chain]];
    for (int s = 0; s < partial.length; s++) {
      for (int i = 0; i < row.length; i++) {
        double mass = partial[s] * row[i];
        // A mass that underflows has no ratio to compare; NaN makes the comparison fail.
        boolean lost = mass < Double.MIN_NORMAL && partial[s] > 0 && row[i] > 0;
        law[next[chain][s][i]] += lost ? Double.NaN : mass;
      }
    }
    return law;
  }
}
