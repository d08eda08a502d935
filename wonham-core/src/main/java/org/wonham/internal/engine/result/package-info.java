/** What the algorithms hand back. */
@org.jspecify.annotations.NullMarked
package org.wonham.internal.engine.result;
