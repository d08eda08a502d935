/**
 * Chooses a model for a recording. On real noise an information criterion alone keeps adding
 * states, for the edges that an amplifier rounds, for drift, and for each tail of the noise; so
 * here a state must also be a level that the signal visibly holds.
 */
@org.jspecify.annotations.NullMarked
package org.wonham.analysis.internal.search;
