package org.wonham.internal.transition;

import java.util.List;
import java.util.stream.IntStream;
import org.wonham.chain.Chain;
import org.wonham.internal.transition.KroneckerFactor.Operation;

/**
 * The transition of independent chains, A ⊗ B ⊗ ..., applied one factor at a time: X times the sum
 * of the factors' sizes instead of X². In continuous time the factors are exp(Q·dt), each of its
 * own rates. Sums, sums in logarithms and maxima all distribute over the factors in the same way.
 */
final class KroneckerTransition extends StructuredTransition implements Semigroup {
  private final boolean continuous;
  private final KroneckerFactor[] axes;

  private final double[][] entries;
  private final ShuffleProduct[] shuffles;
  private final KroneckerFactor[] structured;
  private final double[] spare;
  private double interval = Double.NaN;
  private double floor;

  KroneckerTransition(Chain product) {
    super(product.states());
    continuous = product.isContinuous();
    List<Chain> factors = product.factors();
    int[] sizes = factors.stream().mapToInt(Chain::states).toArray();
    axes = new KroneckerFactor[sizes.length];
    // A factor that is dense over every interval goes through a shuffle in plain products.
    boolean[] dense = new boolean[sizes.length];
    for (int k = 0; k < sizes.length; k++) {
      Chain factor = factors.get(k);
      Semigroup own = Semigroup.of(factor);
      dense[k] =
          continuous ? own instanceof ExponentialDynamics : own.over(1) instanceof DenseTransition;
      axes[k] =
          new KroneckerFactor(own, sizes[k], ShuffleProduct.product(sizes, k + 1, sizes.length), n);
    }
    entries = new double[sizes.length][];
    shuffles = ShuffleProduct.plan(sizes, dense).toArray(ShuffleProduct[]::new);
    structured =
        IntStream.range(0, axes.length)
            .filter(k -> !dense[k])
            .mapToObj(k -> axes[k])
            .toArray(KroneckerFactor[]::new);
    spare = new double[n];
  }

  @Override
  public Transition over(double newInterval) {
    double wanted = continuous ? newInterval : 1;
    if (wanted != interval) {
      // If a factor refuses the interval, the others must not pass for the old one.
      interval = Double.NaN;
      floor = 1;
      for (int k = 0; k < axes.length; k++) {
        if (axes[k].over(wanted) instanceof DenseTransition own) {
          entries[k] = own.matrix().entries();
          floor *= own.matrix().least();
        } else {
          floor = 0;
        }
      }
      for (ShuffleProduct shuffle : shuffles) {
        shuffle.load(entries);
      }
      interval = wanted;
    }
    return this;
  }

  @Override
  public double floor() {
    return floor;
  }

  /** Passes alternate between the output and the spare vector, so that the last ends in place. */
  @Override
  public void multiply(boolean forward, double[] in, int inAt, double[] out, int outAt) {
    double[] from = in;
    int fromAt = inAt;
    for (int left = shuffles.length + structured.length - 1; left >= 0; left--) {
      double[] to = left % 2 == 0 ? out : spare;
      int toAt = left % 2 == 0 ? outAt : 0;
      if (left < shuffles.length) {
        shuffles[left].apply(forward, from, fromAt, to, toAt);
      } else {
        Operation operation = forward ? Operation.FORWARD : Operation.BACKWARD;
        structured[left - shuffles.length].apply(operation, from, fromAt, to, toAt);
      }
      from = to;
      fromAt = toAt;
    }
  }

  @Override
  void finishInLogs(boolean forward, double[] in, double[] out) {
    alongEveryAxis(forward ? Operation.LOG_FORWARD : Operation.LOG_BACKWARD, in, 0, out, 0);
  }

  @Override
  public void maxForward(double[] in, int inAt, double[] out, int outAt) {
    alongEveryAxis(Operation.MAX_FORWARD, in, inAt, out, outAt);
  }

  private void alongEveryAxis(Operation operation, double[] in, int inAt, double[] out, int outAt) {
    double[] from = in;
    int fromAt = inAt;
    for (int left = axes.length - 1; left >= 0; left--) {
      double[] to = left % 2 == 0 ? out : spare;
      int toAt = left % 2 == 0 ? outAt : 0;
      axes[left].apply(operation, from, fromAt, to, toAt);
      from = to;
      fromAt = toAt;
    }
  }

  @Override
  public void logColumn(int to, double[] out) {
    out[0] = 0;
    for (int k = axes.length - 1; k >= 0; k--) {
      KroneckerFactor axis = axes[k];
      double[] column = axis.logColumn(to / axis.after % axis.size);
      for (int i = axis.size - 1; i >= 0; i--) {
        for (int s = 0; s < axis.after; s++) {
          out[i * axis.after + s] = column[i] + out[s];
        }
      }
    }
  }
}
