package org.wonham.bounds.internal.reduce;

import java.math.BigDecimal;
import java.util.Set;

/**
 * The linear inequalities that put a matrix L, flattened row by row, below the true matrix P. Each
 * says that one sum of non-negative terms is at most another, so a violation is measured as their
 * ratio, and counts as much among probabilities of 1e-100 as among large ones.
 */
interface Dominance {
  /**
   * Returns weight/2 times the sum of the squared log ratios of the violated inequalities, and adds
   * its gradient in L to {@code gradient}.
   */
  double penalty(double[] l, double weight, double[] gradient);

  /**
   * Returns a share of each column, falling from 1, such that L meets every inequality with a
   * relative margin once the rest of its mass is moved to the first state that P enters.
   */
  double[] tilt(double[] l, double margin);

  /** The last column in which row i of a bound can be positive. */
  int reach(int i);

  /** Adds to a working set some of the inequalities that L violates by more than the tolerance. */
  void addViolated(double[] l, double tolerance, Set<Inequality> working);

  /** Checks the order that the inequalities stand for, with no rounding. */
  boolean proves(BigDecimal[][] bound);
}
