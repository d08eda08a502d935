package org.wonham.internal.integrating.density;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The pairs of states that lead from one communicating class to another, or to itself, and the
 * states that can be visited on the way. An irreducible chain has one passage.
 */
public final class Passage {
  final int[] states;

  /** The pairs as entries of the whole chain's matrix, and of the matrix of {@link #states}. */
  final int[] entries;

  final int[] localEntries;

  private Passage(boolean[][] reaches, int source, int sink) {
    int n = reaches.length;
    states = IntStream.range(0, n).filter(k -> reaches[source][k] && reaches[k][sink]).toArray();
    int size = states.length;
    localEntries =
        IntStream.range(0, size * size)
            .filter(e -> reaches[states[e / size]][source] && reaches[sink][states[e % size]])
            .toArray();
    entries =
        Arrays.stream(localEntries).map(e -> states[e / size] * n + states[e % size]).toArray();
  }

  /** Returns the passages along which the chain can jump. */
  public static List<Passage> of(UnitInterval problem) {
    int n = problem.states;
    boolean[][] reaches = new boolean[n][n];
    for (int e = 0; e < n * n; e++) {
      reaches[e / n][e % n] = e / n == e % n || problem.rates[e] > 0;
    }
    for (int via = 0; via < n; via++) {
      for (int e = 0; e < n * n; e++) {
        reaches[e / n][e % n] |= reaches[e / n][via] && reaches[via][e % n];
      }
    }
    int[] leaders =
        IntStream.range(0, n)
            .filter(i -> IntStream.range(0, i).noneMatch(j -> reaches[i][j] && reaches[j][i]))
            .toArray();
    List<Passage> passages = new ArrayList<>();
    for (int source : leaders) {
      for (int sink : leaders) {
        Passage passage = new Passage(reaches, source, sink);
        if (passage.states.length > 1) {
          passages.add(passage);
        }
      }
    }
    return passages;
  }
}
