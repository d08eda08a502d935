/** Models to start from, when the user gives none. */
@org.jspecify.annotations.NullMarked
package org.wonham.internal.fit.starts;
