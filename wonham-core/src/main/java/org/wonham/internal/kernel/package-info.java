/** Linear algebra: the hot loops as scalar twins, and the choice of their vector forms. */
@NullMarked
package org.wonham.internal.kernel;

import org.jspecify.annotations.NullMarked;
