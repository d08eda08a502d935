package org.wonham.internal.kernel;

import java.util.Arrays;

/**
 * The hot loops. These are the scalar twins, which the vector forms override and leave their last
 * few entries to. The two give the same bits at any vector width: both fuse the same
 * multiplications with additions, and sums run in one fixed order.
 *
 * <p>An array argument is followed by the index at which its part starts. An entrywise kernel may
 * write over its input. No input may be NaN unless the kernel says so.
 */
public class Kernels {
  /**
   * Paths whose log densities are this close count as tied, and the one from the first state wins.
   * It is well above the scores' rounding, so every algorithm makes the same choice.
   */
  public static final double TIE = 1e-11;

  /** Scaled probabilities below this become zero, which keeps them out of subnormal arithmetic. */
  public static final double NEGLIGIBLE = 1e-280;

  /** A sum runs as this many interleaved partial sums, then their total, then the remainder. */
  public static final int STRANDS = 8;

  /**
   * Returns the kernels to use. Vector code is slow until it is compiled, so each scalar twin
   * serves until it has done enough work to repay that, and a background thread has seen it
   * through.
   */
  public static Kernels get() {
    return KernelChoice.current();
  }

  /**
   * The same, for calls on so many numbers: those too few for a vector go straight to the twins.
   */
  public static Kernels forLength(int length) {
    return length < STRANDS ? scalar() : get();
  }

  /** Says that a job of about so many multiplications begins, so that compiling can start now. */
  public static void expect(double operations) {
    Gate.expect(operations);
  }

  /** Returns the scalar twins. */
  public static Kernels scalar() {
    return KernelChoice.SCALAR;
  }

  /** Returns the kernels that a long job ends up on, and moves all work to them at once. */
  public static Kernels fastest() {
    return KernelChoice.fastest();
  }

  /** Returns the number of doubles that one instruction handles: 1 for the scalar twins. */
  public int lanes() {
    return 1;
  }

  /** Returns the kernels that run stretches of one sequence side by side. */
  public StretchKernels stretches() {
    return StretchKernels.SCALAR;
  }

  public WideKernels wide() {
    return WideKernels.SCALAR;
  }

  /** Returns the products of matrices. */
  public Products products() {
    return Products.SCALAR;
  }

  public PairProducts pairProducts() {
    return PairProducts.SCALAR;
  }

  /** out = exp(x + shift), or zero below {@link #NEGLIGIBLE}; x + shift is at most 709. */
  public void exp(double[] x, int xAt, double shift, double[] out, int outAt, int n) {
    for (int i = 0; i < n; i++) {
      out[outAt + i] = Elementary.exp(x[xAt + i] + shift);
    }
  }

  /** out = log(x), for finite x ≥ 0. */
  public void log(double[] x, int xAt, double[] out, int outAt, int n) {
    for (int i = 0; i < n; i++) {
      out[outAt + i] = Elementary.log(x[xAt + i]);
    }
  }

  /** out += x M, where M has the given shape and is stored by rows. */
  public void addProduct(
      double[] x, int xAt, double[] m, int mAt, int rows, int columns, double[] out, int outAt) {
    int i = 0;
    for (; i + 4 <= rows; i += 4) {
      double x0 = x[xAt + i];
      double x1 = x[xAt + i + 1];
      double x2 = x[xAt + i + 2];
      double x3 = x[xAt + i + 3];
      if (x0 == 0 && x1 == 0 && x2 == 0 && x3 == 0) {
        continue;
      }
      int r0 = mAt + i * columns;
      int r1 = r0 + columns;
      int r2 = r1 + columns;
      int r3 = r2 + columns;
      for (int j = 0; j < columns; j++) {
        double sum = Fused.add(x1, m[r1 + j], Fused.add(x0, m[r0 + j], out[outAt + j]));
        out[outAt + j] = Fused.add(x3, m[r3 + j], Fused.add(x2, m[r2 + j], sum));
      }
    }
    for (; i < rows; i++) {
      double weight = x[xAt + i];
      int row = mAt + i * columns;
      for (int j = 0; j < columns; j++) {
        out[outAt + j] = Fused.add(weight, m[row + j], out[outAt + j]);
      }
    }
  }

  /** out = x M, where M has the given shape and is stored by rows. */
  public final void product(
      double[] x, int xAt, double[] m, int mAt, int rows, int columns, double[] out, int outAt) {
    Arrays.fill(out, outAt, outAt + columns, 0);
    addProduct(x, xAt, m, mAt, rows, columns, out, outAt);
  }

  /**
   * Multiplies a square matrix both ways in one reading: left = x M, and right = M y. Its size is a
   * multiple of {@link #STRANDS}, and each four rows are interleaved, so many entries of each in
   * turn.
   *
   * @param up whether to read it from its first rows, or from its last
   * @param strands room for that many numbers a row
   */
  public void bothWays(
      double[] x,
      double[] m,
      double[] y,
      boolean up,
      double[] left,
      double[] right,
      double[] strands) {
    int n = y.length;
    Arrays.fill(left, 0, n, 0);
    boolean isFolded = false;
    for (int k = 0; k < n; k += 4) {
      isFolded = fourRowsBothWays(x, m, y, up ? k : n - 4 - k, left, strands);
    }
    for (int at = 0; !isFolded && at < n * STRANDS; at += STRANDS) {
      strands[at] += strands[at + 4];
      strands[at + 1] += strands[at + 5];
      strands[at + 2] += strands[at + 6];
      strands[at + 3] += strands[at + 7];
    }
    for (int i = 0; i < n; i++) {
      int at = i * STRANDS;
      right[i] = (strands[at] + strands[at + 1]) + (strands[at + 2] + strands[at + 3]);
    }
  }

  /**
   * Adds four rows' part of x M to left, and writes their M y in strands. Returns whether it has
   * added each row's last four strands to its first four.
   */
  protected boolean fourRowsBothWays(
      double[] x, double[] m, double[] y, int row, double[] left, double[] strands) {
    for (int strand = 0; strand < STRANDS; strand++) {
      double s0 = 0;
      double s1 = 0;
      double s2 = 0;
      double s3 = 0;
      for (int j = strand, at = row * y.length + strand;
          j < y.length;
          j += STRANDS, at += 4 * STRANDS) {
        double m0 = m[at];
        double m1 = m[at + STRANDS];
        double m2 = m[at + 2 * STRANDS];
        double m3 = m[at + 3 * STRANDS];
        double sum = Fused.add(x[row + 1], m1, Fused.add(x[row], m0, left[j]));
        left[j] = Fused.add(x[row + 3], m3, Fused.add(x[row + 2], m2, sum));
        s0 = Fused.add(m0, y[j], s0);
        s1 = Fused.add(m1, y[j], s1);
        s2 = Fused.add(m2, y[j], s2);
        s3 = Fused.add(m3, y[j], s3);
      }
      strands[row * STRANDS + strand] = s0;
      strands[(row + 1) * STRANDS + strand] = s1;
      strands[(row + 2) * STRANDS + strand] = s2;
      strands[(row + 3) * STRANDS + strand] = s3;
    }
    return false;
  }

  /** Raises out[j] to the greatest x[i] + M[i, j], where M is rows × n and stored by rows. */
  public void maxPlus(
      double[] x, int xAt, double[] m, int mAt, int rows, int n, double[] out, int outAt) {
    for (int i = 0; i < rows; i++) {
      double score = x[xAt + i];
      for (int j = 0; j < n; j++) {
        double candidate = score + m[mAt + i * n + j];
        if (candidate > out[outAt + j]) {
          out[outAt + j] = candidate;
        }
      }
    }
  }

  /** out = a ∘ b. */
  public void multiply(double[] a, int aAt, double[] b, int bAt, double[] out, int outAt, int n) {
    for (int i = 0; i < n; i++) {
      out[outAt + i] = a[aAt + i] * b[bAt + i];
    }
  }

  /** out = a / b, entry by entry. */
  public void divide(double[] a, int aAt, double[] b, int bAt, double[] out, int outAt, int n) {
    for (int i = 0; i < n; i++) {
      out[outAt + i] = a[aAt + i] / b[bAt + i];
    }
  }

  /**
   * For j in a range, out[j] is the greater of floor[j] and factor · (x[j] − margin · less[j]) /
   * (x[i] + margin · more[i]), where i = j − lag.
   */
  public void leastRatios(
      double[] x,
      double[] less,
      double[] more,
      double[] floor,
      double margin,
      double factor,
      int lag,
      double[] out,
      int from,
      int to) {
    for (int j = from; j < to; j++) {
      double ratio = factor * (x[j] - margin * less[j]) / (x[j - lag] + margin * more[j - lag]);
      out[j] = ratio < floor[j] ? floor[j] : ratio;
    }
  }

  /** out = a + b + shift. */
  public void add(
      double[] a, int aAt, double[] b, int bAt, double shift, double[] out, int outAt, int n) {
    for (int i = 0; i < n; i++) {
      out[outAt + i] = a[aAt + i] + shift + b[bAt + i];
    }
  }

  /** x = x · factor, or zero below {@link #NEGLIGIBLE}. */
  public void scale(double[] x, int at, double factor, int n) {
    for (int i = at; i < at + n; i++) {
      double scaled = x[i] * factor;
      x[i] = scaled < NEGLIGIBLE ? 0 : scaled;
    }
  }

  public double sum(double[] x, int at, int n) {
    int whole = n & -STRANDS;
    double total = 0;
    for (int strand = 0; strand < STRANDS && whole > 0; strand++) {
      double partial = 0;
      int i = at + strand;
      // Four terms at a time, so that fewer additions wait for each other.
      for (; i + 3 * STRANDS < at + whole; i += 4 * STRANDS) {
        partial += (x[i] + x[i + STRANDS]) + (x[i + 2 * STRANDS] + x[i + 3 * STRANDS]);
      }
      for (; i < at + whole; i += STRANDS) {
        partial += x[i];
      }
      total += partial;
    }
    for (int i = whole; i < n; i++) {
      total += x[at + i];
    }
    return total;
  }

  public double min(double[] x, int at, int n) {
    double least = Double.POSITIVE_INFINITY;
    for (int i = at; i < at + n; i++) {
      least = x[i] < least ? x[i] : least;
    }
    return least;
  }

  public double max(double[] x, int at, int n) {
    double most = Double.NEGATIVE_INFINITY;
    for (int i = at; i < at + n; i++) {
      most = x[i] > most ? x[i] : most;
    }
    return most;
  }

  /** Returns the first place, counted from the part's start, that is above a floor; or n. */
  public int firstAbove(double[] x, int at, int n, double floor) {
    int i = 0;
    while (i < n && x[at + i] <= floor) {
      i++;
    }
    return i;
  }

  /** Returns the last such place, or −1. */
  public int lastAbove(double[] x, int at, int n, double floor) {
    int i = n - 1;
    while (i >= 0 && x[at + i] <= floor) {
      i--;
    }
    return i;
  }

  /** out[i] = peak[i] − ((reading − mean[i]) · inverseWidth[i])², for every state i. */
  public void parabolas(
      double reading,
      double[] mean,
      double[] inverseWidth,
      double[] peak,
      double[] out,
      int outAt) {
    for (int i = 0; i < mean.length; i++) {
      double z = (reading - mean[i]) * inverseWidth[i];
      out[outAt + i] = peak[i] - z * z;
    }
  }

  /** out[r] = peak − ((readings[r] − mean) · inverseWidth)², or 0 where the reading is NaN. */
  public void parabola(
      double[] readings,
      int n,
      double mean,
      double inverseWidth,
      double peak,
      double[] out,
      int at) {
    for (int r = 0; r < n; r++) {
      double z = (readings[r] - mean) * inverseWidth;
      out[at + r] = Double.isNaN(z) ? 0 : peak - z * z;
    }
  }

  /**
   * out[r] = peak − |z|² / 2 for each row from one on, where z solves L z = row − mean; NaN if the
   * row has one. The rows are stored by column, {@code count} apart, and so is z, which may replace
   * them.
   *
   * @param root L by rows, with the inverses of its diagonal in the diagonal's place
   */
  public void whiten(
      double[] columns,
      int count,
      int from,
      double[] mean,
      double[] root,
      double peak,
      double[] z,
      double[] out,
      int at) {
    int width = mean.length;
    for (int r = from; r < count; r++) {
      double squares = 0;
      for (int a = 0; a < width; a++) {
        double rest = mean[a] - columns[a * count + r];
        for (int b = 0; b < a; b++) {
          rest = Fused.add(root[a * width + b], z[b * count + r], rest);
        }
        rest *= -root[a * width + a];
        z[a * count + r] = rest;
        squares = Fused.add(rest, rest, squares);
      }
      out[at + r] = Fused.add(squares, -0.5, peak);
    }
  }

  /** Adds Σw, Σw·d and Σw·d² to sums[0..2], where d = readings − centre; skips NaN readings. */
  public void addMoments(
      double[] w, int wAt, double[] readings, int n, double centre, double[] sums) {
    int whole = n & -STRANDS;
    for (int strand = 0; strand < STRANDS; strand++) {
      addMoments(w, wAt, readings, strand, whole, STRANDS, centre, sums);
    }
    addMoments(w, wAt, readings, whole, n, 1, centre, sums);
  }

  protected static void addMoments(
      double[] w,
      int wAt,
      double[] readings,
      int from,
      int to,
      int stride,
      double centre,
      double[] sums) {
    double mass = 0;
    double first = 0;
    double second = 0;
    for (int r = from; r < to; r += stride) {
      double d = readings[r] - centre;
      if (!Double.isNaN(d)) {
        double weighted = w[wAt + r] * d;
        mass += w[wAt + r];
        first += weighted;
        second += weighted * d;
      }
    }
    sums[0] += mass;
    sums[1] += first;
    sums[2] += second;
  }
}
