/** MATLAB files of version 5, which versions 6 and 7 also write. */
@org.jspecify.annotations.NullMarked
package org.wonham.formats.internal.matlab;
