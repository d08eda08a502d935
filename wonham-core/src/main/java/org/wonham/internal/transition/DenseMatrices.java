package org.wonham.internal.transition;

import static org.wonham.internal.kernel.Kernels.STRANDS;

import java.util.Arrays;
import java.util.function.Consumer;
import org.wonham.chain.Matrix;
import org.wonham.internal.chain.exponential.MatrixPowers;
import org.wonham.internal.chain.matrix.SizeLimits;
import org.wonham.internal.chain.matrix.StoredMatrix;
import org.wonham.internal.kernel.Kernels;

/**
 * A square matrix stored by rows, with its transpose and the logarithms of both, each made when it
 * is first needed. Threads may share one, as long as none changes the entries.
 */
public final class DenseMatrices {
  private static final int TRANSPOSED = 1;
  private static final int LOGS = 2;
  private static final int INTERLEAVED = 4;
  private static final int LOG_STAYS = 5;
  private static final int TILE = 32;

  private final int size;
  private final Consumer<double[]> mend;
  private final double[][] forms = new double[6][];

  /** A bit for each form that is up to date. */
  private volatile int ready = 1;

  private long version;

  /** The least entry, or negative until it has been found. */
  private volatile double least = -1;

  /** Negative, too, until it has been found. */
  private volatile double logSpread = -1;

  /** Wraps, without copying, the entries of a size × size matrix. */
  public DenseMatrices(int size, double[] entries) {
    this(size, entries, logs -> {});
  }

  /** The same, with a way to correct the logarithms, by rows, of entries that have underflowed. */
  public DenseMatrices(int size, double[] entries, Consumer<double[]> mend) {
    this.size = size;
    this.mend = mend;
    forms[0] = entries;
  }

  /** The dense form of any matrix, made once and shared. */
  static DenseMatrices of(Matrix matrix) {
    return StoredMatrix.derived(
        matrix,
        DenseMatrices.class,
        same -> {
          SizeLimits.requireDense(same.size());
          return new DenseMatrices(same.size(), MatrixPowers.flat(same));
        });
  }

  public int size() {
    return size;
  }

  public double[] entries() {
    return forms[0];
  }

  public double least() {
    double known = least;
    if (known < 0) {
      known = Kernels.get().min(forms[0], 0, size * size);
      least = known;
    }
    return known;
  }

  /**
   * Returns a little over the logarithm of the greatest entry off the diagonal by the least of all.
   */
  public double logSpread() {
    double known = logSpread;
    if (known < 0) {
      double greatest = least();
      for (int i = 1; i < size; i++) {
        greatest = Math.max(greatest, Kernels.get().max(forms[0], (i - 1) * (size + 1) + 1, size));
      }
      known = Math.log(greatest) - Math.log(least()) + 1e-6;
      logSpread = known;
    }
    return known;
  }

  /** Returns the logarithms of the diagonal. */
  double[] logStays() {
    return form(LOG_STAYS);
  }

  public double[] transposed() {
    return form(TRANSPOSED);
  }

  public double[] logs() {
    return form(LOGS);
  }

  public double[] transposedLogs() {
    return form(TRANSPOSED | LOGS);
  }

  /**
   * Returns the form that {@link Kernels#bothWays} takes, filled out with zeros to whole strands.
   */
  public double[] interleaved() {
    return form(INTERLEAVED);
  }

  /** Notes that the sole owner has rewritten the entries. The other forms keep their storage. */
  public void changed() {
    version++;
    // Writing a volatile field costs far more than reading it, and this may happen every row.
    if (ready != 1 || least >= 0 || logSpread >= 0) {
      ready = 1;
      least = -1;
      logSpread = -1;
    }
  }

  /** Returns how many times the entries have been rewritten. */
  long version() {
    return version;
  }

  private double[] form(int which) {
    if ((ready & (1 << which)) == 0) {
      make(which);
    }
    return forms[which];
  }

  private synchronized void make(int which) {
    if ((ready & (1 << which)) != 0) {
      return;
    }
    int padded = which == INTERLEAVED ? (size + STRANDS - 1) & -STRANDS : size;
    int length = which == LOG_STAYS ? size : padded * padded;
    if (forms[which] == null) {
      forms[which] = new double[length];
    }
    double[] source = which == (TRANSPOSED | LOGS) || which == LOG_STAYS ? logs() : forms[0];
    double[] target = forms[which];
    if (which == LOG_STAYS) {
      Arrays.setAll(target, i -> source[i * (size + 1)]);
    } else if (which == INTERLEAVED) {
      for (int i = 0; i < size; i++) {
        for (int j = 0, at = (i & -4) * padded + i % 4 * STRANDS; j < size; j += STRANDS) {
          System.arraycopy(source, i * size + j, target, at + 4 * j, Math.min(STRANDS, size - j));
        }
      }
    } else if ((which & TRANSPOSED) != 0) {
      for (int tile = 0; tile < size; tile += TILE) {
        for (int j = 0; j < size; j++) {
          for (int i = tile; i < Math.min(size, tile + TILE); i++) {
            target[j * size + i] = source[i * size + j];
          }
        }
      }
    } else {
      Kernels.get().log(source, 0, target, 0, length);
      mend.accept(target);
    }
    ready = ready | (1 << which);
  }
}
