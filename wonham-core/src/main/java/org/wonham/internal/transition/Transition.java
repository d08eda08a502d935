package org.wonham.internal.transition;

/**
 * A non-negative square matrix K with entries at most 1, known by what it does to a vector. A row
 * is a "from" state. It may own scratch space, so it belongs to one thread. Input and output never
 * overlap.
 *
 * <p>The plain products are relatively accurate in every entry above 1e-220. The logarithmic forms
 * are accurate over any range, take and give −∞ for zero, and never give NaN.
 */
public interface Transition {
  /** With no more states than this, a sparse matrix is taken as a dense one. */
  int MOST_ALWAYS_DENSE = 16;

  /** out = in K if forward, and K in if not; then the entries of in may be as large as 1e220. */
  void multiply(boolean forward, double[] in, int inAt, double[] out, int outAt);

  /** out = log(exp(in) K) if forward, and log(K exp(in)) if not. */
  void logMultiply(boolean forward, double[] in, double[] out);

  default void forward(double[] in, int inAt, double[] out, int outAt) {
    multiply(true, in, inAt, out, outAt);
  }

  default void backward(double[] in, int inAt, double[] out, int outAt) {
    multiply(false, in, inAt, out, outAt);
  }

  default void logForward(double[] in, double[] out) {
    logMultiply(true, in, out);
  }

  default void logBackward(double[] in, double[] out) {
    logMultiply(false, in, out);
  }

  /** out[j] = max over i of in[i] + log K[i, j]. */
  void maxForward(double[] in, int inAt, double[] out, int outAt);

  /** out[i] = log K[i, to]. */
  void logColumn(int to, double[] out);

  /** Returns a number that no entry is below; 0 if a better one would take work to find. */
  default double floor() {
    return 0;
  }
}
