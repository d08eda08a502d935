/** NumPy's .npy and .npz files. */
@org.jspecify.annotations.NullMarked
package org.wonham.io.internal.format.numpy;
