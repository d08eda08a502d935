package org.wonham.bounds.internal.reduce;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.wonham.bounds.internal.order.Matrices;
import org.wonham.bounds.internal.order.Partition;

/** The linear inequalities that put a matrix L, flattened row by row, below the true matrix P. */
final class OrderConstraints {
  private OrderConstraints() {}

  /** Σ weights·L ≥ floor over a few entries, scaled so that the weights have unit length. */
  static final class Inequality {
    final int[] entries;
    final double[] weights;
    final double floor;

    private Inequality(double[] dense, double floor) {
      entries = IntStream.range(0, dense.length).filter(k -> dense[k] != 0).toArray();
      double length = Arrays.stream(dense).reduce(0, Math::hypot);
      weights = Arrays.stream(entries).mapToDouble(k -> dense[k] / length).toArray();
      this.floor = floor / length;
    }

    double at(double[] flat) {
      double sum = 0;
      for (int k = 0; k < entries.length; k++) {
        sum += weights[k] * flat[entries[k]];
      }
      return sum;
    }

    void addTo(double[] flat, double factor) {
      for (int k = 0; k < entries.length; k++) {
        flat[entries[k]] += factor * weights[k];
      }
    }
  }

  /** The copositive order, through the pairs of vertices of a partition. */
  static List<Inequality> copositive(double[][] p, Partition partition) {
    List<Inequality> all = new ArrayList<>();
    for (int[] pair : partition.pairs()) {
      all.addAll(onPair(p, partition.vertex(pair[0]), partition.vertex(pair[1])));
    }
    return all;
  }

  /** a·M·b ≥ 0 for the form M of each two neighbouring columns. */
  static List<Inequality> onPair(double[][] p, double[] a, double[] b) {
    int states = p.length;
    int[] columns = Matrices.liveColumns(p);
    double[] fromA = Matrices.times(a, p);
    double[] fromB = Matrices.times(b, p);
    List<Inequality> all = new ArrayList<>();
    for (int c = 1; c < columns.length; c++) {
      int m = columns[c - 1];
      int n = columns[c];
      double[] dense = new double[states * states];
      for (int i = 0; i < states; i++) {
        dense[i * states + m] = a[i] * fromB[n] + b[i] * fromA[n];
        dense[i * states + n] = -(a[i] * fromB[m] + b[i] * fromA[m]);
      }
      // With no negative weight the inequality follows from L ≥ 0.
      if (Arrays.stream(dense).anyMatch(weight -> weight < 0)) {
        all.add(new Inequality(dense, 0));
      }
    }
    return all;
  }

  /** Each row is below the same row of P and below the next row of L, in first-order dominance. */
  static List<Inequality> firstOrder(double[][] p) {
    int states = p.length;
    List<Inequality> all = new ArrayList<>();
    for (int i = 0; i < states; i++) {
      double tail = 0;
      for (int j = states - 1; j > 0; j--) {
        tail += p[i][j];
        double[] dense = new double[states * states];
        Arrays.fill(dense, i * states + j, (i + 1) * states, -1);
        all.add(new Inequality(dense, -tail));
        if (i + 1 < states) {
          Arrays.fill(dense, (i + 1) * states + j, (i + 2) * states, 1);
          all.add(new Inequality(dense, 0));
        }
      }
    }
    return all;
  }

  /** No mass goes to a state that P never enters. */
  static List<Inequality> deadColumns(double[][] p) {
    int states = p.length;
    int[] live = Matrices.liveColumns(p);
    List<Inequality> all = new ArrayList<>();
    for (int k = 0; k < states * states; k++) {
      if (Arrays.binarySearch(live, k % states) < 0) {
        double[] dense = new double[states * states];
        dense[k] = -1;
        all.add(new Inequality(dense, 0));
      }
    }
    return all;
  }
}
