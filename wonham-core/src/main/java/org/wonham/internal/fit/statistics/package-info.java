/** A pass over the data, which gives the likelihood and its gradient. */
@org.jspecify.annotations.NullMarked
package org.wonham.internal.fit.statistics;
