/** Inputs as rows of cells, and the search for the table in them. */
@org.jspecify.annotations.NullMarked
package org.wonham.io.internal.table;
