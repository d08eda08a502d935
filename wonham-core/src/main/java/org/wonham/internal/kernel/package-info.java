/** Linear algebra: the hot loops as scalar twins, and the choice of their vector forms. */
@org.jspecify.annotations.NullMarked
package org.wonham.internal.kernel;
