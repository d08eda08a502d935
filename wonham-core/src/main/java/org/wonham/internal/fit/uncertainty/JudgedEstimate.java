package org.wonham.internal.fit.uncertainty;

import java.util.List;
import org.wonham.internal.fit.parameters.Section;

/**
 * One estimated number and how well it is known.
 *
 * @param ratio what the exponential of an effect is called; otherwise empty
 * @param error the standard error, which like the ends of the 95% interval is NaN unless the
 *     verdict is {@link Verdict#DETERMINED}
 */
public record JudgedEstimate(
    Section section,
    List<Integer> index,
    String name,
    String label,
    String ratio,
    double value,
    double error,
    double lower,
    double upper,
    Verdict verdict) {

  /** What the data make of a number. */
  public enum Verdict {
    DETERMINED,
    AT_ZERO,
    AT_ONE,
    AT_NOISE_FLOOR,
    /** A covariance at that floor because one column follows from others. */
    COLLINEAR,
    AT_LIMIT,
    UNDETERMINED,
    /** An effect whose best value is infinite. */
    UNBOUNDED,
    NOT_COMPUTED
  }
}
