package org.wonham.io.internal.table;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** An open input, placed at its first row of data. */
public final class InputTable {
  /** How the cells of a row are told apart, which decides what can go wrong with them. */
  public enum Layout {
    /** Text with a delimiter. */
    DELIMITED,
    /** A sheet, whose rows stop at their last cell and whose text may spell numbers. */
    SHEET,
    /** Cells that the format itself names and types. */
    TYPED,
    /** The sweep, the time and the chosen channels of an acquisition, in that order. */
    SWEEPS
  }

  public final InputName source;
  public final Lookahead rows;
  public final Layout layout;

  /** A name for each column: empty where it has none. */
  public final List<String> names;

  public char delimiter;

  /** The row that gave the names, if one did. */
  public @Nullable Row header;

  /** Whether the first column holds labels, which may start like a comment. */
  public boolean labelled;

  /** Whether a table of sweeps has more than one. */
  public boolean manySweeps;

  public InputTable(InputName source, Lookahead rows, Layout layout, List<String> names) {
    this.source = source;
    this.rows = rows;
    this.layout = layout;
    this.names = names;
  }

  /** Whether any column has a name. */
  public boolean isNamed() {
    return !String.join("", names).isEmpty();
  }

  /** Whether the row is a comment, in a layout that has them. */
  public boolean isComment(Row row) {
    return (layout == Layout.DELIMITED || layout == Layout.SHEET)
        && CellKinds.isComment(row, labelled, names.size());
  }
}
