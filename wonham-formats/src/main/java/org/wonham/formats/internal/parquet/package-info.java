/** Parquet, in and out. */
@org.jspecify.annotations.NullMarked
package org.wonham.formats.internal.parquet;
