/** Smoothing and decoding a fixed number of rows behind a live sequence. */
@org.jspecify.annotations.NullMarked
package org.wonham.internal.engine.lag;
