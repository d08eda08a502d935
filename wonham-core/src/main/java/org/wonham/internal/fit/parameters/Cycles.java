package org.wonham.internal.fit.parameters;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import org.wonham.InvalidModelException;
import org.wonham.chain.Chain;

/**
 * A basis of the cycles among a chain's moves: one for each edge that its strongest spanning tree
 * leaves out. A move is its index in the chain's {@link Sparsity}.
 */
final class Cycles {
  /** Each cycle's moves in order, from the weakest. */
  final List<int[]> all = new ArrayList<>();

  private final Chain chain;
  private final Sparsity moves;
  private final int[] reverses;

  /** Finds them, or throws if some move has no reverse. */
  Cycles(Layout layout, int factor) {
    chain = layout.factors.get(factor);
    moves = layout.sparsities.get(factor);
    String key = layout.matrix(factor).key();
    if (moves.isLowRank() && !chain.isReversible()) {
      throw new InvalidModelException(
          "reversible: "
              + key
              + " is in low-rank factors, which are not balanced and cannot be fitted; give a dense or sparse matrix");
    }
    reverses = new int[moves.size()];
    for (int k = 0; k < reverses.length; k++) {
      int to = moves.to[k];
      reverses[k] =
          Arrays.binarySearch(moves.to, moves.start[to], moves.start[to + 1], moves.from[k]);
      if (reverses[k] < 0) {
        String from = chain.stateName(moves.from[k]);
        throw new InvalidModelException(
            ("reversible: "
                    + key
                    + "."
                    + from
                    + "."
                    + chain.stateName(to)
                    + " is a one-way move, which detailed balance rules out; give ")
                + (key
                    + "."
                    + chain.stateName(to)
                    + "."
                    + from
                    + " a start above 0, or remove the move"));
      }
    }
    span();
  }

  int reverse(int move) {
    return reverses[move];
  }

  /** The logarithm of the geometric mean of a move and its reverse. */
  double strength(int move) {
    return (Math.log(moves.values[move]) + Math.log(moves.values[reverses[move]])) / 2;
  }

  /** Such as {@code a -> b -> c -> a}. */
  String describe(int[] cycle) {
    StringBuilder text = new StringBuilder(chain.stateName(moves.from[cycle[0]]));
    Arrays.stream(cycle)
        .forEach(move -> text.append(" -> ").append(chain.stateName(moves.to[move])));
    return text.toString();
  }

  /** Prim's algorithm. */
  private void span() {
    int[] into = new int[moves.states];
    int[] depths = new int[moves.states];
    PriorityQueue<Integer> frontier =
        new PriorityQueue<>(
            Comparator.<Integer>comparingDouble(move -> -strength(move))
                .thenComparingInt(move -> depths[moves.from[move]])
                .thenComparingInt(move -> move));
    for (int root = 0; root < depths.length; root++) {
      if (depths[root] == 0) {
        reach(root, 1, depths, frontier);
      }
      while (!frontier.isEmpty()) {
        int move = frontier.remove();
        if (depths[moves.to[move]] == 0) {
          into[moves.to[move]] = move;
          reach(moves.to[move], depths[moves.from[move]] + 1, depths, frontier);
        } else {
          all.add(closedBy(move, into, depths));
        }
      }
    }
  }

  private void reach(int state, int depth, int[] depths, PriorityQueue<Integer> frontier) {
    depths[state] = depth;
    for (int move = moves.start[state]; move < moves.start[state + 1]; move++) {
      if (depths[moves.to[move]] == 0) {
        frontier.add(move);
      }
    }
  }

  /** A move, then up the tree from its end, and down to its start. */
  private int[] closedBy(int move, int[] into, int[] depths) {
    List<Integer> up = new ArrayList<>(List.of(move));
    List<Integer> down = new ArrayList<>();
    for (int head = moves.to[move], tail = moves.from[move]; head != tail; ) {
      if (depths[head] >= depths[tail]) {
        up.add(reverses[into[head]]);
        head = moves.from[into[head]];
      } else {
        down.add(0, into[tail]);
        tail = moves.from[into[tail]];
      }
    }
    up.addAll(down);
    return up.stream().mapToInt(Integer::intValue).toArray();
  }
}
