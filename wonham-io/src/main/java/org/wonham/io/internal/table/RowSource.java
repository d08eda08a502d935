package org.wonham.io.internal.table;

import java.io.Closeable;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** The rows of one input, without the blank ones. */
public interface RowSource extends Closeable {
  /**
   * The next row, valid until the next call. Null means the end or, if {@code wait} is false, that
   * a live input has no whole row yet.
   */
  @Nullable Row next(boolean wait) throws IOException;

  /**
   * Marks the columns whose cells never hold a line end, so that a quote left open there is bad.
   */
  default void keepToOneLine(boolean[] columns) {}

  /** May pass over rows that plainly carry a rise on, if it leaves the last of them to be read. */
  default void skim(Rise rise) {}
}
