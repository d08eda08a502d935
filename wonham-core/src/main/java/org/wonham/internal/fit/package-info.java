/** Maximum likelihood: the search over starts, and the last climb. */
@org.jspecify.annotations.NullMarked
package org.wonham.internal.fit;
