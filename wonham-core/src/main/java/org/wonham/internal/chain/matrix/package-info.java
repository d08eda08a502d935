/** The ways in which a matrix is stored. */
@org.jspecify.annotations.NullMarked
package org.wonham.internal.chain.matrix;
