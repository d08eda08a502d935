package org.wonham.bounds.internal.reduce;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Set;
import java.util.stream.IntStream;
import org.wonham.bounds.internal.order.CopositiveOrder;
import org.wonham.bounds.internal.order.Exact;
import org.wonham.bounds.internal.order.Matrices;
import org.wonham.bounds.internal.order.Partition;

/**
 * The copositive order, through a partition of the simplex. For vertices a and b that share a
 * simplex, with predictions q under L and p under P, and for neighbouring columns m < n,
 *
 * <pre>p_a(m)·q_b(n) + p_b(m)·q_a(n) ≤ q_a(m)·p_b(n) + q_b(m)·p_a(n).</pre>
 *
 * The X³/2 inequalities are never stored: each use sweeps over them, a pair of columns at a time.
 */
final class CopositiveDominance implements Dominance {
  private final double[][] p;
  private final int states;
  private final int[] columns;
  private final Partition partition;
  private final double[][] vertices;
  private final double[][] predicted;

  /** For each vertex, itself and the later ones that share a simplex with it. */
  private final int[][] partners;

  /** The states on which each vertex has mass. */
  private final int[][] supports;

  CopositiveDominance(double[][] p, int[]... splits) {
    this.p = p;
    states = p.length;
    columns = Matrices.liveColumns(p);
    partition = new Partition(states, splits);
    vertices = partition.vertices();
    predicted = Arrays.stream(vertices).map(v -> Matrices.times(v, p)).toArray(double[][]::new);
    partners =
        IntStream.range(0, vertices.length).mapToObj(partition::partners).toArray(int[][]::new);
    supports =
        Arrays.stream(vertices)
            .map(v -> Matrices.liveColumns(new double[][] {v}))
            .toArray(int[][]::new);
  }

  /**
   * Both predictions from each vertex, in two neighbouring columns. The inequalities are
   * homogeneous in a vertex's four numbers, which are scaled so that their products do not
   * underflow.
   */
  private final class Columns {
    final int m;
    final int n;
    final double[] scale = new double[vertices.length];
    final double[] pm = new double[vertices.length];
    final double[] pn = new double[vertices.length];
    final double[] qm = new double[vertices.length];
    final double[] qn = new double[vertices.length];

    Columns(double[] l, int c, boolean scaled) {
      m = columns[c - 1];
      n = columns[c];
      for (int a = 0; a < vertices.length; a++) {
        for (int i : supports[a]) {
          qm[a] += vertices[a][i] * l[i * states + m];
          qn[a] += vertices[a][i] * l[i * states + n];
        }
        double size = predicted[a][m] + predicted[a][n];
        scale[a] = scaled ? 1 / Math.max(Double.MIN_NORMAL, size > 0 ? size : qm[a] + qn[a]) : 1;
        pm[a] = scale[a] * predicted[a][m];
        pn[a] = scale[a] * predicted[a][n];
        qm[a] *= scale[a];
        qn[a] *= scale[a];
      }
    }

    double lesser(int a, int b) {
      return pm[a] * qn[b] + pm[b] * qn[a];
    }

    double greater(int a, int b) {
      return qm[a] * pn[b] + qm[b] * pn[a];
    }

    /** How far L is inside an inequality, scaled so that its largest weight is about 1. */
    double slack(int a, int b) {
      double size = Math.max(Math.max(pm[a], pn[a]), Math.max(pm[b], pn[b]));
      // With no weight on column n the inequality follows from L ≥ 0.
      return pm[a] + pm[b] > 0 ? (greater(a, b) - lesser(a, b)) / size : Double.POSITIVE_INFINITY;
    }

    Inequality inequality(int a, int b) {
      int[] rows =
          IntStream.concat(Arrays.stream(supports[a]), Arrays.stream(supports[b]))
              .distinct()
              .toArray();
      int[] entries = new int[2 * rows.length];
      double[] weights = new double[entries.length];
      for (int k = 0; k < rows.length; k++) {
        int i = rows[k];
        entries[2 * k] = i * states + m;
        entries[2 * k + 1] = i * states + n;
        weights[2 * k] = vertices[a][i] * pn[b] + vertices[b][i] * pn[a];
        weights[2 * k + 1] = -(vertices[a][i] * pm[b] + vertices[b][i] * pm[a]);
      }
      return new Inequality(entries, weights, 0);
    }
  }

  @Override
  public double penalty(double[] l, double weight, double[] gradient) {
    double sum = 0;
    for (int c = 1; c < columns.length; c++) {
      sum += penalty(new Columns(l, c, true), weight, gradient);
    }
    return weight / 2 * sum;
  }

  private double penalty(Columns at, double weight, double[] gradient) {
    double sum = 0;
    double[] inM = new double[vertices.length];
    double[] inN = new double[vertices.length];
    for (int a = 0; a < vertices.length; a++) {
      for (int b : partners[a]) {
        double lesser = at.lesser(a, b);
        double greater = at.greater(a, b);
        if (lesser > greater && greater > Double.MIN_NORMAL) {
          double excess = Math.log(lesser / greater);
          sum += excess * excess;
          double up = excess / lesser;
          double down = excess / greater;
          inN[a] += up * at.pm[b];
          inN[b] += up * at.pm[a];
          inM[a] -= down * at.pn[b];
          inM[b] -= down * at.pn[a];
        }
      }
    }
    for (int a = 0; a < vertices.length; a++) {
      for (int i : supports[a]) {
        gradient[i * states + at.m] += weight * vertices[a][i] * inM[a] * at.scale[a];
        gradient[i * states + at.n] += weight * vertices[a][i] * inN[a] * at.scale[a];
      }
    }
    return sum;
  }

  @Override
  public double[] tilt(double[] l, double margin) {
    double[] kept = new double[states];
    kept[columns[0]] = 1;
    for (int c = 1; c < columns.length; c++) {
      Columns at = new Columns(l, c, true);
      double ratio = 1 + 2 * margin;
      for (int a = 0; a < vertices.length; a++) {
        for (int b : partners[a]) {
          if (ratio * at.lesser(a, b) > at.greater(a, b)) {
            ratio = Math.max(0, at.greater(a, b) / at.lesser(a, b));
          }
        }
      }
      kept[at.n] = kept[at.m] * Math.min(1, ratio * (1 - margin));
    }
    return kept;
  }

  @Override
  public int reach(int i) {
    int[] support = Matrices.liveColumns(new double[][] {p[i]});
    return support[support.length - 1];
  }

  /** Adds the worst of each vertex in each pair of columns. */
  @Override
  public void addViolated(double[] l, double tolerance, Set<Inequality> working) {
    for (int c = 1; c < columns.length; c++) {
      Columns at = new Columns(l, c, false);
      int[] worst = new int[vertices.length];
      double[] least = new double[vertices.length];
      for (int a = 0; a < vertices.length; a++) {
        for (int b : partners[a]) {
          double slack = at.slack(a, b);
          if (slack < least[a]) {
            least[a] = slack;
            worst[a] = b;
          }
          if (slack < least[b]) {
            least[b] = slack;
            worst[b] = a;
          }
        }
      }
      for (int a = 0; a < vertices.length; a++) {
        if (least[a] < -tolerance) {
          working.add(at.inequality(Math.min(a, worst[a]), Math.max(a, worst[a])));
        }
      }
    }
    // No mass goes to a state that P never enters.
    for (int k = 0; k < l.length; k++) {
      if (l[k] > tolerance && Arrays.binarySearch(columns, k % states) < 0) {
        working.add(new Inequality(new int[] {k}, new double[] {-1}, 0));
      }
    }
  }

  /** The longest edge with an inequality that L meets with less than the slack; empty if none. */
  int[] longestBindingEdge(double[] l, double slack) {
    Columns[] all =
        IntStream.range(1, columns.length)
            .mapToObj(c -> new Columns(l, c, false))
            .toArray(Columns[]::new);
    int[] longest = {};
    double length = 0;
    for (int[] pair : partition.pairs()) {
      double distance = Matrices.distance(vertices[pair[0]], vertices[pair[1]]);
      if (distance > length
          && Arrays.stream(all).anyMatch(at -> at.slack(pair[0], pair[1]) < slack)) {
        longest = pair;
        length = distance;
      }
    }
    return longest;
  }

  @Override
  public boolean proves(BigDecimal[][] bound) {
    return new CopositiveOrder(bound, Exact.of(p)).holdsOn(partition);
  }
}
