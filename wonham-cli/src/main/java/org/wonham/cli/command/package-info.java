/** The subcommands, each of which parses, calls the library and prints. */
@org.jspecify.annotations.NullMarked
package org.wonham.cli.command;
