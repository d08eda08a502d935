/** What the algorithms hand back. */
@NullMarked
package org.wonham.internal.engine.result;

import org.jspecify.annotations.NullMarked;
