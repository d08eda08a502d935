/** Learns a model from data, starting at {@link org.wonham.fit.Fitter}, and checks how it fits. */
@org.jspecify.annotations.NullMarked
package org.wonham.fit;
