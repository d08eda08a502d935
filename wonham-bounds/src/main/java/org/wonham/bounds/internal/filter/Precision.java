package org.wonham.bounds.internal.filter;

/** The scales at which the bounded filters allow for floating point. */
final class Precision {
  /** Twice the relative error of one operation. */
  static final double ULP = 0x1p-52;

  /**
   * Smaller entries of a factor are dropped, and no error bound is smaller. That leaves room below
   * for {@link #TINY}, and keeps products of the two out of slow subnormal arithmetic.
   */
  static final double SMALL = 1e-100;

  /** Taken off a lower weight and added to an upper one, to cover whatever underflowed. */
  static final double TINY = 1e-150;

  /** Covers exp of a rounded difference of up to 745, and the few operations around it. */
  static final double SCALING = 1024 * ULP;

  /** A prediction that is surely above this owes nothing to rows of P that underflowed. */
  static final double SUBSTANTIAL = 1e-200;

  /** No double but zero has a logarithm larger than this in magnitude. */
  static final double LOG_RANGE = 750;

  private Precision() {}
}
