/** What {@code analyze} shows: one HTML page that needs nothing else, and a terminal summary. */
@NullMarked
package org.wonham.analysis.internal.report;

import org.jspecify.annotations.NullMarked;
