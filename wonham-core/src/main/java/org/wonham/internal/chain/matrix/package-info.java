/** The ways in which a matrix is stored. */
@NullMarked
package org.wonham.internal.chain.matrix;

import org.jspecify.annotations.NullMarked;
