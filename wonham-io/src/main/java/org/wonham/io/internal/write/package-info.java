/** The encodings of result tables. */
@org.jspecify.annotations.NullMarked
package org.wonham.io.internal.write;
