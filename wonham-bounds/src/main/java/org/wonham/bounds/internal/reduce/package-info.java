/**
 * The optimisations behind bounding matrices. Each builds a lower bound; an upper bound is the
 * lower bound of the chain with its states reversed.
 */
@org.jspecify.annotations.NullMarked
package org.wonham.bounds.internal.reduce;
