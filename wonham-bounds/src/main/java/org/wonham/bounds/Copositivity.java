package org.wonham.bounds;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.wonham.bounds.internal.order.Exact;
import org.wonham.bounds.internal.order.Matrices;

/**
 * Whether πMπᵀ ≥ 0 for every belief π, decided in exact arithmetic by the simplicial partition of
 * Bundfuss and Dür. The question is co-NP-complete and the search has a budget, so there is a third
 * answer; it is likeliest when the least value of the form is exactly zero.
 */
public final class Copositivity {
  /** The largest matrix that is tested. */
  public static final int MAX_SIZE = 64;

  private static final int MAX_SIMPLICES = 20_000;
  private static final int MAX_ENTRIES = 2_000_000;

  /** Exact numbers grow with every cut, and a zero of the form would draw cuts without end. */
  private static final int MAX_DEPTH = 100;

  /** An edge is cut at a multiple of 1/16, so that a cut costs a vertex four bits. */
  private static final int CUTS = 16;

  /** The outcome of the search. */
  public enum Answer {
    /** Proved for every belief. */
    YES,
    /** Disproved by the {@linkplain Copositivity#witness() witness}. */
    NO,
    /** Neither, within the budget. */
    UNDECIDED
  }

  private final Answer answer;
  private final double @Nullable [] witness;

  private Copositivity(Answer answer, double @Nullable [] witness) {
    this.answer = answer;
    this.witness = witness;
  }

  /**
   * Tests a matrix.
   *
   * @param matrix square and finite, of at most {@link #MAX_SIZE} rows; it need not be symmetric
   * @return the answer, with a witness if it is no
   * @throws IllegalArgumentException if the matrix is not as described
   */
  public static Copositivity of(double[][] matrix) {
    requireSmall(matrix.length);
    Matrices.requireSquare(matrix, "the matrix");
    BigDecimal[][] exact = Exact.of(matrix);
    BigDecimal[][] symmetric = new BigDecimal[matrix.length][matrix.length];
    for (int i = 0; i < matrix.length; i++) {
      for (int j = 0; j < matrix.length; j++) {
        symmetric[i][j] = exact[i][j].add(exact[j][i]);
      }
    }
    return search(symmetric);
  }

  /** {@return the outcome} */
  public Answer answer() {
    return answer;
  }

  /**
   * {@return a belief at which the form is negative, exactly if the answer is {@link Answer#NO}}
   */
  public Optional<double[]> witness() {
    return Optional.ofNullable(witness).map(double[]::clone);
  }

  @Override
  public String toString() {
    return witness == null ? answer.toString() : answer + " at " + Arrays.toString(witness);
  }

  static void requireSmall(int size) {
    if (size > MAX_SIZE) {
      throw new IllegalArgumentException(
          "copositivity is tested up to %d states, not %d; compare rows in MLR order instead"
              .formatted(MAX_SIZE, size));
    }
  }

  static Copositivity ofAll(Iterable<BigDecimal[][]> forms) {
    Copositivity all = new Copositivity(Answer.YES, null);
    for (BigDecimal[][] form : forms) {
      Copositivity one = search(form);
      if (one.answer == Answer.NO) {
        return one;
      }
      if (one.answer == Answer.UNDECIDED) {
        all = one;
      }
    }
    return all;
  }

  /** Breadth first, so that a zero of the form cannot hold the search back from a witness. */
  private static Copositivity search(BigDecimal[][] form) {
    int size = form.length;
    Deque<Simplex> open = new ArrayDeque<>();
    open.add(new Simplex(Matrices.identity(size), form, 0));
    int budget = Math.min(MAX_SIMPLICES, MAX_ENTRIES / (size * size));
    for (Simplex simplex = open.poll(); simplex != null; simplex = open.poll()) {
      for (int i = 0; i < size; i++) {
        if (simplex.form[i][i].signum() < 0) {
          return new Copositivity(Answer.NO, simplex.vertices[i]);
        }
      }
      int[] edge = simplex.worstEdge();
      if (edge != null) {
        if (--budget < 0 || simplex.depth == MAX_DEPTH) {
          return new Copositivity(Answer.UNDECIDED, null);
        }
        double share = simplex.lowestPoint(edge[0], edge[1]);
        open.add(simplex.moved(edge[0], edge[1], share));
        open.add(simplex.moved(edge[1], edge[0], 1 - share));
      }
    }
    return new Copositivity(Answer.YES, null);
  }

  /** A simplex, and the form's values on pairs of its vertices. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Simplex(double[][] vertices, BigDecimal[][] form, int depth) {

    /**
     * The edge with the most negative value; null if none is negative, which proves the simplex.
     */
    int @Nullable [] worstEdge() {
      int[] worst = null;
      BigDecimal least = BigDecimal.ZERO;
      for (int a = 0; a < form.length; a++) {
        for (int b = a + 1; b < form.length; b++) {
          if (form[a][b].signum() < 0 && form[a][b].compareTo(least) < 0) {
            least = form[a][b];
            worst = new int[] {a, b};
          }
        }
      }
      return worst;
    }

    /** The share of the way from a to b at which the form is least, to the nearest cut. */
    double lowestPoint(int a, int b) {
      BigDecimal fromA = form[a][a].subtract(form[a][b]);
      BigDecimal fromB = form[b][b].subtract(form[a][b]);
      double share = fromA.divide(fromA.add(fromB), MathContext.DECIMAL32).doubleValue();
      return Math.max(1, Math.min(CUTS - 1, Math.rint(share * CUTS))) / CUTS;
    }

    /** This simplex with vertex a moved the given share of the way to b. */
    Simplex moved(int a, int b, double share) {
      double[][] points = vertices.clone();
      points[a] = new double[points.length];
      Arrays.setAll(points[a], i -> (1 - share) * vertices[a][i] + share * vertices[b][i]);
      BigDecimal ofA = new BigDecimal(1 - share);
      BigDecimal ofB = new BigDecimal(share);
      BigDecimal[] row = new BigDecimal[form.length];
      Arrays.setAll(row, i -> ofA.multiply(form[a][i]).add(ofB.multiply(form[b][i])));
      row[a] = ofA.multiply(row[a]).add(ofB.multiply(row[b]));
      BigDecimal[][] values = new BigDecimal[form.length][];
      for (int i = 0; i < values.length; i++) {
        values[i] = i == a ? row : form[i].clone();
        values[i][a] = row[i];
      }
      return new Simplex(points, values, depth + 1);
    }
  }
}
