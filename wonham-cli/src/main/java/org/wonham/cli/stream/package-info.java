/**
 * Rows on their way from a reader, through filters on several cores, to a table and a checkpoint.
 */
@org.jspecify.annotations.NullMarked
package org.wonham.cli.stream;
