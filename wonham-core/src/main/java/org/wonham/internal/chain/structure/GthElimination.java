package org.wonham.internal.chain.structure;

import java.util.Arrays;
import java.util.Optional;
import org.wonham.internal.chain.matrix.SparseMatrix;

/**
 * The stationary law of an irreducible chain by the elimination of Grassmann, Taksar and Heyman. It
 * never subtracts, so every entry has small relative error however stiff the chain is. It ignores
 * the diagonal, so it serves probabilities and rates alike.
 *
 * <p>Each row is held only over the envelope of columns that elimination can fill, so a chain of
 * bandwidth b costs Xb².
 */
final class GthElimination {
  /** Rows eliminated together, so that a pivot row is fetched from memory once for all of them. */
  private static final int PANEL = 16;

  private final Graph graph;
  private final int[] place;
  private final int[] first;
  private final int[] last;

  /** Plans an elimination in which state i comes at {@code place[i]}. */
  private GthElimination(Graph graph, int[] place) {
    this.graph = graph;
    this.place = place;
    int n = graph.size();
    first = new int[n];
    last = new int[n];
    for (int i = 0; i < n; i++) {
      int row = place[i];
      first[row] = row;
      last[row] = row;
      for (int k = graph.from(i); k < graph.to(i); k++) {
        first[row] = Math.min(first[row], place[graph.targets()[k]]);
        last[row] = Math.max(last[row], place[graph.targets()[k]]);
      }
    }
    for (int row = 1; row < n; row++) {
      last[row] = Math.max(last[row], last[row - 1]);
    }
  }

  /** Plans the cheaper of the given order and, for a sparse chain, a breadth-first one. */
  static GthElimination plan(Graph graph) {
    int[] given = new int[graph.size()];
    Arrays.setAll(given, i -> i);
    GthElimination plain = new GthElimination(graph, given);
    if (!(graph.matrix() instanceof SparseMatrix sparse) || plain.work() < 1e7) {
      return plain;
    }
    GthElimination reordered = new GthElimination(graph, reverseBreadthFirst(sparse));
    return reordered.work() < plain.work() ? reordered : plain;
  }

  /** Cuthill and McKee's idea: neighbours get nearby places, starting from a far corner. */
  private static int[] reverseBreadthFirst(SparseMatrix matrix) {
    int n = matrix.size();
    SparseMatrix[] directions = {matrix, matrix.transpose()};
    int[] queue = new int[n];
    int[] place = new int[n];
    for (int pass = 0; pass < 2; pass++) {
      Arrays.fill(place, -1);
      queue[0] = queue[n - 1];
      place[queue[0]] = n - 1;
      for (int head = 0, tail = 1; head < tail; head++) {
        for (SparseMatrix edges : directions) {
          for (int k = edges.starts()[queue[head]]; k < edges.starts()[queue[head] + 1]; k++) {
            int j = edges.columns()[k];
            if (place[j] < 0) {
              place[j] = n - 1 - tail;
              queue[tail++] = j;
            }
          }
        }
      }
    }
    return place;
  }

  /** An upper bound on the multiplications. */
  double work() {
    double[] before = new double[first.length + 1];
    double work = 0;
    for (int row = 0; row < first.length; row++) {
      before[row + 1] = before[row] + last[row] - row;
      work += before[row] - before[first[row]];
    }
    return work;
  }

  double bytes() {
    double entries = 0;
    for (int row = 0; row < first.length; row++) {
      entries += last[row] - first[row] + 4;
    }
    return 8 * entries;
  }

  /** The law, or nothing if the only ways out of some states are too unlikely for a double. */
  Optional<double[]> solve() {
    int n = first.length;
    double[][] rows = new double[n][];
    Arrays.setAll(rows, row -> new double[last[row] - first[row] + 1]);
    graph.matrix().forEachNonZero((i, j, w) -> rows[place[i]][place[j] - first[place[i]]] = w);
    double[] leaving = new double[n];
    for (int panel = 0; panel < n; panel += PANEL) {
      int end = Math.min(n, panel + PANEL);
      int start = panel;
      for (int row = panel; row < end; row++) {
        start = Math.min(start, first[row]);
      }
      for (int pivot = start; pivot < Math.min(end, n - 1); pivot++) {
        if (pivot >= panel) {
          leaving[pivot] = normaliseExits(rows[pivot], pivot - first[pivot] + 1);
          if (leaving[pivot] == 0) {
            return Optional.empty();
          }
        }
        for (int row = Math.max(panel, pivot + 1); row < end; row++) {
          if (first[row] <= pivot) {
            reroute(rows[row], first[row], rows[pivot], pivot);
          }
        }
      }
    }
    WideVector law = new WideVector(n);
    law.setOne(n - 1);
    for (int row = n - 1; row >= 0; row--) {
      if (row < n - 1) {
        law.divide(row, leaving[row]);
      }
      for (int j = first[row]; j < row; j++) {
        if (rows[row][j - first[row]] > 0) {
          law.addMultiple(j, row, rows[row][j - first[row]]);
        }
      }
    }
    double[] placed = law.normalised();
    return Optional.of(Arrays.stream(place).mapToDouble(row -> placed[row]).toArray());
  }

  private static double normaliseExits(double[] row, int from) {
    double sum = 0;
    for (int j = from; j < row.length; j++) {
      sum += row[j];
    }
    for (int j = from; j < row.length; j++) {
      row[j] /= sum;
    }
    return sum;
  }

  /** Sends what a row gives to the pivot on to wherever the pivot leads. */
  private void reroute(double[] row, int offset, double[] exits, int pivot) {
    double weight = row[pivot - offset];
    if (weight == 0) {
      return;
    }
    int shift = first[pivot] - offset;
    int from = pivot + 1 - first[pivot];
    if (shift == 0) {
      // The compiler vectorises only a loop whose two arrays share an index.
      for (int j = from; j < exits.length; j++) {
        row[j] += weight * exits[j];
      }
    } else {
      for (int j = from; j < exits.length; j++) {
        row[j + shift] += weight * exits[j];
      }
    }
  }
}
