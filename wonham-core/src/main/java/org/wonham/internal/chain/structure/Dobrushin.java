package org.wonham.internal.chain.structure;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.wonham.InvalidModelException;
import org.wonham.chain.Matrix;
import org.wonham.internal.chain.matrix.DenseMatrix;
import org.wonham.internal.chain.matrix.LowRankMatrix;
import org.wonham.internal.kernel.Vectors;

/** The Dobrushin coefficient: the largest total variation distance between two rows. */
public final class Dobrushin {
  /** A few seconds of additions. */
  private static final double WORK_LIMIT = 3e9;

  private static final double ROUNDING = 1e-14;

  private Dobrushin() {}

  public static double of(Matrix transitions) {
    int n = transitions.size();
    double extremes = distance(transitions.row(0), transitions.row(n - 1));
    // The outer rows of a TP2 matrix are the farthest apart.
    if (extremes >= 1 - ROUNDING || TotalPositivity.ofTransitions(transitions)) {
      return extremes;
    }
    Graph graph = Graph.of(transitions);
    double ceiling = bound(transitions) - ROUNDING;
    double largest = extremes;
    for (int i = 0; i < n && largest < ceiling; i++) {
      if (i * graph.places() / 2 > WORK_LIMIT) {
        throw tooLarge(n);
      }
      double[] row = transitions.row(i);
      for (int other = i + 1; other < n; other++) {
        // Both rows sum to 1, so the distance is what one has in excess of the other.
        int[] targets = graph.targets();
        double[] weights = graph.weights(other);
        double twice = 0;
        for (int k = graph.from(other), end = graph.to(other); k < end; k++) {
          double difference = weights[k] - row[targets[k]];
          twice += difference + Math.abs(difference);
        }
        largest = Math.max(largest, twice / 2);
      }
    }
    return Math.min(1, largest);
  }

  /** Doeblin's bound: one less the mass that all rows share. */
  public static double bound(Matrix transitions) {
    int n = transitions.size();
    double shared = 0;
    if (transitions instanceof LowRankMatrix factors && !factors.isSigned()) {
      for (int r = 0; r < factors.v().length; r++) {
        double least = Double.POSITIVE_INFINITY;
        for (double[] row : factors.u()) {
          least = Math.min(least, row[r]);
        }
        shared += least * Arrays.stream(factors.v()[r]).sum();
      }
    } else {
      double[] least = transitions.row(0);
      int[] counts = new int[n];
      transitions.forEachNonZero(
          (i, j, value) -> {
            least[j] = Math.min(least[j], value);
            counts[j]++;
          });
      shared = IntStream.range(0, n).mapToDouble(j -> counts[j] == n ? least[j] : 0).sum();
    }
    return Math.max(0, 1 - shared);
  }

  /**
   * The coefficient of a Kronecker product, which does not factor. A pair of joint rows is a pair
   * of rows from each factor, and only pairs that no other pair dominates need be tried. The
   * factors are split in two halves, and each pairing of the halves costs one merge.
   */
  public static double ofProduct(List<double[][]> factors, int states) {
    List<List<List<Pair>>> halves = List.of(new ArrayList<>(), new ArrayList<>());
    double[] sizes = {1, 1};
    double[] counts = {1, 1};
    for (double[][] factor : factors) {
      List<Pair> own = undominated(factor, states);
      if (own.stream().anyMatch(pair -> pair.distanceWith(Pair.NONE) >= 1 - ROUNDING)) {
        return 1;
      }
      int half = sizes[0] <= sizes[1] ? 0 : 1;
      halves.get(half).add(own);
      sizes[half] *= factor.length;
      counts[half] *= own.size();
    }
    if (sizes[0] * counts[0] + sizes[1] * counts[1] > 1e6
        || (sizes[0] + sizes[1]) * counts[0] * counts[1] > WORK_LIMIT / 8) {
      throw tooLarge(states);
    }
    List<Pair> rights = jointPairs(halves.get(1));
    double largest = 0;
    for (Pair left : jointPairs(halves.get(0))) {
      for (Pair right : rights) {
        largest = Math.max(largest, left.distanceWith(right));
      }
    }
    return Math.min(1, largest);
  }

  private static List<Pair> jointPairs(List<List<Pair>> factors) {
    List<Pair> joint = List.of(Pair.NONE);
    for (List<Pair> own : factors) {
      joint = joint.stream().flatMap(before -> own.stream().map(before::times)).toList();
    }
    return joint;
  }

  private static List<Pair> undominated(double[][] rows, int states) {
    int n = rows.length;
    boolean ordered = TotalPositivity.ofTransitions(new DenseMatrix(rows));
    if (!ordered && n > 32) {
      throw tooLarge(states);
    }
    List<Pair> kept = new ArrayList<>();
    int stride = ordered ? Math.max(1, n - 1) : 1;
    for (int i = 0; i < n; i += stride) {
      for (int k = 0; k < n; k += stride) {
        Pair pair = Pair.sorted(rows[i], rows[k]);
        if (kept.stream().noneMatch(other -> other.dominates(pair))) {
          kept.removeIf(pair::dominates);
          kept.add(pair);
        }
      }
    }
    return kept;
  }

  private static double distance(double[] p, double[] q) {
    return Math.min(
        1, IntStream.range(0, p.length).mapToDouble(j -> Math.abs(p[j] - q[j])).sum() / 2);
  }

  public static InvalidModelException tooLarge(int states) {
    return new InvalidModelException(
        ("the exact Dobrushin coefficient of this chain of " + states + " states would take too")
            + " long to find; use its upper bound");
  }

  /** Two laws on the same outcomes, listed by falling p/q. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Pair(double[] p, double[] q) {
    static final Pair NONE = new Pair(new double[] {1}, new double[] {1});

    static Pair sorted(double[] p, double[] q) {
      List<Integer> order =
          IntStream.range(0, p.length)
              .filter(j -> p[j] + q[j] > 0)
              .boxed()
              .sorted(Comparator.comparingDouble(j -> q[j] / p[j]))
              .toList();
      return new Pair(
          order.stream().mapToDouble(j -> p[j]).toArray(),
          order.stream().mapToDouble(j -> q[j]).toArray());
    }

    Pair times(Pair other) {
      return sorted(Vectors.kronecker(p, other.p), Vectors.kronecker(q, other.q));
    }

    /** The distance between the two product laws: the sum of pp′ − qq′ where that is positive. */
    double distanceWith(Pair other) {
      double distance = 0;
      double massP = 0;
      double massQ = 0;
      int j = 0;
      for (int i = p.length - 1; i >= 0; i--) {
        while (j < other.p.length && p[i] * other.p[j] >= q[i] * other.q[j]) {
          massP += other.p[j];
          massQ += other.q[j++];
        }
        distance += p[i] * massP - q[i] * massQ;
      }
      return distance;
    }

    /** Blackwell's order: every test between the other's laws is matched by one between these. */
    boolean dominates(Pair other) {
      double size = 0;
      double power = 0;
      double ownSize = 0;
      double ownPower = 0;
      int j = 0;
      for (int i = 0; i < other.p.length; i++) {
        size += other.q[i];
        power += other.p[i];
        while (j < p.length && ownSize + q[j] <= size) {
          ownSize += q[j];
          ownPower += p[j++];
        }
        double part = j < p.length ? p[j] * ((size - ownSize) / q[j]) : 0;
        if (ownPower + part < power - ROUNDING) {
          return false;
        }
      }
      return true;
    }
  }
}
