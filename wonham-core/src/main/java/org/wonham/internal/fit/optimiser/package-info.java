/** Climbs a likelihood by EM and L-BFGS. It sees coordinates, and knows nothing of models. */
@org.jspecify.annotations.NullMarked
package org.wonham.internal.fit.optimiser;
