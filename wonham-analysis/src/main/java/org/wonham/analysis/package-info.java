/** From a recording to a model and a report: start at {@link org.wonham.analysis.Analysis}. */
@org.jspecify.annotations.NullMarked
package org.wonham.analysis;
