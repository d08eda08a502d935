package org.wonham.internal.photon;

import org.jspecify.annotations.Nullable;
import org.wonham.internal.kernel.Kernels;

/**
 * The laws of spans with no event, in plain doubles where nothing comes near underflow. A span is
 * some whole rounds of a grid, and then a polynomial about one of the grid's points, so a row costs
 * no more than one product of matrices. One thread's workspace.
 */
final class QuietLaws {
  /** The grid has 4 points to a tick of the clock, and comes round after 16 ticks. */
  private static final int FINENESS = 4;

  private static final int POINTS = 16 * FINENESS;

  /** Within a quarter of a tick, later terms are below rounding. */
  private static final int ORDER = 12;

  private static final int MOST_STATES = 12;
  private static final double LEAST = 1e-200;

  final CountLaws laws;
  private final int n;
  private final int size;
  private final int terms;
  private final double clock;
  private final @Nullable Point[] points = new Point[POINTS];
  private final boolean[] possible;

  // The span in hand: its rounds' matrix, if any, times that of the rest.
  private @Nullable WideMatrix rounds;
  private final double[] powers;
  private final double[] first;
  private final double[] rest;
  private final double[] whole;
  private int place;
  private double logScale;

  private double[] scales = {};

  QuietLaws(CountLaws laws) {
    this.laws = laws;
    n = laws.states;
    size = n * n;
    terms = ORDER + n;
    clock = laws.ticks.clock;
    powers = new double[terms];
    first = new double[size];
    rest = new double[size];
    whole = new double[size];
    possible = new boolean[size];
    laws.over(1 / clock).of(0).logs(whole, 0);
    for (int e = 0; e < size; e++) {
      possible[e] = whole[e] > Double.NEGATIVE_INFINITY;
    }
  }

  /** The law of the time to a point of the grid, times each power of the quiet tick. */
  private final class Point {
    final CountLaw law;
    final WideMatrix[] products = new WideMatrix[terms];

    /** Those products over the powers' factorials. */
    final double[] entries = new double[terms * size];

    /** The derivatives by those, by entry and then by power. */
    final double[] slopes = new double[terms * size];

    Point(int place) {
      law = laws.make(place / (FINENESS * clock));
      double factorial = 1;
      for (int m = 0; m < terms; m++, factorial *= m) {
        products[m] = new WideMatrix(n);
        products[m].addProduct(law.of(0), laws.ticks.quiet(m));
        products[m].normalised();
        for (int e = 0; e < size; e++) {
          entries[m * size + e] = products[m].get(e) / factorial;
        }
      }
    }

    void release() {
      for (int m = 0; m < terms; m++) {
        for (int e = 0; e < size; e++) {
          products[m].uses()[e] = slopes[e * terms + m] * entries[m * size + e];
        }
        products[m].prepareToShare();
        products[m].shareProduct(law.of(0), laws.ticks.quiet(m));
      }
      law.release();
    }
  }

  private Point point() {
    Point point = points[place];
    if (point == null) {
      points[place] = point = new Point(place);
    }
    return point;
  }

  /** Puts a span in hand, and returns whether plain doubles hold its matrix. */
  private boolean take(double span) {
    if (n > MOST_STATES) {
      return false;
    }
    double length = span * clock * FINENESS;
    double before = Math.floor(length / POINTS) * POINTS;
    place = (int) (length - before);
    double offset = (length - before - place) / FINENESS;
    logScale = -offset;
    double power = 1;
    for (int m = 0; m < terms; m++, power *= offset) {
      powers[m] = power;
    }
    Kernels.get().product(powers, 0, point().entries, 0, terms, size, rest, 0);
    rounds = before == 0 ? null : laws.over(before / (FINENESS * clock)).of(0);
    if (rounds == null) {
      System.arraycopy(rest, 0, whole, 0, size);
      return isSafe(whole);
    }
    logScale += rounds.writeScaled(first);
    for (int i = 0; i < size; i += n) {
      for (int j = 0; j < n; j++) {
        double sum = 0;
        for (int l = 0; l < n; l++) {
          sum += first[i + l] * rest[l * n + j];
        }
        whole[i + j] = sum;
      }
    }
    return isSafe(whole);
  }

  private boolean isSafe(double[] matrix) {
    for (int e = 0; e < size; e++) {
      if (matrix[e] < LEAST && possible[e]) {
        return false;
      }
    }
    return true;
  }

  /** Writes the logarithms of the matrices of some spans, one after another. */
  void logs(double[] spans, int count, double[] out) {
    scales = scales.length < count ? new double[spans.length] : scales;
    for (int r = 0; r < count; r++) {
      scales[r] = take(spans[r]) ? logScale : Double.NaN;
      System.arraycopy(whole, 0, out, r * size, size);
    }
    if (n <= MOST_STATES) {
      Kernels.get().log(out, 0, out, 0, count * size);
    }
    for (int r = 0; r < count; r++) {
      for (int e = r * size; e < (r + 1) * size; e++) {
        out[e] += scales[r];
      }
      if (Double.isNaN(scales[r])) {
        laws.over(spans[r]).of(0).logs(out, r * size);
      }
    }
  }

  /** Adds to the uses of a span's matrix. */
  void use(double span, double[] uses) {
    if (!take(span)) {
      laws.over(span).of(0).use(uses);
      return;
    }
    double[] slopes = whole;
    for (int e = 0; e < size; e++) {
      slopes[e] = possible[e] ? uses[e] / whole[e] : 0;
    }
    if (rounds != null) {
      double[] ofRounds = rounds.uses();
      for (int l = 0; l < n; l++) {
        for (int j = 0; j < n; j++) {
          double sum = 0;
          for (int i = 0; i < size; i += n) {
            double slope = first[i + l] * slopes[i + j];
            ofRounds[i + l] += slope * rest[l * n + j];
            sum += slope;
          }
          rest[l * n + j] = sum;
        }
      }
      slopes = rest;
    }
    double[] sums = point().slopes;
    for (int e = 0; e < size; e++) {
      double slope = slopes[e];
      for (int m = 0; m < terms; m++) {
        sums[e * terms + m] += powers[m] * slope;
      }
    }
  }

  /** Hands all uses on to the {@link #laws}. Call it once. */
  void release() {
    for (Point point : points) {
      if (point != null) {
        point.release();
      }
    }
  }
}
