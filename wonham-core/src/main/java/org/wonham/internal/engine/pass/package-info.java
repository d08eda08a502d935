/** The passes over a recording: forward, backward, best path and sampled paths. */
@org.jspecify.annotations.NullMarked
package org.wonham.internal.engine.pass;
