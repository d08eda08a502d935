/**
 * The exact density of an interval's reading. {@link UnitInterval} states the problem without
 * units. {@link Contour} inverts the {@link FeynmanKac} transform and estimates its own error.
 * {@link DoublingGrid} is slower but never subtracts, and takes over where that error is too large.
 * {@link Routes} chooses between them, and {@link Density} puts the entries together.
 */
@org.jspecify.annotations.NullMarked
package org.wonham.internal.integrating.density;
