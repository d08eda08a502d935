package org.wonham.io.internal.array;

import java.util.ArrayList;
import java.util.List;
import org.wonham.io.internal.table.Limits;
import org.wonham.io.internal.text.Text;

/** Where the cells of one item of an array lie in its bytes. A plain item is one nameless cell. */
public final class RecordLayout {
  final List<Element> elements = new ArrayList<>();
  final List<Integer> offsets = new ArrayList<>();

  private final List<String> names = new ArrayList<>();

  /** Adds a cell; false if there are too many, or it lies too far in. */
  public boolean add(String name, Element element, long offset) {
    if (names.size() == Limits.COLUMNS || offset > Limits.LINE_BYTES) {
      return false;
    }
    names.add(Text.tidy(name));
    elements.add(element);
    offsets.add((int) offset);
    return true;
  }

  /** The name of an item of a field that is itself an array, from 0: y1, y2, or p_1, p_2. */
  public static String item(String field, long index) {
    boolean endsInDigit = !field.isEmpty() && Character.isDigit(field.charAt(field.length() - 1));
    return field + (endsInDigit ? "_" : "") + (index + 1);
  }

  /** The names of the cells; none for a plain item. */
  public List<String> fields() {
    return names.equals(List.of("")) ? List.of() : List.copyOf(names);
  }

  public boolean isEmpty() {
    return names.isEmpty();
  }
}
