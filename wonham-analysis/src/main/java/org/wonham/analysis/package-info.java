/** From a recording to a model and a report: start at {@link org.wonham.analysis.Analysis}. */
@NullMarked
package org.wonham.analysis;

import org.jspecify.annotations.NullMarked;
