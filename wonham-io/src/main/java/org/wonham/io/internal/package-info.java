/** Small files that a model file is made of: its text, and the lists and matrices it points to. */
@org.jspecify.annotations.NullMarked
package org.wonham.io.internal;
