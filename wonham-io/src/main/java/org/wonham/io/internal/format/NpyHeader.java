package org.wonham.io.internal.format;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import org.wonham.io.InvalidFileException;
import org.wonham.io.internal.table.InputName;
import org.wonham.io.internal.table.Limits;
import org.wonham.io.internal.text.Text;

/** The header of a .npy file: a Python literal that gives the type, order and shape of an array. */
final class NpyHeader {
  /** The fields of a structured array; one with no name for a plain array. */
  final List<String> names = new ArrayList<>();

  final List<NpyType> types = new ArrayList<>();
  final List<Long> shape = new ArrayList<>();
  final boolean columnMajor;

  private final InputName source;
  private final String text;
  private int at;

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
    for (Object extent : list(entry(entries, "shape"))) {
      if (!(extent instanceof String digits) || !digits.matches("[0-9]{1,18}L?")) {
        throw damaged();
      }
      shape.add(Long.parseLong(digits.replace("L", "")));
    }
    readFields(entry(entries, "descr"));
  }

  private void readFields(Object description) {
    if (description instanceof String type) {
      names.add("");
      types.add(NpyType.of(type, source));
      return;
    }
    for (Object field : list(description)) {
      List<?> parts = list(field);
      if (parts.size() != 2
          || !(parts.get(0) instanceof String name)
          || !(parts.get(1) instanceof String type)) {
        throw source.error("has a field that is itself an array; save one number to a field");
      }
      names.add(Text.tidy(name));
      types.add(NpyType.of(type, source));
    }
    if (types.isEmpty()) {
      throw damaged();
    }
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
