/** The recursions behind bounded filters. */
@org.jspecify.annotations.NullMarked
package org.wonham.bounds.internal.filter;
