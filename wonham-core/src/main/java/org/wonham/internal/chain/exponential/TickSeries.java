package org.wonham.internal.chain.exponential;

import org.wonham.internal.chain.matrix.StoredMatrix;
import org.wonham.internal.kernel.SquareMatrices;

/**
 * The terms of exp(Qt) = e⁻ˣ Σ xᵏ Bᵏ/k! for a small chain, where λ is the fastest leaving rate, B =
 * I + Q/λ, and x = λt is the expected number of ticks. No term is negative. Immutable.
 */
public final class TickSeries {
  /** The most ticks that the series serves. */
  public static final double REACH = 16;

  public static final int MOST_TERMS = 100;

  /** The counts of terms are kept for ticks whose square roots are multiples of one over this. */
  private static final int FINENESS = 16;

  /** λ. */
  public final double clock;

  private final int n;
  private final double[] ticks;
  private final double[][] terms = new double[MOST_TERMS][];
  private final boolean[] possible;

  /** Zero until found; threads that race to fill one write the same number. */
  private final int[] counts = new int[(int) (Math.sqrt(REACH) * FINENESS) + 2];

  /** The series of rates that have some move, and no killing. */
  public static TickSeries of(Generator generator) {
    return StoredMatrix.derived(
        generator.rates(), TickSeries.class, same -> new TickSeries(generator));
  }

  private TickSeries(Generator generator) {
    n = generator.states();
    clock = generator.fastest();
    ticks = MatrixPowers.flat(generator.ticks(clock, n));
    terms[0] = new double[n * n];
    MatrixPowers.identity(n, terms[0]);
    for (int k = 1; k < MOST_TERMS; k++) {
      terms[k] = new double[n * n];
      SquareMatrices.addProduct(ticks, terms[k - 1], terms[k], n);
      for (int cell = 0; cell < n * n; cell++) {
        terms[k][cell] /= k;
      }
    }
    possible = new boolean[n * n];
    generator.rates().forEachNonZero((i, j, rate) -> possible[i * n + j] = true);
    for (int via = 0; via < n; via++) {
      possible[via * n + via] = true;
      for (int cell = 0; cell < n * n; cell++) {
        possible[cell] |= possible[cell / n * n + via] && possible[via * n + cell % n];
      }
    }
  }

  /** Returns whether an entry of exp(Qt), at from × states + to, is positive once t is. */
  public boolean isPossible(int cell) {
    return possible[cell];
  }

  /** Returns Bᵏ/k! by rows, to be read and not written. */
  public double[] term(int k) {
    return terms[k];
  }

  /** Returns how many terms leave out nothing that matters in any entry, up to so many ticks. */
  public int terms(double most) {
    int level = (int) (Math.sqrt(most) * FINENESS) + 1;
    if (counts[level] == 0) {
      // A term's share of the sum so far rises with x, so what suffices for x suffices for less.
      double x = (double) level * level / (FINENESS * FINENESS);
      double[] sum = new double[n * n];
      int k = 0;
      for (double weight = 1;
          k < MOST_TERMS && Exponential.add(weight, terms[k], 0, sum);
          weight *= x) {
        k++;
      }
      counts[level] = Math.min(MOST_TERMS, k + 1);
    }
    return counts[level];
  }

  /** Returns a number that no positive entry is below, for any interval in a positive range. */
  public double leastEntry(double shortest, double longest) {
    double x = Math.min(1, shortest * clock);
    double least = 1;
    boolean allPossible = true;
    for (int cell = 0; cell < n * n; cell++) {
      double entry = 0;
      double weight = 1;
      for (int k = 0; k < n; k++, weight *= x) {
        entry += weight * terms[k][cell];
      }
      allPossible &= possible[cell];
      least = possible[cell] ? Math.min(least, entry) : least;
    }
    // Where all entries are positive, the least in a column can only rise with time.
    return least * Math.exp(allPossible ? -x : -longest * clock);
  }

  /**
   * Returns the derivative by each entry of B, given those by each term.
   *
   * @param byTerm {@link #MOST_TERMS} or fewer matrices, by rows
   */
  public double[] derivative(double[][] byTerm) {
    double[] transposed = SquareMatrices.transpose(ticks, n);
    double[] byTicks = new double[n * n];
    double[] later = new double[n * n];
    for (int k = byTerm.length - 1; k > 0; k--) {
      // Term k is term k − 1 times B / k.
      double[] all = byTerm[k].clone();
      SquareMatrices.addProduct(later, transposed, all, n);
      for (int cell = 0; cell < n * n; cell++) {
        later[cell] = all[cell] / k;
      }
      SquareMatrices.addProduct(SquareMatrices.transpose(terms[k - 1], n), later, byTicks, n);
    }
    return byTicks;
  }
}
