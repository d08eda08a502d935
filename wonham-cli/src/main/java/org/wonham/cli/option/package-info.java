/** The groups of options that several commands share. */
@org.jspecify.annotations.NullMarked
package org.wonham.cli.option;
