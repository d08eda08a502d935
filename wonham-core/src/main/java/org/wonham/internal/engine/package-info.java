/** Runs the algorithms for a model: over whole recordings, and live, one reading at a time. */
@org.jspecify.annotations.NullMarked
package org.wonham.internal.engine;
