/** Drift and hum: estimated from a whole recording, with a fit, or row by row. */
@org.jspecify.annotations.NullMarked
package org.wonham.internal.baseline;
