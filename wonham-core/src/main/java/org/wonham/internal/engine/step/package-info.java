/**
 * What a row does to a belief: the step that a sensor supplies, and the blocks that it works on.
 */
@org.jspecify.annotations.NullMarked
package org.wonham.internal.engine.step;
