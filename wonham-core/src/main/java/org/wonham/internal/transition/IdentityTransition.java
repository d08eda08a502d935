package org.wonham.internal.transition;

import java.util.Arrays;

/** The transition over no time at all. */
public record IdentityTransition(int states) implements Transition {
  @Override
  public void multiply(boolean forward, double[] in, int inAt, double[] out, int outAt) {
    System.arraycopy(in, inAt, out, outAt, states);
  }

  @Override
  public void logMultiply(boolean forward, double[] in, double[] out) {
    forward(in, 0, out, 0);
  }

  @Override
  public void maxForward(double[] in, int inAt, double[] out, int outAt) {
    forward(in, inAt, out, outAt);
  }

  @Override
  public void logColumn(int to, double[] out) {
    Arrays.fill(out, 0, states, Double.NEGATIVE_INFINITY);
    out[to] = 0;
  }
}
