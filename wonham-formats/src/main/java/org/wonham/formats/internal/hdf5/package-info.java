/** HDF5, and the formats that are built on it. */
@org.jspecify.annotations.NullMarked
package org.wonham.formats.internal.hdf5;
