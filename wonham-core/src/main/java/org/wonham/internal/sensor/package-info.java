/** What a sensor of any family is, and what it becomes when bound to a chain. */
@org.jspecify.annotations.NullMarked
package org.wonham.internal.sensor;
