package org.wonham.analysis.internal.search;

import java.util.Set;
import org.wonham.sensor.Family;

/**
 * The sensors that the search tries of its own accord. Any other family is fitted when it is asked
 * for, with its number of states chosen by BIC.
 */
final class Candidates {
  /** The plain noise, white or correlated, in which levels are looked for. */
  static final Family NORMAL = Family.named("gaussian");

  static final Family HEAVY_TAILED = Family.named("student-t");

  /** Tried on whole numbers that scatter as it would. */
  static final Family COUNTS = Family.named("poisson");

  /** The families of a mean and a spread, whose states must be levels that the signal holds. */
  static final Set<Family> LEVELS_IN_NOISE = Set.of(NORMAL, HEAVY_TAILED, Family.named("laplace"));

  private Candidates() {}
}
