/** Exponentials of rates, and powers of probabilities. */
@NullMarked
package org.wonham.internal.chain.exponential;

import org.jspecify.annotations.NullMarked;
