package org.wonham.internal.integrating.occupation;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.wonham.internal.kernel.Elementary;
import org.wonham.internal.kernel.Kernels;
import org.wonham.internal.kernel.Vectors;

/**
 * Sums an {@link OccupationTable} into one row's kernel, taking for each entry only the pieces and
 * the events that it needs. One thread's workspace.
 */
public final class OccupationSums {
  /**
   * A series may stop on its own terms, and not on the Poisson bound, once that bound is this
   * small. The bound is far too wide for an entry that needs many jumps.
   */
  private static final double DEEP = 1e-30;

  /** Two scales below this are too large for their difference to keep its digits. */
  public static final double LEAST_SCALE = -1e4;

  private static final int SHORTEST_RUN = 3;

  /** With so few, a whole series costs less than finding where it could stop. */
  private static final int FEW_STATES = 3;

  final OccupationTable table;
  final RowWeights weights;

  /** For the last entry summed, each part's last number of events, or −1, and its factor. */
  final int[] lasts;

  final double[] factors;

  private final UniformisedChain chain;
  private final double tolerance;
  private final int[] byDistance;

  /** The greatest likelihood on each piece. */
  final double[] peaks;

  private final double[] sums;
  private OccupationTable.Terms terms;

  /** The last entry's sum is of likelihoods over the exponential of this. */
  private double logUnit;

  /**
   * @param tolerance the share of an entry that each of its series may leave out
   */
  public OccupationSums(OccupationTable table, double tolerance) {
    this.table = table;
    this.tolerance = tolerance;
    chain = table.chain;
    weights = new RowWeights(chain);
    lasts = new int[chain.levels.length];
    factors = new double[chain.levels.length];
    byDistance = new int[chain.pieces()];
    peaks = new double[chain.pieces()];
    sums = new double[chain.states * chain.states];
    terms = table.upTo(-1);
  }

  /**
   * Writes log G for the average reading, less a scale that leaves no entry above 1.
   *
   * @return the scale, or NaN if the row needs more events than the table may hold
   */
  public double logs(double interval, double noise, double average, double[] out, int at) {
    if (!open(interval, noise, average)) {
      return Double.NaN;
    }
    for (int e = 0; e < sums.length; e++) {
      sums[e] = sum(e);
      out[at + e] = logUnit;
      if (Double.isNaN(sums[e])) {
        return Double.NaN;
      }
    }
    Kernels.forLength(sums.length).log(sums, 0, sums, 0, sums.length);
    for (int e = 0; e < sums.length; e++) {
      out[at + e] += sums[e];
    }
    return weights.likelihood.logScale;
  }

  /**
   * Writes a belief times G, on the scale of {@link #logs}. Each entry of the product is as
   * accurate as one of G, unless it underflows, but the unlikely start states need few terms or
   * none.
   *
   * @return the scale, or NaN as for {@link #logs}
   */
  public double predict(
      double interval, double noise, double average, double[] belief, int at, double[] out) {
    if (!open(interval, noise, average)) {
      return Double.NaN;
    }
    int n = chain.states;
    System.arraycopy(belief, at, sums, 0, n);
    Arrays.fill(out, at, at + n, 0);
    for (int i = Vectors.argMax(sums, 0, n); sums[i] > 0; i = Vectors.argMax(sums, 0, n)) {
      double atLevel = sums[i] * Elementary.exp(weights.likelihood.logAtLevel[chain.levelOf[i]]);
      for (int j = 0; j < n; j++) {
        double sum = add(out[at + j], i * n + j, atLevel, sums[i]);
        while (Double.isNaN(sum)) {
          if (!deepen()) {
            return sum;
          }
          sum = add(out[at + j], i * n + j, atLevel, sums[i]);
        }
        out[at + j] = sum;
      }
      sums[i] = 0;
    }
    return weights.likelihood.logScale;
  }

  private double add(double before, int entry, double atLevel, double weight) {
    OccupationTable.@Nullable Series[] parts = parts(entry);
    OccupationTable.Series atoms = parts[byDistance.length];
    double sum = atoms == null ? before : add(before, atoms, byDistance.length, atLevel);
    for (int piece : byDistance) {
      double factor = weight * peaks[piece];
      if (!(factor > tolerance * sum)) {
        break;
      }
      OccupationTable.Series part = parts[piece];
      sum = part == null ? sum : add(sum, part, piece, factor);
    }
    return sum;
  }

  /** Returns the last row's scale, or −∞ if the table does not serve such rows. */
  public double logScale() {
    return weights.likelihood.logScale;
  }

  /** Takes a row, and returns whether the table serves it. */
  boolean open(double interval, double noise, double average) {
    return open(interval, noise, average, tolerance * table.rarity, Math.max(1, table.detour - 1));
  }

  /** The same, as deep as a tail and some more events. */
  boolean open(double interval, double noise, double average, double tail, int more) {
    if (!table.serves(interval) || !weights.open(interval, noise, average)) {
      weights.likelihood.logScale = Double.NEGATIVE_INFINITY;
      return false;
    }
    weights.deepen(tail, more, table.mostEvents);
    terms = table.upTo(weights.depth);
    double[] logPeak = weights.likelihood.logPeak;
    for (int rank = 0, down = weights.likelihood.nearest, up = down + 1;
        rank < byDistance.length;
        rank++) {
      int piece =
          up == byDistance.length || (down >= 0 && logPeak[down] >= logPeak[up]) ? down-- : up++;
      byDistance[rank] = piece;
      peaks[piece] = rank == 0 ? 1 : Elementary.exp(logPeak[piece]);
    }
    return true;
  }

  /** Returns an entry over a unit of its own, or NaN. The depth ends above every last term. */
  double sum(int entry) {
    double sum = trySum(entry);
    while (Double.isNaN(sum) && deepen()) {
      sum = trySum(entry);
    }
    return sum;
  }

  private boolean deepen() {
    int before = weights.depth;
    weights.deepen(1, 3 + before / 4, table.mostEvents);
    terms = table.upTo(weights.depth);
    return weights.depth > before;
  }

  OccupationTable.@Nullable Series[] parts(int entry) {
    return terms.series[entry];
  }

  private double trySum(int entry) {
    OccupationTable.@Nullable Series[] parts = parts(entry);
    int pieces = byDistance.length;
    OccupationTable.Series atoms = parts[pieces];
    double logAtom =
        atoms == null
            ? Double.NEGATIVE_INFINITY
            : weights.likelihood.logAtLevel[chain.levelOf[entry / chain.states]];
    logUnit = logAtom;
    for (int piece : byDistance) {
      if (parts[piece] != null) {
        logUnit =
            weights.likelihood.logPeak[piece] > logUnit
                ? weights.likelihood.logPeak[piece]
                : logUnit;
        break;
      }
    }
    Arrays.fill(lasts, -1);
    double sum = atoms == null ? 0 : add(0, atoms, pieces, Elementary.exp(logAtom - logUnit));
    for (int piece : byDistance) {
      OccupationTable.Series part = parts[piece];
      if (part != null) {
        sum =
            add(
                sum,
                part,
                piece,
                logUnit == 0
                    ? peaks[piece]
                    : Elementary.exp(weights.likelihood.logPeak[piece] - logUnit));
      }
    }
    return sum;
  }

  /** Adds a series to a sum, or gives NaN if the row's depth does not suffice. */
  private double add(double before, OccupationTable.Series series, int part, double factor) {
    RowWeights row = weights;
    int first = series.first;
    if (first >= row.depth) {
      return Double.NaN;
    }
    if (!(factor * row.tail(first - 1) > tolerance * before)) {
      return before;
    }
    boolean isPiece = part < byDistance.length;
    double[] integrals = isPiece ? row.integrals(part, 0) : series.terms;
    int skipped = RowWeights.indexOf(first);
    double sum = before;
    for (int from = first; from < row.depth; ) {
      // The terms are taken in runs, each as far as the sum so far shows to be needed.
      int to = chain.states <= FEW_STATES ? row.depth - 1 : from;
      double enough = tolerance * sum / factor;
      for (double tail = row.tail(to);
          to + 1 < row.depth
              && tail > enough
              && (to < from + SHORTEST_RUN - 1 || (sum > 0 && tail > DEEP)); ) {
        tail = row.tail(++to);
      }
      int at = RowWeights.indexOf(from);
      double run =
          factor
              * (isPiece
                  ? Vectors.dot(
                      integrals, at, series.terms, at - skipped, RowWeights.indexOf(to + 1) - at)
                  : Vectors.dot(row.poisson, from, series.terms, from - first, to + 1 - from));
      sum += run;
      if (factor * row.tail(to) <= tolerance * sum
          || (run <= tolerance * sum && row.tail(to) <= DEEP && to + 1 - from >= SHORTEST_RUN)) {
        lasts[part] = to;
        factors[part] = factor;
        return sum;
      }
      from = to + 1;
    }
    return Double.NaN;
  }
}
