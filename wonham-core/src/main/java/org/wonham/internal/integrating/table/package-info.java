/**
 * {@link KernelTable} interpolates the log density, so that a row costs one short polynomial an
 * entry. {@link ExactKernel} holds a model's tables, and a {@link KernelReader} looks rows up.
 */
@org.jspecify.annotations.NullMarked
package org.wonham.internal.integrating.table;
