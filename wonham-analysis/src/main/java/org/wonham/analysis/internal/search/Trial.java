package org.wonham.analysis.internal.search;

import org.wonham.fit.Fit;

/**
 * A model that the search tried.
 *
 * @param fit the model, fitted
 * @param verdict what the search made of it, as a phrase
 */
public record Trial(Fit fit, String verdict) {}
