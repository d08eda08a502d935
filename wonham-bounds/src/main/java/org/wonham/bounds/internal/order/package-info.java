/** Order relations decided in exact arithmetic. */
@org.jspecify.annotations.NullMarked
package org.wonham.bounds.internal.order;
