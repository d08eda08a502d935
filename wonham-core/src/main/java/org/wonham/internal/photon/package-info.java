/**
 * Sensors of a Markov-modulated Poisson process. With Λ the states' rates of events, the
 * coefficient of z^k in exp((Q − Λ + zΛ)t) is the joint law of k events and of the state after a
 * time t. It is built from sums and products of non-negative wide numbers alone, so each entry has
 * a small relative error, however small it is.
 */
@NullMarked
package org.wonham.internal.photon;

import org.jspecify.annotations.NullMarked;
