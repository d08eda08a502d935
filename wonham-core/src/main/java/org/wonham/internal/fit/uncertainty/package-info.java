/** Standard errors, intervals and a fit's notes. */
@org.jspecify.annotations.NullMarked
package org.wonham.internal.fit.uncertainty;
