/** What a chain's matrix implies: its classes, stationary law, reversibility and mixing. */
@org.jspecify.annotations.NullMarked
package org.wonham.internal.chain.structure;
