/** Gaussian noise that is correlated from row to row. */
@org.jspecify.annotations.NullMarked
package org.wonham.internal.correlated;
