package org.wonham.internal.integrating.occupation;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The {@link OccupationLaw} from every start state, which serves every interval and noise level.
 * Threads share it. It deepens when a row needs more events, and that changes no number in it.
 */
public final class OccupationTable {
  /** The memory allowed, in numbers. It is fixed, so that results do not depend on the heap. */
  private static final double MOST_NUMBERS = 1 << 23;

  /**
   * A table must reach this far past its longest detour, which serves rate × interval of about 3.
   */
  private static final int LEAST_SPARE_EVENTS = 30;

  /** Beyond about this, the inversion is the quicker. */
  private static final int MOST_EVENTS = 160;

  /** The paths between two states that have their average in one piece, or stay at one level. */
  static final class Series {
    /** The fewest events of any such path. */
    final int first;

    /** For a piece, what each of a row's integrals from that many events on counts for. */
    final double[] terms;

    private Series(int first, double[] terms) {
      this.first = first;
      this.terms = terms;
    }
  }

  /** The series up to some number of events: by entry, each piece's and then the atoms'. */
  static final class Terms {
    final int depth;
    final @Nullable Series[][] series;

    private Terms(int depth, @Nullable Series[][] series) {
      this.depth = depth;
      this.series = series;
    }
  }

  final UniformisedChain chain;
  final int detour;
  final int mostEvents;

  /** About the least that an entry can be, over the chance of the events that it needs. */
  final double rarity;

  private final double longest;
  private volatile Terms terms = new Terms(-1, new Series[0][]);

  private OccupationTable(UniformisedChain chain, int detour, int mostEvents) {
    this.chain = chain;
    this.detour = detour;
    this.mostEvents = mostEvents;
    double least = 1;
    for (double[] chances : chain.chances) {
      least = Math.min(least, Arrays.stream(chances).skip(1).min().orElse(1));
    }
    rarity = Math.max(1e-6, 0.1 * least * least);
    // With λ events expected, a row needs about detour + 12 + λ + 9√λ.
    longest = Math.pow(Math.sqrt(4.5 * 4.5 + mostEvents - detour - 12) - 4.5, 2) / chain.rate;
  }

  /** Returns a chain's table, or null if that would be too large. */
  public static @Nullable OccupationTable of(UniformisedChain chain) {
    double perTerm = (double) chain.states * chain.states * Math.max(1, chain.pieces());
    int most = (int) Math.min(MOST_EVENTS, Math.sqrt(2 * MOST_NUMBERS / perTerm));
    int detour = most < LEAST_SPARE_EVENTS ? 0 : chain.longestDetour();
    return detour + LEAST_SPARE_EVENTS > most ? null : new OccupationTable(chain, detour, most);
  }

  /** Returns whether the events that an interval is likely to need are within the table's reach. */
  public boolean serves(double interval) {
    return interval <= longest;
  }

  Terms upTo(int events) {
    Terms known = terms;
    return known.depth >= events ? known : deepen(events);
  }

  private synchronized Terms deepen(int events) {
    if (terms.depth < events) {
      int depth = Math.min(mostEvents, Math.max(events, detour) + 2 + events / 4);
      int n = chain.states;
      @Nullable Series[][] series = new Series[n * n][chain.levels.length];
      for (int start = 0; start < n; start++) {
        for (OccupationLaw law : lawsFrom(start, depth)) {
          record(law, depth, series, start * n);
        }
      }
      terms = new Terms(depth, series);
    }
    return terms;
  }

  /** Returns the laws after each number of events from 0 to the depth. */
  OccupationLaw[] lawsFrom(int start, int depth) {
    double[] unit = new double[chain.states];
    unit[start] = 1;
    return OccupationLaw.upTo(depth, chain, unit);
  }

  private void record(OccupationLaw law, int depth, @Nullable Series[][] series, int row) {
    int k = law.events;
    double[] binomials = RowWeights.binomials(k);
    for (int j = 0; j < chain.states; j++) {
      if (!law.reached[j]) {
        continue;
      }
      @Nullable Series[] parts = series[row + j];
      Series atoms = parts[chain.pieces()];
      if (law.atoms[j] > 0) {
        atoms = atoms == null ? new Series(k, new double[depth + 1 - k]) : atoms;
        atoms.terms[k - atoms.first] = law.atoms[j];
        parts[chain.pieces()] = atoms;
      }
      for (int piece = law.lowest; piece < law.highest; piece++) {
        double width = chain.levels[piece + 1] - chain.levels[piece];
        Series part = parts[piece];
        for (int m = 0; m < k; m++) {
          double density = law.densities[j][law.indexOf(piece) + m];
          if (density > 0) {
            part =
                part == null
                    ? new Series(
                        k, new double[RowWeights.indexOf(depth + 1) - RowWeights.indexOf(k)])
                    : part;
            part.terms[RowWeights.indexOf(k) - RowWeights.indexOf(part.first) + m] =
                width * density * binomials[m];
          }
        }
        parts[piece] = part;
      }
    }
  }
}
