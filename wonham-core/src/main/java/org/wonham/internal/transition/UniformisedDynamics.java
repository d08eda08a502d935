package org.wonham.internal.transition;

import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.wonham.InvalidModelException;
import org.wonham.internal.chain.exponential.Generator;
import org.wonham.internal.chain.matrix.SizeLimits;
import org.wonham.internal.chain.matrix.SparseMatrix;
import org.wonham.internal.chain.matrix.StoredMatrix;
import org.wonham.internal.transition.SparseTransition.Directions;

/**
 * exp(Q·dt) for large sparse rates, applied to each vector as a {@link PoissonSeries}. The cost
 * grows with the expected number of ticks in the interval, so a very long one is left to the dense
 * exponential if the chain is small enough for that, and refused if it is not.
 *
 * <p>Best paths and sampled paths need single entries. For them the matrix is formed, as sparse as
 * underflow leaves it.
 */
final class UniformisedDynamics extends StructuredTransition implements Semigroup {
  private static final int ALWAYS_DENSE = 512;
  private static final int LARGEST_DENSE = 4096;
  private static final double MOST_WORK = 2e10;

  /** Past this many ticks the rows are so wide that squaring forms them faster than the series. */
  private static final double WIDE = 64;

  private final Generator generator;
  private final int entries;
  private final Clock clock;
  private final PoissonSeries ahead;
  private final PoissonSeries back;
  private double interval;
  private @Nullable Semigroup dense;
  private @Nullable Transition formed;
  private double formedInterval;

  UniformisedDynamics(Generator generator) {
    super(generator.states());
    this.generator = generator;
    entries = SparseMatrix.of(generator.rates()).values().length;
    clock = StoredMatrix.derived(generator.rates(), Clock.class, same -> Clock.of(generator));
    ahead = new PoissonSeries(clock.ticks().forward());
    back = new PoissonSeries(clock.ticks().backward());
  }

  /** Whether a chain is too large to be better off with one dense matrix for an even step. */
  static boolean suits(Generator generator) {
    return generator.rates() instanceof SparseMatrix && generator.states() > ALWAYS_DENSE;
  }

  @Override
  public Transition over(double newInterval) {
    interval = newInterval;
    double work = ticks() * (entries + n);
    // Between the cost of using a dense matrix, n², and that of making one, n³.
    if (n <= LARGEST_DENSE && work > Math.pow(n, 2.5)) {
      return dense();
    }
    if (work > MOST_WORK) {
      throw new InvalidModelException(
          String.format(
              Locale.ROOT,
              "rates: an interval of %.6g is too long for sparse rates on more than %d states; this"
                  + " chain's limit is %.3g. Split the data into separate sequences at the gap",
              interval,
              LARGEST_DENSE,
              MOST_WORK / clock.rate() / (entries + n)));
    }
    return this;
  }

  private double ticks() {
    return clock.rate() * interval;
  }

  private Transition dense() {
    if (dense == null) {
      dense = new ExponentialDynamics(generator);
    }
    return dense.over(interval);
  }

  @Override
  public void multiply(boolean forward, double[] in, int inAt, double[] out, int outAt) {
    System.arraycopy(in, inAt, out, outAt, n);
    (forward ? ahead : back).apply(ticks(), out, outAt);
  }

  @Override
  void finishInLogs(boolean forward, double[] in, double[] out) {
    System.arraycopy(in, 0, out, 0, n);
    (forward ? ahead : back).applyToLogs(ticks(), out);
  }

  @Override
  public void maxForward(double[] in, int inAt, double[] out, int outAt) {
    formed().maxForward(in, inAt, out, outAt);
  }

  @Override
  public void logColumn(int to, double[] out) {
    formed().logColumn(to, out);
  }

  private Transition formed() {
    if (n <= LARGEST_DENSE && ticks() > WIDE) {
      return dense();
    }
    if (formed == null || formedInterval != interval) {
      double[] zeros = new double[n];
      // A row from the middle tells the size before the others are made.
      double width = ahead.addImage(ticks(), n / 2, zeros, new SparseMatrix.Builder(n, 0));
      String alternative = "use smooth, which needs no entries of exp(Q·dt)";
      SizeLimits.requireSparse(width * n, n, alternative);
      SparseMatrix.Builder rows = new SparseMatrix.Builder(n, (int) (width * n));
      double stored = 0;
      for (int i = 0; i < n; i++) {
        stored += ahead.addImage(ticks(), i, zeros, rows);
        SizeLimits.requireSparse(stored, n, alternative);
      }
      formed = new SparseTransition(rows.build());
      formedInterval = interval;
    }
    return formed;
  }

  /** A Poisson clock as fast as the fastest state, and the chain's moves at its ticks. */
  private record Clock(double rate, Directions ticks) {
    static Clock of(Generator generator) {
      double fastest = generator.fastest();
      return new Clock(
          fastest, Directions.of(generator.ticks(fastest > 0 ? fastest : 1, generator.states())));
    }
  }
}
