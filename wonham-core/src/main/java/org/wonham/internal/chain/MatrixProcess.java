package org.wonham.internal.chain;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.wonham.chain.Matrix;
import org.wonham.internal.chain.exponential.Exponential;
import org.wonham.internal.chain.exponential.Generator;
import org.wonham.internal.chain.exponential.MatrixPowers;
import org.wonham.internal.chain.matrix.DenseMatrix;
import org.wonham.internal.chain.matrix.LowRankMatrix;
import org.wonham.internal.chain.matrix.StoredMatrix;
import org.wonham.internal.chain.structure.CommunicatingClasses;
import org.wonham.internal.chain.structure.DetailedBalance;
import org.wonham.internal.chain.structure.Dobrushin;
import org.wonham.internal.chain.structure.Graph;
import org.wonham.internal.chain.structure.LowRankStructure;
import org.wonham.internal.chain.structure.Stationary;
import org.wonham.internal.chain.structure.TotalPositivity;

/** A chain that has one matrix. */
public final class MatrixProcess implements MarkovProcess {
  private static final double REVERSIBLE = 1e-9;

  /** The most states for which exp(Q) is formed just to describe the chain. */
  private static final int EXPONENTIAL_STATES = 1024;

  private final Matrix matrix;
  private final boolean continuous;
  private double @Nullable [] stationary;

  /** Takes a matrix that {@link StochasticChecks} has checked. */
  public MatrixProcess(Matrix matrix, boolean continuous) {
    this.matrix = matrix;
    this.continuous = continuous;
  }

  /** The transition probabilities or the rates. */
  public Matrix matrix() {
    return matrix;
  }

  @Override
  public int states() {
    return matrix.size();
  }

  @Override
  public boolean isContinuous() {
    return continuous;
  }

  @Override
  public synchronized double[] stationary() {
    if (stationary == null) {
      stationary =
          matrix instanceof LowRankMatrix factors && !factors.isSigned()
              ? new LowRankStructure(factors).stationary()
              : Stationary.of(Graph.of(matrix));
    }
    return stationary.clone();
  }

  @Override
  public double[] leaving() {
    if (matrix instanceof LowRankMatrix factors && !factors.isSigned()) {
      return new LowRankStructure(factors).leaving();
    }
    return StoredMatrix.leaving(matrix);
  }

  private CommunicatingClasses classes() {
    return matrix instanceof LowRankMatrix factors && !factors.isSigned()
        ? new LowRankStructure(factors).classes()
        : new CommunicatingClasses(Graph.of(matrix));
  }

  @Override
  public boolean isIrreducible() {
    return classes().isIrreducible();
  }

  /** The period of an irreducible chain; 1 in continuous time. */
  int period() {
    if (continuous) {
      return 1;
    }
    // A step through the factors is two edges.
    return classes().period() / (matrix instanceof LowRankMatrix f && !f.isSigned() ? 2 : 1);
  }

  @Override
  public boolean isReversible() {
    return DetailedBalance.holds(Graph.of(matrix), REVERSIBLE);
  }

  @Override
  public boolean isTp2() {
    return continuous ? TotalPositivity.ofRates(matrix) : TotalPositivity.ofTransitions(matrix);
  }

  @Override
  public double dobrushin() {
    if (continuous && states() > EXPONENTIAL_STATES) {
      throw Dobrushin.tooLarge(states());
    }
    return Dobrushin.of(continuous ? new DenseMatrix(transitionsOver(1)) : matrix);
  }

  @Override
  public double dobrushinBound() {
    if (!continuous) {
      return Dobrushin.bound(matrix);
    }
    if (states() <= EXPONENTIAL_STATES) {
      return Dobrushin.bound(new DenseMatrix(transitionsOver(1)));
    }
    // Two copies of the chain can be made to meet at the rate that all rows share.
    double[] least = new double[states()];
    int[] counts = new int[states()];
    matrix.forEachNonZero(
        (i, j, rate) -> {
          if (i != j) {
            least[j] = counts[j] == 0 ? rate : Math.min(least[j], rate);
            counts[j]++;
          }
        });
    Arrays.setAll(least, j -> counts[j] == states() - 1 ? least[j] : 0);
    return Math.exp(-Arrays.stream(least).sum());
  }

  @Override
  public double[][] transitionsOver(double interval) {
    return continuous
        ? Exponential.of(Generator.of(matrix)).rows(interval)
        : MatrixPowers.power(matrix, interval);
  }
}
