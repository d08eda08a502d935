/** The {@code wonham} command: one class a subcommand. Nothing here is library API. */
@org.jspecify.annotations.NullMarked
package org.wonham.cli;
