/** The passes over a recording: forward, backward, best path and sampled paths. */
@NullMarked
package org.wonham.internal.engine.pass;

import org.jspecify.annotations.NullMarked;
