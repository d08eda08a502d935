package org.wonham.internal.engine.step;

import java.util.Arrays;

/**
 * The hidden states that are worth following through some rows, and the ways between them. Layer 0
 * holds the nodes before the rows. A node borrows a hidden state, its <em>slot</em>, for one layer,
 * so the algorithms see a few states where there may be millions of possible nodes.
 */
public final class Lattice {
  /** The last layer. */
  public int layers;

  /** Layer l's nodes, and the edges into them, run from entry l of these up to entry l + 1. */
  public int[] nodeStarts = new int[4];

  public int[] edgeStarts = new int[4];

  /** By layer: the logarithm of a factor that all its edges leave out. */
  public double[] scales = new double[4];

  /** By node: the chain's state, its slot, what it remembers, and the logarithm of its weight. */
  public int[] states = {};

  public int[] slots = {};
  public long[] histories = {};
  public double[] scores = {};

  /** By edge: its two nodes, and the logarithm of its weight. */
  public int[] from = {};

  public int[] to = {};
  public double[] logs = {};

  /** Leaves one empty layer, with room for some nodes. */
  public void clear(int nodes) {
    layers = -1;
    open(nodes, 0);
    close(0, 0, 0);
  }

  /** Makes room for one more layer. */
  public void open(int nodes, int edges) {
    if (layers + 3 > nodeStarts.length) {
      nodeStarts = Arrays.copyOf(nodeStarts, 2 * nodeStarts.length);
      edgeStarts = Arrays.copyOf(edgeStarts, nodeStarts.length);
      scales = Arrays.copyOf(scales, nodeStarts.length);
    }
    if (nodeEnd() + nodes > states.length) {
      states = Arrays.copyOf(states, nodeEnd() * 2 + nodes);
      slots = Arrays.copyOf(slots, states.length);
      histories = Arrays.copyOf(histories, states.length);
      scores = Arrays.copyOf(scores, states.length);
    }
    if (edgeEnd() + edges > from.length) {
      from = Arrays.copyOf(from, edgeEnd() * 2 + edges);
      to = Arrays.copyOf(to, from.length);
      logs = Arrays.copyOf(logs, from.length);
    }
  }

  /** Ends that layer, whose nodes and edges have been written up to some places. */
  public void close(int nodeEnd, int edgeEnd, double scale) {
    scales[++layers] = scale;
    nodeStarts[layers + 1] = nodeEnd;
    edgeStarts[layers + 1] = edgeEnd;
  }

  /** Returns the first node of the last layer. */
  public int firstNode() {
    return nodeStarts[layers];
  }

  public int nodeEnd() {
    return nodeStarts[layers + 1];
  }

  public int edgeEnd() {
    return edgeStarts[layers + 1];
  }

  /**
   * Makes the last layer the second, with one edge to each node from a lone node in slot 0. That
   * sums over all the layers before it.
   */
  public void collapse() {
    int first = firstNode();
    int count = nodeEnd() - first;
    double scale = Arrays.stream(scales, 1, layers + 1).sum();
    open(0, count);
    System.arraycopy(states, first, states, 1, count);
    System.arraycopy(slots, first, slots, 1, count);
    System.arraycopy(histories, first, histories, 1, count);
    System.arraycopy(scores, first, scores, 1, count);
    slots[0] = 0;
    for (int k = 0; k < count; k++) {
      from[k] = 0;
      to[k] = k + 1;
      logs[k] = scores[k + 1];
    }
    layers = -1;
    close(1, 0, 0);
    close(count + 1, count, scale);
  }
}
