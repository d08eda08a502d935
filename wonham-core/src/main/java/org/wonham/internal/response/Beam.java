package org.wonham.internal.response;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.wonham.internal.engine.step.Lattice;

/**
 * Grows a {@link Lattice} by a layer, in logarithms. Nodes are kept in order of their histories, so
 * those that differ only in the level that is about to be forgotten lie together. One thread's
 * workspace.
 *
 * <p>An edge far less likely than the row's best is dropped, unless it is the best into its state.
 * Where a state has more nodes than slots, each of the least likely joins the one whose history
 * agrees with it for longest, so no probability is lost that way.
 */
final class Beam {
  private static final double MODEST = 1000;

  private final ResponseLaw law;
  private final int n;
  private final double[] floors;
  private final int[] counts;

  /** By next state and then by node: the logarithm of the edge's weight. */
  private double[] edges = {};

  private int[] places = {};

  Beam(ResponseLaw law) {
    this.law = law;
    n = law.states;
    floors = new double[n];
    counts = new int[n];
  }

  /** Starts a lattice with a node for each state that is possible. */
  void start(Lattice lattice, double[] logInitial, Whitener rows) {
    lattice.clear(n);
    int node = 0;
    for (int[] level : law.levels) {
      for (int state : level) {
        lattice.states[node] = state;
        lattice.histories[node] = level[0] * rows.ones;
        lattice.scores[node] = logInitial[state];
        node += logInitial[state] > Double.NEGATIVE_INFINITY ? 1 : 0;
      }
    }
    lattice.nodeStarts[1] = node;
    seat(lattice, 0, node);
  }

  /** As {@link Layers#advance}. */
  boolean advance(
      Lattice lattice, double[] logMoves, Whitener rows, boolean counted, double width) {
    int size = (lattice.nodeEnd() - lattice.firstNode()) * n;
    edges = edges.length < size ? new double[2 * size] : edges;
    lattice.open(size, size);
    double peak = 0;
    double top = weigh(lattice, logMoves, counted ? rows : null, peak);
    if (!(top > Double.NEGATIVE_INFINITY)) {
      return false;
    } else if (Math.abs(top) > MODEST) {
      // An outlier's huge logarithm has rounded the moves away, so it must come off first.
      peak = top;
      top = weigh(lattice, logMoves, counted ? rows : null, peak);
    }
    for (int j = 0; j < n; j++) {
      floors[j] = Math.max(-Double.MAX_VALUE, Math.min(floors[j], top - width));
    }
    link(lattice, rows.depth, top, peak);
    return true;
  }

  /** Weighs every edge, notes the best way into each state, and returns the best of those. */
  private double weigh(Lattice lattice, double[] logMoves, @Nullable Whitener rows, double peak) {
    int first = lattice.firstNode();
    int count = lattice.nodeEnd() - first;
    if (rows != null) {
      rows.innovate(lattice.histories, first, count, edges);
    }
    double top = Double.NEGATIVE_INFINITY;
    for (int j = 0; j < n; j++) {
      double best = Double.NEGATIVE_INFINITY;
      double logPeak = rows == null ? 0 : rows.logPeaks[j];
      for (int i = 0, at = j * count; i < count; i++) {
        double z = rows == null ? 0 : edges[at + i];
        double log = (logPeak - 0.5 * z * z - peak) + logMoves[lattice.states[first + i] * n + j];
        edges[at + i] = log;
        // The NaN of numbers that overflow fails every comparison, here and later.
        if (lattice.scores[first + i] + log > best) {
          best = lattice.scores[first + i] + log;
        }
      }
      floors[j] = best;
      top = Math.max(top, best);
    }
    return top;
  }

  private void link(Lattice lattice, int depth, double top, double peak) {
    int first = lattice.firstNode();
    int end = lattice.nodeEnd();
    long[] histories = lattice.histories;
    double[] scores = lattice.scores;
    int node = end;
    int edge = lattice.edgeEnd();
    for (int[] level : law.levels) {
      long latest = (long) level[0] << ((depth - 1) * law.bits);
      for (int from = first, to; from < end; from = to) {
        long kept = histories[from] >>> law.bits;
        to = from + 1;
        while (to < end && histories[to] >>> law.bits == kept) {
          to++;
        }
        for (int state : level) {
          double sum = Double.NEGATIVE_INFINITY;
          for (int i = from; i < to; i++) {
            double log = edges[state * (end - first) + i - first];
            if (scores[i] + log >= floors[state]) {
              lattice.from[edge] = i;
              lattice.to[edge] = node;
              lattice.logs[edge++] = log - top;
              sum = Softplus.add(sum, scores[i] + (log - top));
            }
          }
          if (sum > Double.NEGATIVE_INFINITY) {
            lattice.states[node] = state;
            histories[node] = latest | kept;
            scores[node++] = sum;
          }
        }
      }
    }
    if (!seat(lattice, end, node)) {
      node = thin(lattice, end, node, edge);
      seat(lattice, end, node);
    }
    lattice.close(node, edge, peak + top);
  }

  /** Gives some nodes their slots, and returns whether there are enough. */
  boolean seat(Lattice lattice, int first, int end) {
    Arrays.fill(counts, 0);
    boolean fit = true;
    for (int node = first; node < end; node++) {
      int state = lattice.states[node];
      fit &= counts[state] < law.slots;
      lattice.slots[node] = state * law.slots + counts[state]++;
    }
    return fit;
  }

  /** Joins the nodes that have no slot to others, and returns where the rest end. */
  private int thin(Lattice lattice, int first, int end, int edgeEnd) {
    places = places.length < end - first ? new int[2 * (end - first)] : places;
    Arrays.setAll(places, k -> k);
    for (int state = 0; state < n; state++) {
      if (counts[state] > law.slots) {
        int[] own = new int[counts[state]];
        for (int node = first; node < end; node++) {
          if (lattice.states[node] == state) {
            own[lattice.slots[node] - state * law.slots] = node;
          }
        }
        join(lattice, own, first);
      }
    }
    int kept = first;
    int[] moved = new int[end - first];
    for (int node = first; node < end; node++) {
      if (places[node - first] == node - first) {
        lattice.states[kept] = lattice.states[node];
        lattice.histories[kept] = lattice.histories[node];
        lattice.scores[kept] = lattice.scores[node];
        moved[node - first] = kept++;
      }
    }
    for (int edge = lattice.edgeEnd(); edge < edgeEnd; edge++) {
      lattice.to[edge] = moved[places[lattice.to[edge] - first]];
    }
    return kept;
  }

  /** Takes one state's nodes, in order, and notes in {@link #places} which each loser joins. */
  private void join(Lattice lattice, int[] own, int first) {
    double[] sorted = new double[own.length];
    Arrays.setAll(sorted, k -> lattice.scores[own[k]]);
    Arrays.sort(sorted);
    double least = sorted[own.length - law.slots];
    int ties = law.slots;
    for (double score : sorted) {
      ties -= score > least ? 1 : 0;
    }
    int[] winners = new int[law.slots];
    for (int k = 0, found = 0; k < own.length; k++) {
      double score = lattice.scores[own[k]];
      if (score > least || (score == least && ties-- > 0)) {
        winners[found++] = own[k];
      }
    }
    long[] histories = lattice.histories;
    for (int k = 0, next = 0; k < own.length; k++) {
      int node = own[k];
      if (next < winners.length && winners[next] == node) {
        next++;
        continue;
      }
      int before = winners[Math.max(0, next - 1)];
      int after = winners[Math.min(next, winners.length - 1)];
      long history = histories[node];
      int nearest = (history ^ histories[before]) <= (history ^ histories[after]) ? before : after;
      places[node - first] = nearest - first;
      lattice.scores[nearest] = Softplus.add(lattice.scores[nearest], lattice.scores[node]);
    }
  }
}
