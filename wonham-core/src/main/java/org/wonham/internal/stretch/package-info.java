/**
 * Many parts of the data at once, one in each vector lane, so that a step is a product of two
 * matrices. A long recording is cut into stretches; short recordings are a stretch each.
 *
 * <p>A stretch needs the message at its start before the stretch before it has been run. {@code
 * Seams} starts it from a guess and then mends its first rows, or has a {@code Transfer} run it
 * from every state. If neither serves, the row-by-row algorithms take over. Nothing is assumed that
 * is not checked.
 */
@org.jspecify.annotations.NullMarked
package org.wonham.internal.stretch;
