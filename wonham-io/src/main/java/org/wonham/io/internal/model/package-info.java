/** Reads and writes model files. */
@org.jspecify.annotations.NullMarked
package org.wonham.io.internal.model;
