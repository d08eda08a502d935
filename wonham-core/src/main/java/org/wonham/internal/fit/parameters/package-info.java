/** The map from free coordinates to a model. */
@org.jspecify.annotations.NullMarked
package org.wonham.internal.fit.parameters;
