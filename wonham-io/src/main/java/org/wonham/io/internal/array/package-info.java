/** Makes tables of the named arrays that a file holds, whatever its format. */
@org.jspecify.annotations.NullMarked
package org.wonham.io.internal.array;
