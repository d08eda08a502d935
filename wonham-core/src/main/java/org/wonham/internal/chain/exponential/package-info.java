/** Exponentials of rates, and powers of probabilities. */
@org.jspecify.annotations.NullMarked
package org.wonham.internal.chain.exponential;
