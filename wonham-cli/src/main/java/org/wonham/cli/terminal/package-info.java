/** What a person sees besides results: notes, progress and errors. */
@org.jspecify.annotations.NullMarked
package org.wonham.cli.terminal;
