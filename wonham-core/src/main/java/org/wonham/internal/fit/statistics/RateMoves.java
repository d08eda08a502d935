package org.wonham.internal.fit.statistics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.wonham.internal.fit.parameters.Sparsity;
import org.wonham.internal.kernel.SquareMatrices;

/**
 * Expected jumps and times in each state, in continuous time, for any intervals.
 *
 * <p>An interval is a sum of powers of two times a short step, plus a remainder. The transitions
 * over those powers form a ladder that all rows share, so a row costs a few products of a vector
 * and a matrix, and the ladder is differentiated once, at the end. A large sparse chain has no
 * ladder, which would be dense, and walks each interval in pieces instead.
 */
final class RateMoves implements Moves.OfOneChain {
  private static final double RUNG_TICKS = 0.25;
  private static final double PIECE_TICKS = 32;
  private static final int MOST_PIECES = 1000;
  private static final int SMALL = 64;

  /** Rows of a key that keeps recurring are added up first, in a table of this many. */
  private static final int SHELVES = 128;

  private final Sparsity sparsity;
  private final int offset;
  private final int n;
  private final Uniformised series;
  private final List<double[]> ladder = new ArrayList<>();
  private final List<double[]> byRung = new ArrayList<>();
  private final List<double[]> stops = new ArrayList<>();
  private final double[] shelfKeys = new double[SHELVES];
  private final double[] shelfIntervals = new double[SHELVES];
  private final int[] shelfVisits = new int[SHELVES];
  private final double[][] shelves = new double[SHELVES][];
  private double[] after;
  private double[] spare;

  RateMoves(Sparsity sparsity, int offset) {
    this.sparsity = sparsity;
    this.offset = offset;
    n = sparsity.states;
    series = new Uniformised(sparsity);
    after = new double[n];
    spare = new double[n];
  }

  @Override
  public void add(
      double key, double interval, double[] before, int beforeAt, double[] after, int afterAt) {
    int shelf = shelf(key, interval);
    if (shelf >= 0) {
      SquareMatrices.addOuter(before, beforeAt, after, afterAt, shelves[shelf], n);
    } else {
      System.arraycopy(before, beforeAt, stop(0), 0, n);
      System.arraycopy(after, afterAt, this.after, 0, n);
      differentiate(interval * series.clock);
    }
  }

  @Override
  public void addPairs(double key, double interval, double[] pairs) {
    int shelf = shelf(key, interval);
    if (shelf >= 0) {
      for (int k = 0; k < pairs.length; k++) {
        shelves[shelf][k] += pairs[k];
      }
    } else {
      differentiate(interval * series.clock, pairs);
    }
  }

  /** Adds a derivative, by rows, by each entry of the uniformised chain's matrix. */
  void addByTicks(double[] derivative) {
    for (int i = 0; i < n; i++) {
      series.byStay[i] += derivative[i * n + i];
    }
    for (int k = 0; k < sparsity.size(); k++) {
      series.byJump[k] += derivative[sparsity.from[k] * n + sparsity.to[k]];
    }
  }

  private int shelf(double key, double interval) {
    int shelf = (int) ((Double.doubleToRawLongBits(key) * 0x9E3779B97F4A7C15L) >>> 57);
    if (shelves[shelf] == null && n <= SMALL) {
      shelfVisits[shelf] = shelfKeys[shelf] == key ? shelfVisits[shelf] + 1 : 1;
      shelfKeys[shelf] = key;
      shelfIntervals[shelf] = interval;
      if (shelfVisits[shelf] > n) {
        shelves[shelf] = new double[n * n];
      }
    }
    return shelves[shelf] != null && shelfKeys[shelf] == key ? shelf : -1;
  }

  private void differentiate(double ticks, double[] pairs) {
    for (int i = 0; i < n; i++) {
      Arrays.fill(stop(0), 0);
      stop(0)[i] = 1;
      System.arraycopy(pairs, i * n, after, 0, n);
      differentiate(ticks);
    }
  }

  /** Differentiates {@code stop(0)} × exp(Q t) × {@code after}, where {@code ticks} is λt. */
  private void differentiate(double ticks) {
    if (!(ticks > 0)) {
      return;
    }
    if (n > SMALL && sparsity.isSparse() && ticks < MOST_PIECES * PIECE_TICKS) {
      walk(ticks);
    } else if (ticks <= RUNG_TICKS) {
      series.differentiate(stop(0), after, ticks);
    } else {
      // The chain has long forgotten its start when the count of steps would overflow.
      climb(Math.min(ticks, 0x1p60));
    }
  }

  private void walk(double ticks) {
    int pieces = (int) Math.ceil(ticks / PIECE_TICKS);
    for (int piece = 1; piece < pieces; piece++) {
      series.forward(stop(piece - 1), ticks / pieces, stop(piece));
    }
    for (int piece = pieces - 1; piece >= 0; piece--) {
      series.differentiate(stop(piece), after, ticks / pieces);
    }
  }

  private void climb(double ticks) {
    long steps = (long) (ticks / RUNG_TICKS);
    int taken = 0;
    for (long rest = steps; rest != 0; rest &= rest - 1, taken++) {
      double[] rung = rung(Long.numberOfTrailingZeros(rest));
      SquareMatrices.timesOnLeft(stop(taken), rung, stop(taken + 1), n);
    }
    series.differentiate(stop(taken), after, ticks - steps * RUNG_TICKS);
    for (long rest = steps; rest != 0; rest ^= Long.highestOneBit(rest)) {
      int level = 63 - Long.numberOfLeadingZeros(rest);
      SquareMatrices.addOuter(stop(--taken), 0, after, 0, byRung.get(level), n);
      SquareMatrices.timesOnRight(ladder.get(level), after, spare, n);
      double[] swap = after;
      after = spare;
      spare = swap;
    }
  }

  private double[] stop(int index) {
    while (stops.size() <= index) {
      stops.add(new double[n]);
    }
    return stops.get(index);
  }

  private double[] rung(int level) {
    while (ladder.size() <= level) {
      double[] next = new double[n * n];
      if (ladder.isEmpty()) {
        for (int i = 0; i < n; i++) {
          double[] unit = new double[n];
          unit[i] = 1;
          series.forward(unit, RUNG_TICKS, spare);
          System.arraycopy(spare, 0, next, i * n, n);
        }
      } else {
        double[] last = ladder.get(ladder.size() - 1);
        SquareMatrices.addProduct(last, last, next, n);
      }
      // Squaring doubles any error in a row's sum, so take it out at every rung.
      for (int i = 0; i < n; i++) {
        double sum = Arrays.stream(next, i * n, (i + 1) * n).sum();
        for (int j = 0; j < n; j++) {
          next[i * n + j] /= sum;
        }
      }
      ladder.add(next);
      byRung.add(new double[n * n]);
    }
    return ladder.get(level);
  }

  @Override
  public void finish(Totals totals) {
    for (int shelf = 0; shelf < SHELVES; shelf++) {
      if (shelves[shelf] != null) {
        differentiate(shelfIntervals[shelf] * series.clock, shelves[shelf]);
      }
    }
    for (int level = ladder.size() - 1; level > 0; level--) {
      double[] transposed = SquareMatrices.transpose(ladder.get(level - 1), n);
      SquareMatrices.addProduct(byRung.get(level), transposed, byRung.get(level - 1), n);
      SquareMatrices.addProduct(transposed, byRung.get(level), byRung.get(level - 1), n);
    }
    if (!ladder.isEmpty()) {
      differentiate(RUNG_TICKS, byRung.get(0));
    }
    for (int k = 0; k < sparsity.size(); k++) {
      double stay = series.byStay[sparsity.from[k]];
      totals.slope[offset + k] += sparsity.values[k] / series.clock * (series.byJump[k] - stay);
      totals.weight[offset + k] += stay / series.clock;
    }
  }
}
