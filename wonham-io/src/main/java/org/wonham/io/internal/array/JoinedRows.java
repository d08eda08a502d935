package org.wonham.io.internal.array;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.wonham.io.internal.table.Row;
import org.wonham.io.internal.table.RowSource;

/** The rows of arrays of one length, side by side. */
final class JoinedRows implements RowSource {
  private final List<RowSource> parts = new ArrayList<>();
  private final Row row = new Row();

  private JoinedRows() {}

  static RowSource of(List<StoredArray> arrays) throws IOException {
    JoinedRows joined = new JoinedRows();
    try {
      for (StoredArray array : arrays) {
        joined.parts.add(array.opener().open(false));
      }
    } catch (IOException | RuntimeException e) {
      joined.close();
      throw e;
    }
    return arrays.size() == 1 ? joined.parts.get(0) : joined;
  }

  @Override
  public @Nullable Row next(boolean wait) throws IOException {
    row.clear();
    for (RowSource part : parts) {
      Row cells = part.next(true);
      if (cells == null) {
        return null;
      }
      for (int column = 0; column < cells.count; column++) {
        row.add(cells, column);
      }
      row.line = cells.line;
    }
    return row;
  }

  @Override
  public void close() throws IOException {
    for (RowSource part : parts) {
      part.close();
    }
  }
}
