package org.wonham.internal.kernel;

import java.util.Arrays;

/**
 * The entries of a matrix that may be positive, listed by the state that they lead to. Those into
 * state j take the places from {@code starts[j]} up to {@code starts[j + 1]}. A state that has none
 * is left out of the steps that take a pattern.
 *
 * @param sources the state that each comes from, rising within one state's places
 * @param entries where each is kept among the matrix's values
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Pattern(int[] starts, int[] sources, int[] entries) {
  /** The place of an entry that is always zero. */
  public static final int ZERO = -1;

  /** Lists the entries of a matrix, or of its transpose, from their places by rows. */
  public static Pattern of(int states, int[] places, boolean transposed) {
    int[] starts = new int[states + 1];
    int[] sources = new int[states * states];
    int[] entries = new int[sources.length];
    int size = 0;
    for (int to = 0; to < states; to++) {
      for (int from = 0; from < states; from++) {
        sources[size] = from;
        entries[size] = places[transposed ? to * states + from : from * states + to];
        size += entries[size] == ZERO ? 0 : 1;
      }
      starts[to + 1] = size;
    }
    return new Pattern(starts, Arrays.copyOf(sources, size), Arrays.copyOf(entries, size));
  }

  public int states() {
    return starts.length - 1;
  }

  /** Returns whether any entry leads to a state. */
  public boolean has(int state) {
    return starts[state] < starts[state + 1];
  }

  public int size() {
    return sources.length;
  }
}
