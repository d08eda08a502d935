/** File formats other than delimited text, each read as a table. */
@org.jspecify.annotations.NullMarked
package org.wonham.io.internal.format;
