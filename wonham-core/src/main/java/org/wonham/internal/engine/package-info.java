/** Runs the algorithms for a model: over whole recordings, and live, one reading at a time. */
@NullMarked
package org.wonham.internal.engine;

import org.jspecify.annotations.NullMarked;
