/** What a chain's matrix implies: its classes, stationary law, reversibility and mixing. */
@NullMarked
package org.wonham.internal.chain.structure;

import org.jspecify.annotations.NullMarked;
