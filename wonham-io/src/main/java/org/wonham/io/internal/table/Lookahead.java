package org.wonham.io.internal.table;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.wonham.io.InvalidFileException;

/** Rows that can be looked at before their turn, within a fixed budget of memory. */
public final class Lookahead implements RowSource {
  private static final long BUDGET = 8 << 20;

  private final RowSource rows;
  private final List<Row> held = new ArrayList<>();
  private @Nullable Row lent;
  private int first;
  private long footprint;
  private @Nullable InvalidFileException failure;

  public Lookahead(RowSource rows) {
    this.rows = rows;
  }

  /**
   * The row so many after the next one, or null if it is out of reach. The row that {@link #next}
   * last gave keeps its cells, though they may move. A fault in a later row waits for its turn.
   */
  public @Nullable Row peek(int ahead, boolean wait) throws IOException {
    Row current = lent;
    Row saved = current == null ? null : current.copy();
    try {
      while (first + ahead >= held.size()) {
        Row row = failure != null || footprint > BUDGET ? null : rows.next(wait);
        if (row == null) {
          return null;
        }
        Row copy = row.copy();
        held.add(copy);
        footprint += copy.footprint();
      }
      return held.get(first + ahead);
    } catch (InvalidFileException e) {
      failure = e;
      return null;
    } finally {
      if (current != null && saved != null) {
        current.become(saved);
      }
    }
  }

  /** Throws the fault that stopped the look ahead, if one did. */
  public void requireNoFailure() {
    if (failure != null) {
      throw failure;
    }
  }

  @Override
  public @Nullable Row next(boolean wait) throws IOException {
    if (first == held.size()) {
      requireNoFailure();
      lent = rows.next(wait);
      return lent;
    }
    lent = null;
    Row row = held.get(first++);
    if (first == held.size()) {
      held.clear();
      first = 0;
      footprint = 0;
    }
    return row;
  }

  @Override
  public void keepToOneLine(boolean[] columns) {
    rows.keepToOneLine(columns);
  }

  @Override
  public void skim(Rise rise) {
    if (first == held.size()) {
      rows.skim(rise);
    }
  }

  @Override
  public void close() throws IOException {
    rows.close();
  }
}
