/**
 * The exact kernel by uniformisation, for noise that is the same in every state, or for two levels.
 * The chain's average level over an interval has, given the number of events, a density that is a
 * polynomial between neighbouring levels, whatever the interval's length (Sericola's recursion, for
 * the density). A row weighs those polynomials by its likelihood. No term is negative, so every sum
 * is relatively accurate.
 */
@org.jspecify.annotations.NullMarked
package org.wonham.internal.integrating.occupation;
