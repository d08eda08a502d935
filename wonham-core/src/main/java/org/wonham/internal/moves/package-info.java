/**
 * Moves that differ from row to row: effects on the chain, exact times, and histories of states.
 */
@org.jspecify.annotations.NullMarked
package org.wonham.internal.moves;
