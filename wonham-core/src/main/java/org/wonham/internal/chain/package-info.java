/** A chain on its own, with one matrix or as a product, and the checks of its numbers. */
@org.jspecify.annotations.NullMarked
package org.wonham.internal.chain;
