package org.wonham.io.internal.table;

/**
 * A column that a model names.
 *
 * @param isLagged whether only its earlier rows are needed, so that it may be the reading
 */
public record NamedColumn(String name, Content content, boolean isLagged) {
  /** What its cells are read as. */
  public enum Content {
    TEXT,
    EITHER,
    NUMBERS
  }

  /** Returns what serves two uses of one column. */
  public NamedColumn and(NamedColumn other) {
    return new NamedColumn(
        name,
        content.compareTo(other.content) > 0 ? content : other.content,
        isLagged && other.isLagged);
  }

  /** Returns whether its name is one by which terms call the readings in any table. */
  public boolean isAlias() {
    return name.matches("y\\d*");
  }
}
