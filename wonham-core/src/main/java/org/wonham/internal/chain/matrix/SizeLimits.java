package org.wonham.internal.chain.matrix;

import java.util.Locale;
import org.wonham.InvalidModelException;

/** The sizes past which a chain is refused, checked before anything that large is allocated. */
public final class SizeLimits {
  /** The most rows of a dense matrix: 2 GB of entries. */
  public static final int DENSE_STATES = 1 << 14;

  /** The most states of any chain: half a gigabyte a belief. */
  public static final int STATES = 1 << 26;

  /** The most states of factors with negative entries, whose product must be checked in full. */
  public static final int SIGNED_FACTOR_STATES = 1 << 13;

  /** The most entries of a sparse matrix that is made here. */
  private static final int SPARSE_ENTRIES = 1 << 28;

  /** No filter gets by with fewer vectors as long as a belief. */
  private static final int VECTORS = 8;

  private SizeLimits() {}

  /** Refuses a dense matrix that is past the limit or cannot fit in this heap. */
  public static void requireDense(int states) {
    String alternative = "use a sparse matrix, low-rank factors or independent chains";
    if (states > DENSE_STATES) {
      throw refusal(
          "a dense matrix of %,d states is past the limit of %,d; %s",
          states, DENSE_STATES, alternative);
    }
    requireHeap(8.0 * states * states, "a dense matrix", states, alternative);
  }

  /**
   * Refuses a sparse matrix that is past the limit or cannot fit, with its transpose, in this heap.
   */
  public static void requireSparse(double entries, int states, String alternative) {
    if (entries > SPARSE_ENTRIES) {
      throw refusal(
          "a sparse matrix of %,.0f entries is past the limit of %,d; %s",
          entries, SPARSE_ENTRIES, alternative);
    }
    requireHeap(32 * entries, "a sparse matrix", states, alternative);
  }

  /** Refuses to go through every entry of a matrix that is past the limit for a dense one. */
  public static void requireVisitable(int states) {
    if (states > DENSE_STATES) {
      throw refusal(
          "this needs every entry of the matrix, and %,d states is past the limit of %,d for that",
          states, DENSE_STATES);
    }
  }

  /** Refuses a chain that is past the limit or whose beliefs cannot fit in this heap. */
  public static void requireStates(double states) {
    String alternative = "use fewer states, or a model for each group of chains read separately";
    if (states > STATES) {
      throw refusal(
          "a chain of %,.0f states is past the limit of %,d; %s", states, STATES, alternative);
    }
    requireHeap(8.0 * VECTORS * states, "a chain", (int) states, alternative);
  }

  /** Refuses work on some states that needs more bytes than this heap can ever hold. */
  public static void requireHeap(double bytes, String what, int states, String alternative) {
    long heap = Runtime.getRuntime().maxMemory();
    if (bytes > heap) {
      throw refusal(
          "%s of %,d states needs at least %,.0f MB and the heap's limit is %,d MB; raise it"
              + " with -Xmx (in JAVA_OPTS for the command line), or %s",
          what, states, bytes / (1 << 20), heap >> 20, alternative);
    }
  }

  @SuppressWarnings("AnnotateFormatMethod") // the annotation would be a dependency of the library
  private static InvalidModelException refusal(String pattern, Object... arguments) {
    return new InvalidModelException(String.format(Locale.ROOT, pattern, arguments));
  }
}
