/** Levels behind an amplifier's filter, in autoregressive noise. */
@org.jspecify.annotations.NullMarked
package org.wonham.internal.response;
