package org.wonham.bounds.internal.order;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The claim Q ⪯ P: πQ is below πP in MLR order for every belief π. With q = πQ and p = πP, it holds
 * when each quadratic form q(m)·p(n) − p(m)·q(n), for neighbouring columns m < n, is copositive.
 */
public final class CopositiveOrder {
  private final BigDecimal[][] lower;
  private final BigDecimal[][] upper;

  /**
   * Neighbours are taken among these: a column of zeros in both would break the chain of ratios.
   */
  private final int[] columns;

  /** Both matrices must be non-negative. */
  public CopositiveOrder(BigDecimal[][] lower, BigDecimal[][] upper) {
    this.lower = lower;
    this.upper = upper;
    columns =
        IntStream.range(0, lower.length).filter(j -> live(lower, j) || live(upper, j)).toArray();
  }

  private static boolean live(BigDecimal[][] matrix, int column) {
    return Arrays.stream(matrix).anyMatch(row -> row[column].signum() != 0);
  }

  /**
   * The sufficient condition: no form is negative on a pair of vertices that share a simplex. Exact
   * arithmetic decides only what floating point, with its errors allowed for, leaves open.
   */
  public boolean holdsOn(Partition partition) {
    BigDecimal[][] vertices = Exact.of(partition.vertices());
    BigDecimal[][] q = Exact.times(vertices, lower);
    BigDecimal[][] p = Exact.times(vertices, upper);
    double[][] roughQ = Arrays.stream(q).map(Exact::rounded).toArray(double[][]::new);
    double[][] roughP = Arrays.stream(p).map(Exact::rounded).toArray(double[][]::new);
    List<int[]> pairs = partition.pairs();
    for (int c = 1; c < columns.length; c++) {
      Neighbours[] at = new Neighbours[q.length];
      for (int a = 0; a < at.length; a++) {
        at[a] = new Neighbours(q[a], p[a], roughQ[a], roughP[a], columns[c - 1], columns[c]);
      }
      for (int[] pair : pairs) {
        if (!at[pair[0]].surelyHoldsWith(at[pair[1]])
            && form(q, p, pair[0], pair[1], c).signum() < 0) {
          return false;
        }
      }
    }
    return true;
  }

  /**
   * A vertex's two predictions in two neighbouring columns, each rounded the way that lowers the
   * form. They share a power of two that keeps their products from underflowing.
   */
  private static final class Neighbours {
    /** Far more than the relative error of two products and a sum. */
    private static final double ROUNDING = 0x1p-48;

    private final double qm;
    private final double pn;
    private final double pm;
    private final double qn;
    private final boolean alike;

    Neighbours(BigDecimal[] q, BigDecimal[] p, double[] roughQ, double[] roughP, int m, int n) {
      double largest = Math.max(Math.max(roughQ[m], roughQ[n]), Math.max(roughP[m], roughP[n]));
      int shift = Math.max(0, -Math.getExponent(largest));
      qm = Math.scalb(Math.max(0, Math.nextDown(roughQ[m])), shift);
      pn = Math.scalb(Math.max(0, Math.nextDown(roughP[n])), shift);
      pm = p[m].signum() == 0 ? 0 : Math.scalb(Math.nextUp(roughP[m]), shift);
      qn = q[n].signum() == 0 ? 0 : Math.scalb(Math.nextUp(roughQ[n]), shift);
      alike =
          roughQ[m] == roughP[m]
              && roughQ[n] == roughP[n]
              && q[m].compareTo(p[m]) == 0
              && q[n].compareTo(p[n]) == 0;
    }

    /** False leaves the form's sign to exact arithmetic. */
    boolean surelyHoldsWith(Neighbours other) {
      boolean noNegativeTerm = (pm == 0 || other.qn == 0) && (other.pm == 0 || qn == 0);
      double negative = pm * other.qn + other.pm * qn;
      // The least normal number is far more than underflow can take from these products.
      return noNegativeTerm
          || (alike && other.alike)
          || qm * other.pn + other.qm * pn > negative * (1 + ROUNDING) + Double.MIN_NORMAL;
    }
  }

  /** The symmetric matrices of the forms, each made only when it is reached. */
  public Iterable<BigDecimal[][]> forms() {
    return () -> IntStream.range(1, columns.length).mapToObj(this::form).iterator();
  }

  private BigDecimal[][] form(int c) {
    BigDecimal[][] form = new BigDecimal[lower.length][lower.length];
    for (int a = 0; a < form.length; a++) {
      for (int b = a; b < form.length; b++) {
        form[a][b] = form(lower, upper, a, b, c);
        form[b][a] = form[a][b];
      }
    }
    return form;
  }

  private BigDecimal form(BigDecimal[][] q, BigDecimal[][] p, int a, int b, int c) {
    int m = columns[c - 1];
    int n = columns[c];
    return q[a][m]
        .multiply(p[b][n])
        .add(q[b][m].multiply(p[a][n]))
        .subtract(p[a][m].multiply(q[b][n]))
        .subtract(p[b][m].multiply(q[a][n]));
  }
}
