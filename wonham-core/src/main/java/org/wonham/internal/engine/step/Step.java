package org.wonham.internal.engine.step;

import java.util.List;
import org.wonham.ImpossibleReadingException;
import org.wonham.InvalidReadingException;
import org.wonham.internal.transition.Transition;

/**
 * What a row does to a belief: it multiplies it by a matrix K and then by a diagonal of
 * likelihoods. Every algorithm is written against this. A step is a workspace for one thread, and
 * what it gives for a row never depends on which blocks it has seen or how they were cut.
 *
 * <p>A point sensor's K is the chain's transition. A sensor whose reading depends on both ends of
 * the interval puts everything in K and has no diagonal.
 */
public interface Step {
  /**
   * Makes a block current; row numbers in the other methods are within it. The smoother loads each
   * block again on its way back, so work should wait until it is needed.
   */
  void load(Block block);

  /**
   * Takes rows in scaled arithmetic for as long as that is exact. For each row r it reads the
   * belief in slot r of the trellis and writes the prediction (that belief times K), the new belief
   * in slot r + 1, the evidence and the log scale.
   *
   * <p>It stops before a row with a prediction below {@link Trellis#LEAST_PREDICTION} or evidence
   * below {@link Trellis#LEAST_EVIDENCE}, or either NaN. The caller takes that row in logarithms.
   *
   * @return the first row not taken, which is the block's count if there is none
   * @throws org.wonham.InvalidReadingException if the sensor cannot take a row
   */
  int forward(int from, Trellis trellis);

  /**
   * Returns the row's K, valid until the next call. Its plain products may leave out a positive
   * factor, the same that {@link #forward} leaves out; its logarithmic forms leave out nothing.
   */
  Transition matrix(int row);

  /** Writes the logarithm of the row's diagonal: zeros if there is none. */
  void logLikelihoods(int row, double[] out);

  /**
   * Takes the smoother's recursion over the whole block, if this step has a quicker way than one
   * {@link #matrix} at a time.
   *
   * @return whether it has filled the posterior from the law in its slot {@code count}
   */
  default boolean backward(int count, Trellis trellis, Posterior posterior) {
    return false;
  }

  /** Returns what a user should know about the rows taken so far. */
  default List<String> warnings() {
    return List.of();
  }

  /**
   * Says why no path leads into a row.
   *
   * @param before for each state, −∞ if the rows before rule it out
   */
  default InvalidReadingException refusal(Block block, int row, double[] before) {
    return new ImpossibleReadingException(block.firstRow + row);
  }
}
