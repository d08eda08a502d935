/** The ways in which a belief moves from one row to the next. */
@org.jspecify.annotations.NullMarked
package org.wonham.internal.transition;
