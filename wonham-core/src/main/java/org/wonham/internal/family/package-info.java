/** The built-in families of sensors, one to a file, and their catalogue. */
@org.jspecify.annotations.NullMarked
package org.wonham.internal.family;
