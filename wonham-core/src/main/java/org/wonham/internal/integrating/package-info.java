/**
 * The sensor of dZ = mean(X) dt + sigma dV, and its filters. The exact one needs G(i, j), the joint
 * density of an interval's reading and end state j from start state i. The package {@code
 * occupation} sums G where the noise is the same in every state or there are two levels, {@code
 * density} inverts its transform elsewhere, and {@code table} interpolates it. All are pure
 * functions of the model and the data, so caches change only the time taken.
 */
@org.jspecify.annotations.NullMarked
package org.wonham.internal.integrating;
