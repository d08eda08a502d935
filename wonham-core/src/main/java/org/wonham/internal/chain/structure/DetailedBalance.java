package org.wonham.internal.chain.structure;

import java.util.Optional;
import org.wonham.chain.Matrix;

/** Kolmogorov's criterion: fix π along a spanning tree, then check πᵢPᵢⱼ = πⱼPⱼᵢ on every edge. */
public final class DetailedBalance {
  /** Below this an entry has lost digits to underflow, as the tails of a kernel on a grid have. */
  private static final double UNDERFLOW = 1e-290;

  private DetailedBalance() {}

  /** Whether some positive π balances every edge to a relative tolerance. */
  public static boolean holds(Graph graph, double tolerance) {
    WideVector law = new WideVector(graph.size());
    int[] tree = new int[graph.size()];
    int[] queue = new int[graph.size()];
    for (int root = 0; root < graph.size(); root++) {
      if (law.isZero(root)) {
        grow(graph, root, law, tree, queue);
      }
    }
    return balances(graph, law, tree, tolerance);
  }

  /** The law that balances every edge, if there is one and it is the only one. */
  static Optional<double[]> law(Graph graph, double tolerance) {
    WideVector law = new WideVector(graph.size());
    int[] tree = new int[graph.size()];
    boolean spans = grow(graph, 0, law, tree, new int[graph.size()]) == graph.size();
    return spans && balances(graph, law, tree, tolerance)
        ? Optional.of(law.normalised())
        : Optional.empty();
  }

  /** Sets π on the states that two-way edges join to the root, and counts them. */
  private static int grow(Graph graph, int root, WideVector law, int[] tree, int[] queue) {
    Matrix matrix = graph.matrix();
    law.setOne(root);
    tree[root] = root;
    queue[0] = root;
    int tail = 1;
    for (int head = 0; head < tail; head++) {
      int i = queue[head];
      for (int k = graph.from(i); k < graph.to(i); k++) {
        int j = graph.targets()[k];
        double there = graph.weights(i)[k];
        if (there > UNDERFLOW && law.isZero(j) && matrix.get(j, i) > UNDERFLOW) {
          law.addMultiple(j, i, there);
          law.divide(j, matrix.get(j, i));
          tree[j] = root;
          queue[tail++] = j;
        }
      }
    }
    return tail;
  }

  private static boolean balances(Graph graph, WideVector law, int[] tree, double tolerance) {
    Matrix matrix = graph.matrix();
    for (int i = 0; i < graph.size(); i++) {
      for (int k = graph.from(i); k < graph.to(i); k++) {
        int j = graph.targets()[k];
        double there = graph.weights(i)[k];
        if (j == i || there <= UNDERFLOW) {
          continue;
        }
        double back = matrix.get(j, i);
        double miss = Math.abs(law.ratio(i, there, j) - back);
        if (tree[i] != tree[j] || !(miss <= tolerance * back + UNDERFLOW)) {
          return false;
        }
      }
    }
    return true;
  }
}
