package org.wonham.bounds.internal.order;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A partition of the simplex of beliefs into smaller simplices, made by bisecting edges. Vertices
 * are numbered in the order of their making, the unit vectors first, and are exact in a double.
 */
public final class Partition {
  /** A bisection costs a vertex at most one bit. */
  public static final int MAX_SPLITS = 50;

  private final List<double[]> vertices = new ArrayList<>();
  private final List<int[]> splits = new ArrayList<>();

  /** Two vertices are joined exactly when some simplex has both, so the simplices are not kept. */
  private final boolean[][] joined;

  /** The simplex of beliefs on {@code states} states, after the given bisections. */
  public Partition(int states, int[]... splits) {
    vertices.addAll(Arrays.asList(Matrices.identity(states)));
    joined = new boolean[states + MAX_SPLITS][states + MAX_SPLITS];
    for (int i = 0; i < states; i++) {
      Arrays.fill(joined[i], 0, states, true);
    }
    for (int[] edge : splits) {
      split(edge);
    }
  }

  /** Bisects an edge, and with it every simplex that has that edge. */
  public void split(int[] edge) {
    int middle = vertices.size();
    if (splits.size() == MAX_SPLITS) {
      throw new IllegalArgumentException("a partition has at most " + MAX_SPLITS + " bisections");
    }
    if (edge.length != 2
        || Arrays.stream(edge).anyMatch(vertex -> vertex < 0 || vertex >= middle)
        || edge[0] == edge[1]
        || !joined[edge[0]][edge[1]]) {
      throw new IllegalArgumentException(Arrays.toString(edge) + " is no edge of the partition");
    }
    int a = edge[0];
    int b = edge[1];
    double[] point = new double[vertex(a).length];
    Arrays.setAll(point, i -> (vertex(a)[i] + vertex(b)[i]) / 2);
    vertices.add(point);
    // Every clique spans a simplex, at the start and after any bisection of an edge. So the
    // simplices around this edge are made of the common neighbours of its ends.
    for (int v = 0; v < middle; v++) {
      joined[v][middle] = joined[v][a] && joined[v][b];
      joined[middle][v] = joined[v][middle];
    }
    joined[middle][middle] = true;
    joined[a][b] = false;
    joined[b][a] = false;
    splits.add(edge.clone());
  }

  public double[] vertex(int index) {
    return vertices.get(index);
  }

  public double[][] vertices() {
    return vertices.toArray(double[][]::new);
  }

  /** The pairs a ≤ b of vertices that share a simplex, each vertex with itself included. */
  public List<int[]> pairs() {
    List<int[]> pairs = new ArrayList<>();
    for (int a = 0; a < vertices.size(); a++) {
      for (int b : partners(a)) {
        pairs.add(new int[] {a, b});
      }
    }
    return pairs;
  }

  /** The vertices from a on that share a simplex with it. */
  public int[] partners(int a) {
    return IntStream.range(a, vertices.size()).filter(b -> joined[a][b]).toArray();
  }

  public int[][] splits() {
    return splits.stream().map(int[]::clone).toArray(int[][]::new);
  }
}
