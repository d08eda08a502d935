/** Draws a chain's path, for a sensor to read. */
@org.jspecify.annotations.NullMarked
package org.wonham.internal.simulation;
