/** Checks of a model against its data. */
@org.jspecify.annotations.NullMarked
package org.wonham.internal.diagnostics;
