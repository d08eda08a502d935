package org.wonham.io.internal.format;

import java.io.Closeable;
import java.io.File;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.wonham.io.InvalidFileException;
import org.wonham.io.internal.table.CellKinds;
import org.wonham.io.internal.table.HeaderSearch;
import org.wonham.io.internal.table.Input;
import org.wonham.io.internal.table.InputName;
import org.wonham.io.internal.table.InputTable;
import org.wonham.io.internal.table.Limits;
import org.wonham.io.internal.table.Row;
import org.wonham.io.internal.table.Settings;
import org.wonham.io.internal.text.ColumnName;
import org.wonham.io.internal.text.Text;

/** An .xlsx file: a zip archive of XML parts, of which one sheet is streamed as a table. */
final class Workbook implements Closeable {
  private static final int PROBED_ROWS = 200;
  private static final int MOST_PARTS = 4096;

  private final Input input;
  private final InputName source;
  private final ZipFile zip;
  private final long packedBytes;
  private final List<String> sheetNames = new ArrayList<>();
  private final List<String> sheetParts = new ArrayList<>();
  private final List<Integer> visible = new ArrayList<>();
  private final List<String> strings = new ArrayList<>();
  private DateStyles styles = new DateStyles(false);
  private double footprint;

  private Workbook(Input input) throws IOException {
    this.input = input;
    this.source = input.source();
    File file = input.asFile().toFile();
    packedBytes = file.length();
    try {
      zip = new ZipFile(file);
    } catch (IOException e) {
      throw source.error("this workbook or archive is damaged or cut short; copy it again", e);
    }
  }

  static InputTable table(Input input, Settings settings) throws IOException {
    Workbook book = new Workbook(input);
    try {
      book.readContents();
      int sheet = settings.sheet == null ? book.sheetWithData(settings) : book.find(settings.sheet);
      InputName place = book.place(sheet);
      return HeaderSearch.run(book.rows(sheet, settings, book), place, settings, (char) 0);
    } catch (IOException | RuntimeException e) {
      book.close();
      throw e;
    }
  }

  private void readContents() throws IOException {
    if (zip.getEntry("xl/workbook.xml") == null) {
      throw source.error(
          "is a zip archive but not an .xlsx workbook; unpack it, and give the table");
    }
    Map<String, String> parts = new HashMap<>();
    String stringsPart = "xl/sharedStrings.xml";
    try (XmlPart links = open("xl/_rels/workbook.xml.rels")) {
      while (links.nextWithin(0) && parts.size() < MOST_PARTS) {
        String target = kept(links.attribute("Target"));
        String part = target.startsWith("/") ? target.substring(1) : "xl/" + target;
        parts.put(kept(links.attribute("Id")), part);
        stringsPart = links.attribute("Type").endsWith("/sharedStrings") ? part : stringsPart;
      }
    }
    try (XmlPart book = open("xl/workbook.xml")) {
      while (book.nextWithin(0) && sheetNames.size() < MOST_PARTS) {
        if (book.is("workbookPr") && book.depth() == 2) {
          styles = new DateStyles(List.of("1", "true").contains(book.attribute("date1904")));
        } else if (book.is("sheet")) {
          if (!List.of("hidden", "veryHidden").contains(book.attribute("state"))) {
            visible.add(sheetNames.size());
          }
          sheetNames.add(Text.tidy(kept(book.attribute("name"))));
          sheetParts.add(parts.getOrDefault(book.attribute("id"), ""));
        }
      }
    }
    if (zip.getEntry("xl/styles.xml") != null) {
      try (XmlPart part = open("xl/styles.xml")) {
        styles.read(part);
      }
    }
    if (zip.getEntry(stringsPart) != null) {
      try (XmlPart part = open(stringsPart)) {
        while (part.nextWithin(0)) {
          if (part.is("si")) {
            strings.add(kept(part.richText().trim()));
          }
        }
      }
    }
  }

  /** Counts a text that stays in memory against the heap. */
  private String kept(String text) {
    footprint += 64 + 2.0 * text.length();
    if (!Limits.fitsHeap(footprint)) {
      throw source.error("its texts do not fit in memory; save the sheet as CSV");
    }
    return text;
  }

  private int find(String wanted) {
    List<Integer> found = ColumnName.find(sheetNames, wanted);
    int number = Text.wholeNumber(wanted.trim());
    if (found.size() == 1) {
      return found.get(0);
    }
    if (number < 1 || number > sheetNames.size()) {
      throw source.error(
          "has no sheet "
              + Text.quote(wanted)
              + "; give --sheet one of "
              + Text.list(sheetNames, true));
    }
    return number - 1;
  }

  /** The first visible sheet whose start is not much poorer in data than the richest's. */
  private int sheetWithData(Settings settings) throws IOException {
    if (visible.isEmpty()) {
      throw source.error("has no visible sheet; pick one with --sheet");
    }
    int[] dataRows = new int[visible.size()];
    int most = 0;
    for (int i = 0; i < dataRows.length && dataRows.length > 1; i++) {
      dataRows[i] = countDataRows(visible.get(i), settings);
      most = Math.max(most, dataRows[i]);
    }
    int chosen = 0;
    while (2 * dataRows[chosen] < most) {
      chosen++;
    }
    for (int i = 0; i < dataRows.length; i++) {
      if (i != chosen && (dataRows[i] > 9 || (dataRows[i] > 0 && 2 * dataRows[i] >= most))) {
        source.note(
            0,
            "of its sheets "
                + Text.list(sheetNames, true)
                + ", read "
                + Text.quote(sheetNames.get(visible.get(chosen)))
                + "; pick with --sheet");
      }
    }
    return visible.get(chosen);
  }

  private int countDataRows(int sheet, Settings settings) throws IOException {
    CellKinds kinds = new CellKinds(settings.symbols);
    int count = 0;
    try (SheetRows rows = rows(sheet, settings, () -> {})) {
      Row row = rows.next(true);
      for (int i = 0; row != null && i < PROBED_ROWS; i++, row = rows.next(true)) {
        count += kinds.hasDatum(row) ? 1 : 0;
      }
    }
    return count;
  }

  private SheetRows rows(int sheet, Settings settings, Closeable owner) throws IOException {
    XmlPart part = open(sheetParts.get(sheet));
    return new SheetRows(part, strings, styles, place(sheet), settings.skippedLines, owner);
  }

  private InputName place(int sheet) {
    return source.part(", sheet " + Text.quote(sheetNames.get(sheet)), "row");
  }

  private XmlPart open(String name) throws IOException {
    ZipEntry entry = zip.getEntry(name);
    if (entry == null) {
      throw lacks(name);
    }
    return new XmlPart(zip, entry, packedBytes, source);
  }

  private InvalidFileException lacks(String part) {
    return source.error("this workbook lacks its part " + Text.quote(part) + "; save it again");
  }

  @Override
  public void close() throws IOException {
    zip.close();
    input.close();
  }
}
