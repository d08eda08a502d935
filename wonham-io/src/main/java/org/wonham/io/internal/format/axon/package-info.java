/** Axon's binary and text files. */
@org.jspecify.annotations.NullMarked
package org.wonham.io.internal.format.axon;
