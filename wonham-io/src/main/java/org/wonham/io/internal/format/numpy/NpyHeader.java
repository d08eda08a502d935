package org.wonham.io.internal.format.numpy;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.wonham.io.InvalidFileException;
import org.wonham.io.internal.array.RecordLayout;
import org.wonham.io.internal.table.InputName;
import org.wonham.io.internal.table.Limits;
import org.wonham.io.internal.text.Text;

/** The header of a .npy file: a Python literal that gives the type, order and shape of an array. */
final class NpyHeader {
  private static final int MOST_FIELDS = 4 * Limits.COLUMNS;
  private static final int LONGEST_NAME = 1024;

  final RecordLayout layout = new RecordLayout();

  /** The bytes of one item, with any padding. */
  long itemBytes;

  /** The type of an element that is not read, if there is one. */
  @Nullable String unread;

  final List<Long> shape;
  final boolean columnMajor;

  private final InputName source;
  private final String text;
  private int at;
  private int visited;

  NpyHeader(InputStream in, InputName source) throws IOException {
    this.source = source;
    byte[] lead = in.readNBytes(8);
    int sizeBytes = lead.length == 8 && lead[6] == 1 ? 2 : 4;
    ByteBuffer size = ByteBuffer.allocate(4).order(ByteOrder.LITTLE_ENDIAN);
    int length = size.put(in.readNBytes(sizeBytes)).getInt(0);
    if (length <= 0 || length > Limits.LINE_BYTES) {
      throw damaged();
    }
    byte[] bytes = in.readNBytes(length);
    text = Text.decode(bytes, 0, bytes.length);
    List<?> entries = list(literal(0));
    columnMajor = "True".equals(entry(entries, "fortran_order"));
    shape = extents(entry(entries, "shape"));
    addFields("", entry(entries, "descr"));
    if (layout.isEmpty() && unread == null) {
      throw damaged();
    }
  }

  private List<Long> extents(Object literal) {
    List<Long> extents = new ArrayList<>();
    for (Object extent : list(literal)) {
      if (!(extent instanceof String digits) || !digits.matches("[0-9]{1,18}L?")) {
        throw damaged();
      }
      extents.add(Long.parseLong(digits.replace("L", "")));
    }
    return extents;
  }

  /** Adds a type, or a list of fields: each a name, a description, and perhaps a shape. */
  private void addFields(String path, Object description) {
    if (++visited > MOST_FIELDS || itemBytes > Limits.LINE_BYTES) {
      throw tooWide();
    }
    if (description instanceof String spelling) {
      NpyType type = NpyType.of(spelling);
      if (type == null) {
        unread = spelling;
      } else if (type.element() != null && !layout.add(path, type.element(), itemBytes)) {
        throw tooWide();
      }
      itemBytes += type == null ? 0 : type.bytes();
      return;
    }
    for (Object field : list(description)) {
      List<?> parts = list(field);
      if (parts.size() < 2) {
        throw damaged();
      }
      // A name may come after a title.
      Object name =
          parts.get(0) instanceof List<?> both && both.size() == 2 ? both.get(1) : parts.get(0);
      String full = path.isEmpty() ? name.toString() : path + "." + name;
      if (full.length() > LONGEST_NAME) {
        throw damaged();
      }
      double items =
          parts.size() == 2
              ? 1
              : extents(parts.get(2)).stream()
                  .mapToDouble(Long::doubleValue)
                  .reduce(1, (a, b) -> a * b);
      for (int item = 0; item < items; item++) {
        addFields(parts.size() == 2 ? full : RecordLayout.item(full, item), parts.get(1));
      }
      visited++;
    }
  }

  private InvalidFileException tooWide() {
    return source.error(
        "has records of over "
            + Limits.COLUMNS
            + " fields or "
            + (Limits.LINE_BYTES >> 20)
            + " MB, which are the limits; save fewer fields");
  }

  private Object entry(List<?> keysAndValues, String key) {
    for (int i = 0; i + 1 < keysAndValues.size(); i += 2) {
      if (key.equals(keysAndValues.get(i))) {
        return keysAndValues.get(i + 1);
      }
    }
    throw damaged();
  }

  private List<?> list(Object literal) {
    if (literal instanceof List<?> list) {
      return list;
    }
    throw damaged();
  }

  /** A string for any atom; a list for a tuple, a list, or a dictionary's keys and values. */
  private Object literal(int depth) {
    char first = peekPastSeparators();
    if (first == '\'' || first == '"') {
      return quoted(text.charAt(at++));
    }
    if ("{[(".indexOf(first) < 0) {
      int start = at;
      while (at < text.length() && Character.isLetterOrDigit(text.charAt(at))) {
        at++;
      }
      if (at == start) {
        throw damaged();
      }
      return text.substring(start, at);
    }
    List<Object> items = new ArrayList<>();
    for (at++; "}])".indexOf(peekPastSeparators()) < 0; ) {
      if (depth == Limits.NESTING || items.size() == Limits.COLUMNS) {
        throw damaged();
      }
      items.add(literal(depth + 1));
    }
    at++;
    return items;
  }

  private String quoted(char quote) {
    StringBuilder value = new StringBuilder();
    try {
      for (char c = text.charAt(at++); c != quote; c = text.charAt(at++)) {
        int escape = c == '\\' ? "xuU".indexOf(text.charAt(at)) : -1;
        if (escape >= 0) {
          int end = at + 1 + (2 << escape);
          value.appendCodePoint(Integer.parseInt(text, at + 1, end, 16));
          at = end;
        } else {
          value.append(c == '\\' ? text.charAt(at++) : c);
        }
      }
    } catch (IndexOutOfBoundsException | IllegalArgumentException e) {
      throw damaged();
    }
    return value.toString();
  }

  private char peekPastSeparators() {
    while (at < text.length() && " ,:\n".indexOf(text.charAt(at)) >= 0) {
      at++;
    }
    if (at == text.length()) {
      throw damaged();
    }
    return text.charAt(at);
  }

  private InvalidFileException damaged() {
    return source.error("its .npy header is damaged; save it again with numpy.save");
  }
}
