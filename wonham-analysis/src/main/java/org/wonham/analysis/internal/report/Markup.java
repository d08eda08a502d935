package org.wonham.analysis.internal.report;

import java.util.ArrayDeque;
import java.util.Deque;

/**
 * Builds HTML and inline SVG. All text and every attribute is escaped, so that names from a user's
 * files cannot become markup. Attributes are given as name, value, name, value; a {@code Double}
 * among them is a coordinate, and is rounded.
 */
final class Markup {
  private final StringBuilder out = new StringBuilder();
  private final Deque<String> open = new ArrayDeque<>();

  Markup open(String tag, Object... attributes) {
    start(tag, attributes).append('>');
    open.push(tag);
    return this;
  }

  Markup close() {
    out.append("</").append(open.pop()).append('>');
    return this;
  }

  /** An element that holds only text. */
  Markup element(String tag, String text, Object... attributes) {
    return open(tag, attributes).text(text).close();
  }

  /** An SVG shape, or an HTML element that has no end tag. */
  Markup empty(String tag, Object... attributes) {
    start(tag, attributes).append("/>");
    return this;
  }

  Markup text(String text) {
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      switch (c) {
        case '&' -> out.append("&amp;");
        case '<' -> out.append("&lt;");
        case '>' -> out.append("&gt;");
        case '"' -> out.append("&quot;");
        default -> out.append(c < ' ' && c != '\n' ? ' ' : c);
      }
    }
    return this;
  }

  /** A script or a style, which browsers read unescaped. */
  Markup code(String tag, String code, Object... attributes) {
    open(tag, attributes);
    out.append(code);
    return close();
  }

  static String coordinate(double value) {
    return Double.toString(Math.round(value * 10) / 10.0);
  }

  private StringBuilder start(String tag, Object... attributes) {
    out.append('<').append(tag);
    for (int i = 0; i < attributes.length; i += 2) {
      out.append(' ').append(attributes[i]).append("=\"");
      text(attributes[i + 1] instanceof Double x ? coordinate(x) : attributes[i + 1].toString());
      out.append('"');
    }
    return out;
  }

  @Override
  public String toString() {
    return out.toString();
  }
}
