package org.wonham.io.internal.text;

/** A place in the bytes of a cell. Each method moves past what it finds. */
final class CellCursor {
  byte[] bytes = {};
  int at;
  int end;

  /** How many digits {@link #digits} last took. */
  int length;

  void start(byte[] cell, int from, int to) {
    bytes = cell;
    at = from;
    end = to;
  }

  boolean isDone() {
    return at == end;
  }

  int peek() {
    return at < end ? bytes[at] : -1;
  }

  /** How many digits come next, which stay unread. */
  int digitsAhead() {
    int i = at;
    while (i < end && bytes[i] >= '0' && bytes[i] <= '9') {
      i++;
    }
    return i - at;
  }

  /** The number that up to so many digits spell; -1 if there is none. */
  int digits(int most) {
    int value = 0;
    for (length = 0; length < most && peek() >= '0' && peek() <= '9'; length++) {
      value = 10 * value + (bytes[at++] - '0');
    }
    return length == 0 ? -1 : value;
  }

  /** A decimal mark and its digits: 0 if there is no mark, and NaN if there is nothing else. */
  double fraction() {
    if (peek() != '.' && peek() != ',') {
      return 0;
    }
    int mark = at++;
    at += digitsAhead();
    return DecimalParser.parse(bytes, mark, at, bytes[mark]);
  }

  /** A name, or three or more of its first letters, as its number from 1; else 0. */
  int word(String[] names) {
    int letters = 0;
    while (at + letters < end && isLetter(bytes[at + letters])) {
      letters++;
    }
    for (int i = 0; letters >= 3 && i < names.length; i++) {
      if (letters <= names[i].length() && take(names[i], letters)) {
        return i + 1;
      }
    }
    return 0;
  }

  private static boolean isLetter(byte b) {
    return (b | 0x20) >= 'a' && (b | 0x20) <= 'z';
  }

  void skipSpaces() {
    skip(" ");
    // Recent systems put a narrow no-break space before AM and PM.
    if (at + 2 < end && bytes[at] == -30 && bytes[at + 1] == -128 && bytes[at + 2] == -81) {
      at += 3;
    }
  }

  boolean skip(String any) {
    int start = at;
    while (at < end && any.indexOf(bytes[at]) >= 0) {
      at++;
    }
    return at > start;
  }

  /** Takes letters in any case. */
  boolean take(String lowerCase) {
    return take(lowerCase, lowerCase.length());
  }

  private boolean take(String lowerCase, int letters) {
    for (int i = 0; i < letters; i++) {
      if (at + i >= end || (bytes[at + i] | 0x20) != lowerCase.charAt(i)) {
        return false;
      }
    }
    at += letters;
    return true;
  }

  boolean take(char c) {
    boolean present = peek() == c;
    at += present ? 1 : 0;
    return present;
  }
}
