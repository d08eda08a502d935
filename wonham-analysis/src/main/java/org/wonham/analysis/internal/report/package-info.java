/** What {@code analyze} shows: one HTML page that needs nothing else, and a terminal summary. */
@org.jspecify.annotations.NullMarked
package org.wonham.analysis.internal.report;
