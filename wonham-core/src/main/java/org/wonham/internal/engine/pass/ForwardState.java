package org.wonham.internal.engine.pass;

import java.util.Arrays;
import org.wonham.internal.engine.step.BoundSensor;
import org.wonham.internal.engine.step.Cursor;
import org.wonham.internal.kernel.Elementary;

/** All that a forward pass carries from one block to the next. */
public final class ForwardState {
  public final Cursor cursor;

  /** The normalised belief. */
  public final double[] belief;

  /** Its exact logarithms, which count only if {@link #hasLogs}: some entry may have been lost. */
  public double[] logs = {};

  public boolean hasLogs;

  /** The likelihood so far is factor × exp(logScale), so that most rows need no logarithm. */
  public double factor = 1;

  public double logScale;

  /** Starts before the first row. */
  public ForwardState(BoundSensor sensor) {
    cursor = new Cursor(sensor);
    belief = sensor.chain().initial();
  }

  private ForwardState(ForwardState other) {
    cursor = other.cursor.copy();
    belief = new double[other.belief.length];
    set(other);
  }

  public ForwardState copy() {
    return new ForwardState(this);
  }

  public void set(ForwardState other) {
    cursor.set(other.cursor);
    System.arraycopy(other.belief, 0, belief, 0, belief.length);
    hasLogs = false;
    if (other.hasLogs) {
      setLogs(other.logs);
    }
    factor = other.factor;
    logScale = other.logScale;
  }

  public void setLogs(double[] exact) {
    if (logs.length == 0) {
      logs = Arrays.copyOf(exact, belief.length);
    } else {
      System.arraycopy(exact, 0, logs, 0, belief.length);
    }
    hasLogs = true;
  }

  public double logLikelihood() {
    return logScale + Elementary.log(factor);
  }
}
