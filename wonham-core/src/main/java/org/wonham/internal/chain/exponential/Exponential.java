package org.wonham.internal.chain.exponential;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.wonham.internal.chain.matrix.SizeLimits;
import org.wonham.internal.chain.matrix.SparseMatrix;
import org.wonham.internal.chain.matrix.StoredMatrix;
import org.wonham.internal.kernel.Products;

/**
 * exp(Qt) with small relative error in every entry, for any t. Immutable and shared by threads.
 *
 * <p>With λ the fastest leaving rate and B = I + Q/λ ≥ 0, exp(Qt) ∝ Σ (λtB)ᵏ/k!. The series is
 * summed for t/2ˢ and the result squared s times. Nothing is ever subtracted. Rows are normalised
 * after each squaring; otherwise the rounding of a diagonal entry near 1 would double each time.
 * The rows of a {@linkplain Generator sub-generator} include the cemetery, so the result keeps its
 * loss.
 *
 * <p>The series stops only when its last term is negligible in every entry, so an entry that takes
 * many jumps to reach is as accurate as any other. The terms are tabulated, which leaves one
 * vector-matrix product for an interval of moderate length.
 */
public final class Exponential {
  private static final double NEGLIGIBLE = 0x1p-55;
  private static final int TABLE_ENTRIES = 1 << 21;

  /** How many halvings of the interval have a shorter series of their own. */
  private static final int HALVINGS = 16;

  private final int n;
  private final Generator generator;
  private final double fastest;

  /** The series is summed for λt up to 2 to this power. */
  private final int reach;

  private final double @Nullable [] table;
  private final int[] termsAfterHalvings = new int[HALVINGS + 1];

  /** The exponential of a generator, prepared once however often it is asked for. */
  public static Exponential of(Generator generator) {
    return StoredMatrix.derived(
        generator.rates(), Exponential.class, same -> new Exponential(generator));
  }

  private Exponential(Generator generator) {
    n = generator.rates().size();
    SizeLimits.requireDense(n);
    SizeLimits.requireHeap(48.0 * n * n, "exp(Q·dt) for a chain", n, "use sparse rates or chains");
    this.generator = generator;
    fastest = generator.fastest();
    reach = n <= 64 ? 3 : 0;
    table = n <= 2 || fastest == 0 || 20L * n * n > TABLE_ENTRIES ? null : tabulate();
  }

  /** The matrices (2^reach B)ᵏ/k! one after another, or nothing if they take too much room. */
  private double @Nullable [] tabulate() {
    int size = n * n;
    Series series = new Series(1 << reach);
    double[] terms = Arrays.copyOf(series.term, 20 * size);
    int count = 1;
    for (boolean more = true; more; count++) {
      more = series.advance();
      if ((count + 1) * size > TABLE_ENTRIES) {
        return null;
      }
      if ((count + 1) * size > terms.length) {
        terms = Arrays.copyOf(terms, Math.min(TABLE_ENTRIES, 2 * terms.length));
      }
      System.arraycopy(series.term, 0, terms, count * size, size);
    }
    // A term's share of the sum so far rises with t, so what suffices for t suffices for less.
    termsAfterHalvings[0] = count;
    double[] sum = series.sum;
    for (int h = 1; h <= HALVINGS; h++) {
      Arrays.fill(sum, 0);
      int k = 0;
      for (boolean more = true; more && k < count; k++) {
        more = add(Math.scalb(1.0, -h * k), terms, k * size, sum);
      }
      termsAfterHalvings[h] = k;
    }
    return Arrays.copyOf(terms, count * size);
  }

  /** Adds a weighted term to the sum, and says whether it mattered in any entry. */
  static boolean add(double weight, double[] terms, int at, double[] sum) {
    boolean matters = false;
    for (int e = 0; e < sum.length; e++) {
      double term = weight * terms[at + e];
      sum[e] += term;
      matters |= matters(term, sum[e]);
    }
    return matters;
  }

  private static boolean matters(double term, double sum) {
    return term > NEGLIGIBLE * sum + Double.MIN_NORMAL;
  }

  /** Room for {@link #write} to work in; each thread needs its own. */
  public double[][] newScratch() {
    int whole = generator.states() < n ? n * n : 0;
    return new double[][] {
      new double[Math.max(n * n, termsAfterHalvings[0] + 1)], new double[whole]
    };
  }

  /** exp(Qt) as new rows. */
  public double[][] rows(double interval) {
    double[] flat = new double[generator.states() * generator.states()];
    write(interval, flat, newScratch());
    return MatrixPowers.rows(generator.states(), flat);
  }

  /** Writes exp(Qt), row after row, for a finite t ≥ 0. With a table it allocates nothing. */
  public void write(double interval, double[] out, double[][] scratch) {
    int states = generator.states();
    writeWhole(interval, states < n ? scratch[1] : out, scratch[0]);
    for (int i = 0; states < n && i < states; i++) {
      System.arraycopy(scratch[1], i * n, out, i * states, states);
    }
  }

  private void writeWhole(double interval, double[] out, double[] scratch) {
    if (interval == 0 || fastest == 0) {
      MatrixPowers.identity(n, out);
      return;
    }
    if (n == 2) {
      twoStates(interval, out);
      return;
    }
    double x = fastest * interval / (1 << reach);
    int squarings = 0;
    if (x > 1) {
      // λt itself may overflow, so its exponent is kept apart.
      int ofRate = Math.getExponent(fastest);
      int ofTime = Math.getExponent(interval);
      x = Math.scalb(fastest, -ofRate) * Math.scalb(interval, -ofTime);
      squarings = ofRate + ofTime - reach + Math.getExponent(x) + 1;
      x = Math.scalb(x, -Math.getExponent(x) - 1);
    }
    if (table != null) {
      int terms = termsAfterHalvings[Math.max(0, Math.min(HALVINGS, -Math.getExponent(x) - 1))];
      powers(x, terms, scratch);
      Products.get().multiply(1, terms, n * n, scratch, 0, table, 0, out, 0);
    } else {
      System.arraycopy(new Series(x * (1 << reach)).total(), 0, out, 0, n * n);
    }
    MatrixPowers.normalise(n, out, out);
    MatrixPowers.square(n, out, squarings, scratch);
  }

  private static void powers(double x, int count, double[] into) {
    double square = x * x;
    double even = 1;
    for (int k = 0; k < count; k += 2) {
      into[k] = even;
      into[k + 1] = even * x;
      even *= square;
    }
  }

  private void twoStates(double interval, double[] out) {
    double up = generator.rates().get(0, 1);
    double down = generator.rates().get(1, 0);
    double exponent = up * interval + down * interval;
    double remembered;
    double forgotten;
    if (exponent > 0.125) {
      remembered = Math.exp(-exponent);
      forgotten = 1 - remembered;
    } else {
      forgotten = -Math.expm1(-exponent);
      remembered = 1 - forgotten;
    }
    double half = 0.5 * up + 0.5 * down;
    double second = fastest > 1 ? 0.5 * up / half : up / (up + down);
    double first = fastest > 1 ? 0.5 * down / half : down / (up + down);
    out[0] = first + second * remembered;
    out[1] = second * forgotten;
    out[2] = first * forgotten;
    out[3] = second + first * remembered;
  }

  /** The terms (θB)ᵏ/k! one at a time, and their sum. */
  private final class Series {
    private final double theta;
    private final SparseMatrix sparse = generator.ticks(fastest, n);
    private final double @Nullable [] dense;
    private final double[] sum = new double[n * n];
    private final double[] term = new double[n * n];
    private final double[] product = new double[n * n];
    private final int bandwidth = sparse.bandwidth();
    private int order;

    Series(double theta) {
      this.theta = theta;
      dense = sparse.values().length > n * n / 8 ? MatrixPowers.flat(sparse) : null;
      MatrixPowers.identity(n, term);
      MatrixPowers.identity(n, sum);
    }

    /** Adds the next term, and says whether it mattered in any entry. */
    boolean advance() {
      order++;
      double factor = theta / order;
      if (dense != null) {
        MatrixPowers.products(n).multiply(n, n, n, dense, 0, term, 0, product, 0);
      }
      // The kth power of a banded matrix is zero past k bandwidths from the diagonal.
      int spread = (int) Math.min(n, (long) order * bandwidth);
      for (int i = 0; dense == null && i < n; i++) {
        sparseRow(i, Math.max(0, i - spread), Math.min(n, i + spread + 1));
      }
      boolean matters = false;
      for (int i = 0; i < n; i++) {
        int end = i * n + Math.min(n, i + spread + 1);
        for (int e = i * n + Math.max(0, i - spread); e < end; e++) {
          term[e] = factor * product[e];
          sum[e] += term[e];
          matters |= matters(term[e], sum[e]);
        }
      }
      return matters;
    }

    private void sparseRow(int i, int from, int to) {
      Arrays.fill(product, i * n + from, i * n + to, 0);
      for (int k = sparse.starts()[i]; k < sparse.starts()[i + 1]; k++) {
        double weight = sparse.values()[k];
        int source = sparse.columns()[k] * n;
        for (int j = from; j < to; j++) {
          product[i * n + j] += weight * term[source + j];
        }
      }
    }

    double[] total() {
      boolean more = true;
      while (more) {
        more = advance();
      }
      return sum;
    }
  }
}
