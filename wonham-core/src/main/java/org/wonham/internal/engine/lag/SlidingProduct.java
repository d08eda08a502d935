package org.wonham.internal.engine.lag;

import org.wonham.internal.engine.pass.Backward;
import org.wonham.internal.engine.step.BoundSensor;
import org.wonham.internal.engine.step.Step;
import org.wonham.internal.kernel.Kernels;

/**
 * Keeps the product of the rows' backward matrices, at two matrix products a row whatever the lag.
 * The older rows hold partial products, which are made afresh whenever they run out; the newer ones
 * have a running product. Nothing is ever divided out, so no error builds up.
 */
final class SlidingProduct implements Pullback {
  private final int n;
  private final Row latest;

  /** From {@link #split} on, a row's matrix; before it, the product of those from there back. */
  private final RowQueue<double[]> matrices = new RowQueue<>();

  private final double[] belief;
  private final double[] vector;
  private long split;
  private double[] running;
  private double[] spare;

  SlidingProduct(BoundSensor sensor) {
    n = sensor.chain().states();
    latest = Row.of(sensor);
    belief = new double[n];
    vector = new double[n];
    running = new double[n * n];
    spare = new double[n * n];
  }

  @Override
  public Row next() {
    return latest;
  }

  @Override
  public void push(Backward backward) {
    double[] matrix = matrices.spare(() -> new double[n * n]);
    latest.pullUnits(backward, matrix);
    System.arraycopy(latest.trellis().beliefs, n, belief, 0, n);
    if (matrices.end() == split) {
      System.arraycopy(matrix, 0, running, 0, n * n);
    } else {
      running = multiply(matrix, running);
    }
    matrices.add(matrix);
  }

  @Override
  public void lawAt(long row, Step step, Backward backward, double[] out, int at) {
    long end = matrices.end();
    if (row >= split) {
      for (long r = end - 2; r > row; r--) {
        matrices.set(r, multiply(matrices.get(r + 1), matrices.get(r)));
      }
      split = end;
    }
    matrices.dropBefore(row + 1);
    Kernels kernels = Kernels.forLength(n);
    if (split == end) {
      System.arraycopy(belief, 0, vector, 0, n);
    } else {
      kernels.product(belief, 0, running, 0, n, n, vector, 0);
    }
    if (row + 1 == split) {
      System.arraycopy(vector, 0, out, at, n);
    } else {
      kernels.product(vector, 0, matrices.get(row + 1), 0, n, n, out, at);
    }
  }

  /** Returns left × right, and takes over the storage of right. */
  private double[] multiply(double[] left, double[] right) {
    Kernels kernels = Kernels.forLength(n);
    double[] product = spare;
    for (int i = 0; i < n; i++) {
      kernels.product(left, i * n, right, 0, n, n, product, i * n);
    }
    kernels.scale(product, 0, 1, n * n);
    spare = right;
    return product;
  }
}
