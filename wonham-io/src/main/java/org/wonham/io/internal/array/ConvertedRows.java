package org.wonham.io.internal.array;

import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.wonham.io.internal.table.Row;
import org.wonham.io.internal.table.RowSource;

/** Rows of stored numbers, in their unit. */
final class ConvertedRows implements RowSource {
  private final RowSource stored;
  private final StoredArray.Conversion conversion;
  private final boolean transposed;
  private final Row row = new Row();

  ConvertedRows(RowSource stored, StoredArray.Conversion conversion, boolean transposed) {
    this.stored = stored;
    this.conversion = conversion;
    this.transposed = transposed;
  }

  @Override
  public @Nullable Row next(boolean wait) throws IOException {
    Row raw = stored.next(wait);
    if (raw == null) {
      return null;
    }
    row.clear();
    row.line = raw.line;
    for (int column = 0; column < raw.count; column++) {
      double value = raw.number(column);
      double converted = conversion.apply(value, transposed ? (int) raw.line - 1 : column);
      if (Double.isNaN(value) || converted == value) {
        row.add(raw, column);
      } else {
        row.addBinary(converted, false);
      }
    }
    return row;
  }

  @Override
  public void close() throws IOException {
    stored.close();
  }
}
