package org.wonham.internal.photon;

import java.util.Arrays;

/**
 * A square matrix of non-negative wide numbers, made as a sum of products. Each entry is a mantissa
 * times 2^(256 × exponent), so that most entries have the same exponent and add plainly.
 *
 * <p>For a gradient each entry also has its <em>uses</em>: the derivative of the log-likelihood by
 * its logarithm. A sum hands those on to its terms in proportion to their sizes.
 */
final class WideMatrix {
  private static final double UP = 0x1p256;
  private static final double DOWN = 0x1p-256;
  private static final double LOG_UP = 256 * Math.log(2);
  private static final double NONE = Double.NEGATIVE_INFINITY;
  private static final double[] UNUSED = {};

  private final int n;

  /** Each entry's mantissa and then its exponent, by rows. */
  private final double[] cells;

  private double[] uses = UNUSED;

  /** Makes zeros. */
  WideMatrix(int n) {
    this.n = n;
    cells = new double[2 * n * n];
    clear();
  }

  static WideMatrix of(int n, double[] entries) {
    WideMatrix matrix = new WideMatrix(n);
    for (int e = 0; e < entries.length; e++) {
      matrix.cells[2 * e] = entries[e];
      matrix.cells[2 * e + 1] = 0;
    }
    return matrix.normalised();
  }

  static WideMatrix diagonal(double[] entries) {
    int n = entries.length;
    double[] all = new double[n * n];
    Arrays.setAll(all, e -> e % (n + 1) == 0 ? entries[e / n] : 0);
    return of(n, all);
  }

  void clear() {
    for (int at = 0; at < cells.length; at += 2) {
      cells[at] = 0;
      cells[at + 1] = NONE;
    }
  }

  /** Ends a sum, so that it can be a factor. */
  WideMatrix normalised() {
    for (int at = 0; at < cells.length; at += 2) {
      normalise(cells, at);
    }
    return this;
  }

  /** Brings a mantissa within 2^±128, or gives a zero the least exponent. */
  static void normalise(double[] numbers, int at) {
    if (numbers[at] == 0) {
      numbers[at + 1] = NONE;
      return;
    }
    for (; numbers[at] >= 0x1p128; numbers[at + 1]++) {
      numbers[at] *= DOWN;
    }
    for (; numbers[at] < 0x1p-128; numbers[at + 1]--) {
      numbers[at] *= UP;
    }
  }

  private static double scaled(double mantissa, double exponent) {
    if (exponent == 0 || mantissa == 0) {
      return mantissa;
    }
    if (exponent < -5) {
      return 0;
    }
    double number = mantissa;
    for (int k = (int) Math.min(Math.abs(exponent), 5); k > 0; k--) {
      number *= exponent > 0 ? UP : DOWN;
    }
    return number;
  }

  private void add(int at, double mantissa, double exponent) {
    double own = cells[at + 1];
    if (exponent == own) {
      cells[at] += mantissa;
    } else if (exponent > own) {
      cells[at] = mantissa + scaled(cells[at], own - exponent);
      cells[at + 1] = exponent;
    } else if (exponent > own - 3) {
      cells[at] += scaled(mantissa, exponent - own);
    }
  }

  /** Adds a matrix times a wide number. */
  void add(WideMatrix term, double mantissa, double exponent) {
    for (int at = 0; at < cells.length; at += 2) {
      double power = exponent + term.cells[at + 1];
      if (power == cells[at + 1]) {
        cells[at] += mantissa * term.cells[at];
      } else {
        add(at, mantissa * term.cells[at], power);
      }
    }
  }

  void addProduct(WideMatrix left, WideMatrix right) {
    double[] a = left.cells;
    double[] b = right.cells;
    double[] sum = cells;
    int row = 2 * n;
    for (int i = 0; i < a.length; i += row) {
      for (int l = 0; l < row; l += 2) {
        double mantissa = a[i + l];
        double exponent = a[i + l + 1];
        for (int j = 0; j < row && mantissa > 0; j += 2) {
          double term = mantissa * b[l * n + j];
          double power = exponent + b[l * n + j + 1];
          double gap = power - sum[i + j + 1];
          // The usual cases of add, which is too long to be inlined.
          if (gap == 0) {
            sum[i + j] += term;
          } else if (gap == -1) {
            sum[i + j] += term * DOWN;
          } else if (gap > -3) {
            add(i + j, term, power);
          }
        }
      }
    }
  }

  /** Returns whether every entry is lost in the rounding of a sum's, with room to spare. */
  boolean isNegligibleIn(WideMatrix sum) {
    for (int at = 0; at < cells.length; at += 2) {
      double gap = cells[at + 1] - sum.cells[at + 1];
      if ((gap == 0 ? cells[at] : scaled(cells[at], gap)) > 1e-20 * sum.cells[at]) {
        return false;
      }
    }
    return true;
  }

  double get(int entry) {
    return scaled(cells[2 * entry], cells[2 * entry + 1]);
  }

  double rowSum(int row) {
    double sum = 0;
    for (int j = 0; j < n; j++) {
      sum += get(row * n + j);
    }
    return sum;
  }

  void logs(double[] out, int at) {
    for (int e = 0; e < n * n; e++) {
      out[at + e] = Math.log(cells[2 * e]) + LOG_UP * cells[2 * e + 1];
    }
  }

  /** Writes the entries over a scale that leaves none above 2^128, and returns its logarithm. */
  double writeScaled(double[] out) {
    double top = NONE;
    for (int at = 1; at < cells.length; at += 2) {
      top = cells[at] > top ? cells[at] : top;
    }
    for (int e = 0; e < n * n; e++) {
      out[e] = scaled(cells[2 * e], cells[2 * e + 1] - top);
    }
    return LOG_UP * top;
  }

  void use(double[] more) {
    double[] own = uses();
    for (int e = 0; e < own.length; e++) {
      own[e] += more[e];
    }
  }

  boolean isUsed() {
    return uses.length > 0;
  }

  /** Returns the uses, to be read or added to. */
  double[] uses() {
    if (!isUsed()) {
      uses = new double[n * n];
    }
    return uses;
  }

  /** Divides the uses by the mantissas, as the methods that share them out expect. */
  void prepareToShare() {
    for (int e = 0; e < uses.length; e++) {
      uses[e] = cells[2 * e] > 0 ? uses[e] / cells[2 * e] : 0;
    }
  }

  /** Gives a term of {@link #add} its share of the uses. */
  void share(WideMatrix term, double mantissa, double exponent) {
    double[] theirs = term.uses();
    for (int e = 0; e < uses.length; e++) {
      double power = exponent + term.cells[2 * e + 1] - cells[2 * e + 1];
      double product = mantissa * term.cells[2 * e];
      theirs[e] += uses[e] * (power == 0 ? product : scaled(product, power));
    }
  }

  /** Gives the factors of an {@link #addProduct} their shares of the uses. */
  void shareProduct(WideMatrix left, WideMatrix right) {
    double[] a = left.cells;
    double[] b = right.cells;
    double[] ofLeft = left.uses();
    double[] ofRight = right.uses();
    for (int i = 0; i < n * n; i += n) {
      for (int l = 0; l < n; l++) {
        double mantissa = a[2 * (i + l)];
        double exponent = a[2 * (i + l) + 1];
        for (int j = 0; j < n && mantissa > 0; j++) {
          int at = l * n + j;
          double power = exponent + b[2 * at + 1] - cells[2 * (i + j) + 1];
          if (power > -3) {
            double term = mantissa * b[2 * at];
            double share =
                uses[i + j] * (power == 0 ? term : power == -1 ? term * DOWN : scaled(term, power));
            ofLeft[i + l] += share;
            ofRight[at] += share;
          }
        }
      }
    }
  }
}
