/** A chain on its own, with one matrix or as a product, and the checks of its numbers. */
@NullMarked
package org.wonham.internal.chain;

import org.jspecify.annotations.NullMarked;
