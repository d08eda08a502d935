package org.wonham.io.internal.format.workbook;

import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.FilterReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.StandardCharsets;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.wonham.io.InvalidFileException;
import org.wonham.io.internal.table.InputName;
import org.wonham.io.internal.table.Limits;

/** A cursor over the elements of one part of a workbook, which follows no reference out of it. */
final class XmlPart implements Closeable {
  private static final Pattern ESCAPE = Pattern.compile("_x(\\p{XDigit}{4})_");

  private final InputName source;
  private final Metered text;
  private final XMLStreamReader xml;
  private int depth;

  XmlPart(InputStream in, InputName source) {
    this.source = source;
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    // From JDK 24 on, a part may by default hold only 100,000 of &amp; and its like.
    factory.setProperty("jdk.xml.maxGeneralEntitySizeLimit", 0);
    factory.setProperty("jdk.xml.totalEntitySizeLimit", 0);
    try {
      text = new Metered(decoded(in));
      xml = factory.createXMLStreamReader(text);
    } catch (XMLStreamException | IOException e) {
      throw damaged(source, e);
    }
  }

  /** Decoded here, because the JDK's parser prints to standard error when it meets a bad byte. */
  private static Reader decoded(InputStream raw) throws IOException {
    InputStream in = new BufferedInputStream(raw);
    in.mark(3);
    int first = in.read();
    in.reset();
    in.skipNBytes(first == 0xef ? 3 : 0);
    return new InputStreamReader(
        in, first >= 0xfe ? StandardCharsets.UTF_16 : StandardCharsets.UTF_8);
  }

  static InvalidFileException damaged(InputName source, Exception cause) {
    return source.error(
        "this workbook is damaged; open it in a spreadsheet and save it again", cause);
  }

  /** The number of elements that are open, the current one included. */
  int depth() {
    return depth;
  }

  /** Moves to the next element inside the one at this depth; false when that one ends. */
  boolean nextWithin(int parentDepth) {
    while (true) {
      int event = advance();
      if (event == XMLStreamConstants.START_ELEMENT) {
        return true;
      }
      if (depth < parentDepth || event == XMLStreamConstants.END_DOCUMENT) {
        return false;
      }
    }
  }

  boolean is(String name) {
    return xml.getLocalName().equals(name);
  }

  /** An attribute of the current element, in any namespace; empty if it has none. */
  String attribute(String name) {
    String value = xml.getAttributeValue(null, name);
    return value == null ? "" : value;
  }

  /** Adds the text inside the current element, and moves to its end. */
  void appendText(StringBuilder into) {
    for (int level = depth, event = advance(); depth >= level; event = advance()) {
      if (event == XMLStreamConstants.CHARACTERS || event == XMLStreamConstants.CDATA) {
        into.append(xml.getTextCharacters(), xml.getTextStart(), xml.getTextLength());
        requireWithinLimits(into.length() <= Limits.LINE_BYTES);
      }
    }
  }

  /** The runs of a string item joined, without their phonetic guides. */
  String richText() {
    StringBuilder joined = new StringBuilder();
    for (int level = depth; nextWithin(level); ) {
      if (is("t")) {
        appendText(joined);
      } else if (is("rPh")) {
        appendText(new StringBuilder());
      }
    }
    return unescaped(joined.toString());
  }

  /** A workbook's text, in which _x000D_ stands for a character and _x005F_ for an underscore. */
  static String unescaped(String text) {
    return !text.contains("_x")
        ? text
        : ESCAPE
            .matcher(text)
            .replaceAll(
                found ->
                    Matcher.quoteReplacement(
                        Character.toString(Integer.parseInt(found.group(1), 16))));
  }

  private int advance() {
    try {
      text.sinceEvent = 0;
      int event = xml.hasNext() ? xml.next() : XMLStreamConstants.END_DOCUMENT;
      depth += event == XMLStreamConstants.START_ELEMENT ? 1 : 0;
      depth -= event == XMLStreamConstants.END_ELEMENT ? 1 : 0;
      requireWithinLimits(depth <= Limits.NESTING);
      return event;
    } catch (XMLStreamException e) {
      throw damaged(source, e);
    }
  }

  private void requireWithinLimits(boolean holds) {
    if (!holds) {
      throw source.error(
          "has a cell of over "
              + (Limits.LINE_BYTES >> 20)
              + " MB or elements nested over "
              + Limits.NESTING
              + " deep, which are the limits; save the sheet as CSV");
    }
  }

  @Override
  public void close() throws IOException {
    text.close();
  }

  /** Stops a part whose one token would fill the heap. */
  private final class Metered extends FilterReader {
    long sinceEvent;

    Metered(Reader in) {
      super(in);
    }

    @Override
    public int read(char[] into, int offset, int length) throws IOException {
      int read = in.read(into, offset, length);
      sinceEvent += Math.max(read, 0);
      requireWithinLimits(sinceEvent <= Limits.LINE_BYTES);
      return read;
    }
  }
}
