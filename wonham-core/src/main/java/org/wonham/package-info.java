/** A model, which is a chain and a sensor, and the recordings that it explains. */
@org.jspecify.annotations.NullMarked
package org.wonham;
