/** From a table to sequences: which column is which, and what its cells mean. */
@org.jspecify.annotations.NullMarked
package org.wonham.io.internal.read;
