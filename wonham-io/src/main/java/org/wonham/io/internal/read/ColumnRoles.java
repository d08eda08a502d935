package org.wonham.io.internal.read;

import java.util.ArrayList;
import java.util.List;
import org.wonham.io.internal.text.Text;

/** The role of each column that is read, counting from 0; -1 where a role has none. */
final class ColumnRoles {
  final List<String> names;
  int id = -1;
  int time = -1;

  /** The time of day, where {@link #time} holds only the date. */
  int clock = -1;

  int sigma = -1;
  final List<Integer> values = new ArrayList<>();

  /** Whether the two values are a donor's and an acceptor's intensities, which make one reading. */
  boolean fret;

  /** The columns that the model names. They are read as they are, whatever other role they have. */
  final List<Integer> named = new ArrayList<>();

  /** The columns of readings whose first rows hold only words. */
  final List<Integer> wordy = new ArrayList<>();

  /** Where cells start that no column accounts for, so that a number there is a fault. */
  int end;

  /** Whether these are a matrix's columns, to which no option applies. */
  boolean matrix;

  ColumnRoles(List<String> names) {
    this.names = names;
    this.end = names.size();
  }

  boolean isUsed(int column) {
    return column == id
        || column == time
        || column == clock
        || column == sigma
        || values.contains(column)
        || named.contains(column);
  }

  /** The cells that a row needs. */
  int needed() {
    int last = Math.max(Math.max(id, sigma), Math.max(time, clock));
    for (int value : values) {
      last = Math.max(last, value);
    }
    for (int column : named) {
      last = Math.max(last, column);
    }
    return last + 1;
  }

  /** The columns that may hold numbers. */
  List<Integer> numeric() {
    List<Integer> numeric = new ArrayList<>(values);
    if (time >= 0) {
      numeric.add(time);
    }
    if (sigma >= 0) {
      numeric.add(sigma);
    }
    return numeric;
  }

  /** The column's name, or its number if it has none. */
  String name(int column) {
    return names.get(column).isEmpty() ? "column " + (column + 1) : names.get(column);
  }

  /** The {@link #name} of each column of readings. */
  List<String> valueNames() {
    List<String> all = new ArrayList<>();
    for (int column : values) {
      all.add(name(column));
    }
    return List.copyOf(all);
  }

  /** The column, for a message. */
  String describe(int column) {
    return "column " + (names.get(column).isEmpty() ? column + 1 : Text.quote(names.get(column)));
  }
}
