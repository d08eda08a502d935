package org.wonham.internal.engine.lag;

import org.wonham.internal.engine.pass.Backward;
import org.wonham.internal.engine.step.BoundSensor;
import org.wonham.internal.engine.step.Step;
import org.wonham.internal.kernel.Kernels;

/**
 * Keeps each row's law, and revises them from the latest back until one stays as it was. The step
 * back has no negative entry, so those before it would change no more, relatively, than it did. A
 * row costs the lag or the time that the chain takes to forget, whichever is less.
 */
final class RevisedLaws implements Pullback {
  private static final double UNCHANGED = 1e-14;

  private final BoundSensor sensor;
  private final int n;

  /** A row's law takes the place of the belief after it, which the step back does not need. */
  private final RowQueue<Row> rows = new RowQueue<>();

  private final double[] ratio;
  private final double[] law;
  private Row coming;

  /** The rows that the laws have seen. */
  private long seen;

  RevisedLaws(BoundSensor sensor) {
    this.sensor = sensor;
    n = sensor.chain().states();
    ratio = new double[n];
    law = new double[n];
    coming = Row.of(sensor);
  }

  @Override
  public Row next() {
    return coming;
  }

  @Override
  public void push(Backward backward) {
    rows.add(coming);
    coming = rows.spare(() -> Row.of(sensor));
  }

  @Override
  public void lawAt(long row, Step step, Backward backward, double[] out, int at) {
    rows.dropBefore(row);
    Kernels kernels = Kernels.forLength(n);
    for (long r = rows.end() - 1; r > row && seen < rows.end(); r--) {
      Row after = rows.get(r);
      step.load(after.block());
      backward.pull(kernels, after.trellis(), 0, after.trellis().beliefs, n, ratio, 0, law, 0);
      double[] old = rows.get(r - 1).trellis().beliefs;
      if (r <= seen && isUnchanged(old)) {
        break;
      }
      System.arraycopy(law, 0, old, n, n);
    }
    seen = rows.end();
    System.arraycopy(rows.get(row).trellis().beliefs, n, out, at, n);
  }

  private boolean isUnchanged(double[] old) {
    for (int i = 0; i < n; i++) {
      if (!(Math.abs(law[i] - old[n + i]) <= UNCHANGED * law[i])) {
        return false;
      }
    }
    return true;
  }
}
