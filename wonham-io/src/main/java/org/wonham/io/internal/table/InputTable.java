package org.wonham.io.internal.table;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** An open input, placed at its first row of data. */
public final class InputTable implements Contents {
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

  /** Null in a layout that has none. */
  public @Nullable Comments comments;

  /** The names of the arrays and groups that the table was made of, each with its columns. */
  public Map<String, List<Integer>> arrays = Map.of();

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
    return comments != null && comments.include(row);
  }

  /**
   * As {@link #isComment}, with a note if the row could be data. The first column is {@code
   * numeric} if it holds times, or readings that are numbers.
   */
  public boolean leavesOut(Row row, boolean numeric) {
    if (comments == null || !comments.include(row)) {
      return false;
    }
    comments.noteIfLikeData(row, numeric, source);
    return true;
  }

  @Override
  public void close() throws IOException {
    rows.close();
  }
}
