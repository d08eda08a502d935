package org.wonham.io.internal.format.workbook;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.wonham.io.internal.table.InputName;
import org.wonham.io.internal.table.Limits;
import org.wonham.io.internal.table.Row;
import org.wonham.io.internal.table.RowSource;
import org.wonham.io.internal.text.DecimalParser;
import org.wonham.io.internal.text.Text;

/** The rows of one sheet. A formula's cell holds the result that was saved with it. */
final class SheetRows implements RowSource {
  private final XmlPart sheet;
  private final List<String> strings;
  private final DateStyles styles;
  private final InputName source;
  private final int skipped;
  private final Closeable owner;
  private final Row row = new Row();
  private long line;
  private long lastGiven;

  SheetRows(
      XmlPart sheet,
      List<String> strings,
      DateStyles styles,
      InputName source,
      int skipped,
      Closeable owner) {
    this.sheet = sheet;
    this.strings = strings;
    this.styles = styles;
    this.source = source;
    this.skipped = skipped;
    this.owner = owner;
  }

  @Override
  public @Nullable Row next(boolean wait) {
    while (sheet.nextWithin(0)) {
      if (sheet.is("row")) {
        line = Math.max(line + 1, Text.wholeNumber(sheet.attribute("r")));
        row.clear();
        for (int level = sheet.depth(); sheet.nextWithin(level); ) {
          if (sheet.is("c")) {
            addCell();
          }
        }
        if (row.filled() > 0 && line > skipped) {
          row.line = line;
          row.blankLines = (int) (line - lastGiven - 1);
          lastGiven = line;
          return row;
        }
      }
    }
    return null;
  }

  private void addCell() {
    int column = Math.max(row.count, column(sheet.attribute("r")));
    if (column >= Limits.COLUMNS || row.bytes.length > 2 * Limits.LINE_BYTES) {
      throw source.error(
          line, "is past the limits on a row's columns or size; transpose the table");
    }
    while (row.count < column) {
      row.add("");
    }
    String type = sheet.attribute("t");
    int style = Text.wholeNumber(sheet.attribute("s"));
    StringBuilder value = new StringBuilder();
    boolean formula = false;
    for (int level = sheet.depth(); sheet.nextWithin(level); ) {
      formula |= sheet.is("f");
      if (sheet.is("v")) {
        value.setLength(0);
        sheet.appendText(value);
        value = type.equals("str") ? new StringBuilder(XmlPart.unescaped(value.toString())) : value;
      } else if (sheet.is("is")) {
        value = new StringBuilder(sheet.richText());
      }
    }
    String text = value.toString().trim();
    switch (type) {
      case "s" -> row.add(shared(text));
      case "b" -> row.add(text.equals("1") ? "TRUE" : "FALSE");
      case "", "n" -> addNumber(text, style, formula);
      default -> row.add(text);
    }
  }

  private void addNumber(String text, int style, boolean formula) {
    byte[] bytes = text.getBytes(ISO_8859_1);
    double number = DecimalParser.parse(bytes, 0, bytes.length, '.');
    if (Double.isNaN(number)) {
      // A formula that no spreadsheet has computed must not pass for a missing reading.
      row.add(formula && text.isEmpty() ? "(formula with no saved result)" : text);
      return;
    }
    String date = styles.spell(number, style);
    if (date != null) {
      row.add(date);
    } else {
      row.addBinary(number, false);
    }
  }

  private String shared(String index) {
    int number = Text.wholeNumber(index);
    if (number >= strings.size()) {
      throw source.error(line, "a cell's text is not in the workbook; save it again");
    }
    return number < 0 ? "" : strings.get(number);
  }

  /** The column from 0 of a reference such as AB12; -1 if there is none. */
  private static int column(String reference) {
    int column = 0;
    for (int i = 0; i < Math.min(reference.length(), 5); i++) {
      char c = Character.toUpperCase(reference.charAt(i));
      if (c < 'A' || c > 'Z') {
        break;
      }
      column = 26 * column + (c - 'A' + 1);
    }
    return column - 1;
  }

  @Override
  public void close() throws IOException {
    sheet.close();
    owner.close();
  }
}
