/**
 * Stochastic orders, bounding matrices and bounded filters, after Krishnamurthy and Rojas, "Reduced
 * complexity HMM filtering with stochastic dominance bounds" (2014). Start at {@link
 * org.wonham.bounds.BoundedModel}.
 */
@org.jspecify.annotations.NullMarked
package org.wonham.bounds;
