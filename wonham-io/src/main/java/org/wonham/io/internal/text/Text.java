package org.wonham.io.internal.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.text.Normalizer;
import java.util.List;

/** Turns the bytes of a file into names, and names into parts of messages. */
public final class Text {
  private static final int QUOTED_LENGTH = 40;
  private static final int LISTED = 20;

  private Text() {}

  /** Decodes UTF-8, taking each byte that is not UTF-8 as Windows-1252. */
  public static String decode(byte[] bytes, int from, int to) {
    if (isAscii(bytes, from, to)) {
      return new String(bytes, from, to - from, ISO_8859_1);
    }
    CharsetDecoder decoder = UTF_8.newDecoder();
    ByteBuffer in = ByteBuffer.wrap(bytes, from, to - from);
    CharBuffer out = CharBuffer.allocate(to - from);
    while (decoder.decode(in, out, true).isError()) {
      out.put(new String(new byte[] {in.get()}, Charset.forName("windows-1252")));
    }
    return out.flip().toString();
  }

  /** Whether the range is valid UTF-8. */
  public static boolean isUtf8(byte[] bytes, int from, int to) {
    return isAscii(bytes, from, to)
        || !UTF_8
            .newDecoder()
            .decode(ByteBuffer.wrap(bytes, from, to - from), CharBuffer.allocate(to - from), true)
            .isError();
  }

  /** The name without invisible padding, with plain spaces, and with its accents composed. */
  public static String tidy(String name) {
    for (int i = 0; i < name.length(); i++) {
      if (name.charAt(i) > 127) {
        String spaced = name.replace('\u00a0', ' ').replace("\ufeff", "").replace("\u200b", "");
        return Normalizer.normalize(spaced.strip().trim(), Normalizer.Form.NFC);
      }
    }
    return name.trim();
  }

  /** The text in quotes, cut short and with nothing that a terminal would obey. */
  public static String quote(String text) {
    return quote(text, QUOTED_LENGTH);
  }

  /** As {@link #quote}, for a path, which the user may have to type. */
  public static String quotePath(String path) {
    return quote(path, 5 * QUOTED_LENGTH);
  }

  private static String quote(String text, int length) {
    return "'" + printable(text.length() > length ? text.substring(0, length) + "..." : text) + "'";
  }

  /** The text with nothing that a terminal would obey. */
  public static String printable(String text) {
    char[] chars = text.toCharArray();
    for (int i = 0; i < chars.length; i++) {
      chars[i] = Character.isISOControl(chars[i]) ? ' ' : chars[i];
    }
    return new String(chars);
  }

  /** The first names of a list, quoted, each after its number if {@code numbered}. */
  public static String list(List<String> names, boolean numbered) {
    StringBuilder list = new StringBuilder();
    for (int i = 0; i < Math.min(names.size(), LISTED); i++) {
      list.append(i == 0 ? "" : ", ").append(numbered ? (i + 1) + " " : "");
      list.append(quote(names.get(i)));
    }
    return names.size() > LISTED ? list + " and " + (names.size() - LISTED) + " more" : "" + list;
  }

  /** The number that a text of up to nine digits spells; otherwise -1. */
  public static int wholeNumber(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) < '0' || text.charAt(i) > '9') {
        return -1;
      }
    }
    return text.isEmpty() || text.length() > 9 ? -1 : Integer.parseInt(text);
  }

  /** Orders names as people do: trace2 before trace10. */
  public static int compareNaturally(String first, String second) {
    int order = padded(first).compareToIgnoreCase(padded(second));
    return order != 0 ? order : first.compareTo(second);
  }

  private static String padded(String name) {
    StringBuilder padded = new StringBuilder();
    for (int at = 0, end; at < name.length(); at = Math.max(end, at + 1)) {
      for (end = at; end < name.length() && Character.isDigit(name.charAt(end)); ) {
        end++;
      }
      padded.append("0".repeat(end == at ? 0 : Math.max(0, 20 - (end - at))));
      padded.append(name, at, Math.max(end, at + 1));
    }
    return padded.toString();
  }

  private static boolean isAscii(byte[] bytes, int from, int to) {
    for (int i = from; i < to; i++) {
      if (bytes[i] < 0) {
        return false;
      }
    }
    return true;
  }
}
