/**
 * The sensor of dZ = mean(X) dt + sigma dV, and its filters. The exact one needs G(i, j), the joint
 * density of an interval's reading and end state j from start state i. The package {@code density}
 * works G out, and {@code table} interpolates it. Both are pure functions of the model and the
 * data, so caches change only the time taken.
 */
@org.jspecify.annotations.NullMarked
package org.wonham.internal.integrating;
