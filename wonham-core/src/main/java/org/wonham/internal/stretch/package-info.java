/**
 * Long recordings of chains with too few states to fill a vector. The recording is cut into 32
 * stretches that run side by side, one in each vector lane. Short recordings run the same way, 32
 * at a time, each a stretch.
 *
 * <p>A stretch needs the belief at its start before the stretch before it has been run. A filter
 * forgets, so the rows just before the start are filtered from every possible state; once all agree
 * to rounding error, so must the true belief, which is a mixture of them. If they do not agree in
 * time, the ordinary row-by-row algorithms take over. Nothing is assumed that is not checked.
 */
@org.jspecify.annotations.NullMarked
package org.wonham.internal.stretch;
