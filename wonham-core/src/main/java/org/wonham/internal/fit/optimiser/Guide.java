package org.wonham.internal.fit.optimiser;

import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** A rough idea of the likelihood's curvature, which costs about as much as one point. */
public interface Guide {
  /** Returns a positive linear map from a gradient to about Newton's step, or null for no idea. */
  @Nullable UnaryOperator<double[]> near(Point point);
}
