package org.wonham.internal.chain.exponential;

import java.util.Arrays;
import org.wonham.InvalidModelException;
import org.wonham.chain.Matrix;
import org.wonham.internal.chain.matrix.DenseMatrix;
import org.wonham.internal.chain.matrix.SparseMatrix;
import org.wonham.internal.chain.matrix.StoredMatrix;

/**
 * Rates Q, or a sub-generator Q − Λ whose diagonal Λ ≥ 0 holds the rates of killing.
 *
 * <p>A sub-generator is the leading block of a generator with one more state, the cemetery, and so
 * is its exponential. Λ is then never lost in a sum with faster rates, and what a row loses is a
 * sum of non-negative terms in the last column, which no normalisation gives back.
 *
 * @param rates checked rates, with the cemetery last if there is one
 * @param states the number of states without it
 */
public record Generator(Matrix rates, int states) {
  public static Generator of(Matrix rates) {
    return new Generator(rates, rates.size());
  }

  /** Returns Q − Λ. What is costly to derive from it lives as long as the result. */
  public static Generator of(Matrix rates, double[] killing) {
    int n = rates.size();
    if (killing.length != n
        || !Arrays.stream(killing).allMatch(k -> k >= 0 && k < Double.POSITIVE_INFINITY)) {
      throw new InvalidModelException(
          "each of the " + n + " states needs a finite rate of killing, 0 or more");
    }
    SparseMatrix given = SparseMatrix.of(rates);
    SparseMatrix.Builder whole = new SparseMatrix.Builder(n + 1, given.values().length + n);
    for (int i = 0; i < n; i++) {
      for (int k = given.starts()[i]; k < given.starts()[i + 1]; k++) {
        whole.visit(i, given.columns()[k], given.values()[k]);
      }
      whole.visit(i, n, killing[i]);
    }
    double[] diagonal = new double[n + 1];
    Arrays.setAll(diagonal, i -> i < n ? rates.get(i, i) - killing[i] : 0);
    Matrix sparse = whole.build().withDiagonal(diagonal);
    return new Generator(
        rates instanceof SparseMatrix ? sparse : new DenseMatrix(sparse.toArray()), n);
  }

  /** Returns the greatest rate at which a state is left, by a jump or by killing. */
  public double fastest() {
    return Arrays.stream(StoredMatrix.leaving(rates)).max().orElseThrow();
  }

  /**
   * B = I + Q/λ among the first few states: the moves at the ticks of a Poisson clock of rate λ.
   */
  public SparseMatrix ticks(double clock, int size) {
    double[] staying = StoredMatrix.leaving(rates);
    Arrays.setAll(staying, i -> clock - staying[i]);
    SparseMatrix whole = SparseMatrix.of(rates).withDiagonal(staying);
    SparseMatrix.Builder ticks = new SparseMatrix.Builder(size, whole.values().length);
    whole.forEachNonZero(
        (i, j, rate) -> ticks.visit(i, j, Math.max(i, j) < size ? rate / clock : 0));
    return ticks.build();
  }
}
