package org.wonham.internal.transition;

import org.wonham.Recording;
import org.wonham.chain.Chain;
import org.wonham.chain.Matrix;
import org.wonham.internal.chain.exponential.Generator;
import org.wonham.internal.chain.matrix.LowRankMatrix;
import org.wonham.internal.chain.matrix.SparseMatrix;

/** Time-homogeneous dynamics: a transition depends on its interval alone, which is its key. */
public interface Semigroup extends Dynamics {
  /**
   * Returns the transition over a positive interval, valid until the next call. A discrete-time
   * chain takes one step, whatever the interval. The result never depends on earlier calls.
   */
  Transition over(double interval);

  @Override
  default Transition into(Intervals block, int row) {
    return over(block.lengths()[row]);
  }

  @Override
  default double[] keys(Intervals block) {
    return block.lengths();
  }

  @Override
  default double commonKey(Recording recording, double interval) {
    return interval;
  }

  /**
   * Returns a new workspace. That is cheap: what is costly is made once for a chain's matrix and
   * shared. A dense chain always gives a {@link DenseTransition}.
   */
  static Semigroup of(Chain chain) {
    if (!chain.factors().isEmpty()) {
      return new KroneckerTransition(chain);
    }
    Matrix matrix = chain.matrix();
    if (chain.isContinuous()) {
      return of(Generator.of(matrix));
    }
    Transition step;
    if (matrix instanceof SparseMatrix sparse && SparseTransition.suits(sparse)) {
      step = new SparseTransition(sparse);
    } else if (matrix instanceof LowRankMatrix factors) {
      step = factors.isSigned() ? new SignedTransition(factors) : new LowRankTransition(factors);
    } else {
      step = new DenseTransition(DenseMatrices.of(matrix));
    }
    return interval -> step;
  }

  /** Returns a new workspace for exp(Qt), whose rows sum to less than 1 if there is killing. */
  static Semigroup of(Generator generator) {
    return UniformisedDynamics.suits(generator)
        ? new UniformisedDynamics(generator)
        : new ExponentialDynamics(generator);
  }
}
