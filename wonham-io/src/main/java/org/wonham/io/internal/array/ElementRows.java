package org.wonham.io.internal.array;

import org.jspecify.annotations.Nullable;
import org.wonham.io.internal.table.Row;
import org.wonham.io.internal.table.RowSource;

/** The rows of an array whose elements can be had in any order. */
public final class ElementRows implements RowSource {
  private final long rows;
  private final long columns;
  private final StoredArray.Elements elements;
  private final Row row = new Row();
  private long done;

  public ElementRows(long rows, long columns, StoredArray.Elements elements) {
    this.rows = rows;
    this.columns = columns;
    this.elements = elements;
  }

  @Override
  public @Nullable Row next(boolean wait) {
    if (done == rows) {
      return null;
    }
    row.clear();
    for (long column = 0; column < columns; column++) {
      elements.add(done, column, row);
    }
    row.line = ++done;
    return row;
  }

  @Override
  public void close() {}
}
