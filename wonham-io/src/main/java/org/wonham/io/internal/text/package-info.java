/** Numbers, dates and names, to and from bytes. */
@org.jspecify.annotations.NullMarked
package org.wonham.io.internal.text;
