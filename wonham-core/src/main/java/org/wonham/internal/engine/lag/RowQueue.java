package org.wonham.internal.engine.lag;

import java.util.ArrayList;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Something for each of the latest rows of a sequence. It grows as far as it is filled. */
final class RowQueue<T> {
  private final ArrayList<@Nullable T> items = new ArrayList<>();

  /** The row of item 0. */
  private long origin;

  private long first;
  private @Nullable T dropped;

  /** Returns the row after the last. */
  long end() {
    return origin + items.size();
  }

  void add(T item) {
    items.add(item);
  }

  T get(long row) {
    return Objects.requireNonNull(items.get((int) (row - origin)));
  }

  void set(long row, T item) {
    items.set((int) (row - origin), item);
  }

  /** Returns an item that was dropped, to be used again, or else a new one. */
  T spare(Supplier<T> maker) {
    T item = dropped == null ? maker.get() : dropped;
    dropped = null;
    return item;
  }

  void dropBefore(long row) {
    for (; first < row; first++) {
      dropped = items.set((int) (first - origin), null);
    }
    if (2 * (first - origin) > items.size() + 16) {
      items.subList(0, (int) (first - origin)).clear();
      origin = first;
    }
  }
}
