package org.wonham.io.internal.format.workbook;

import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.wonham.io.internal.table.CellKinds;
import org.wonham.io.internal.table.HeaderSearch;
import org.wonham.io.internal.table.InputName;
import org.wonham.io.internal.table.InputTable;
import org.wonham.io.internal.table.Limits;
import org.wonham.io.internal.table.Row;
import org.wonham.io.internal.table.Settings;
import org.wonham.io.internal.table.ZipParts;
import org.wonham.io.internal.text.ColumnName;
import org.wonham.io.internal.text.Text;

/** An .xlsx file: a zip archive of XML parts, of which one sheet is streamed as a table. */
public final class Workbook {
  private static final int PROBED_ROWS = 200;
  private static final String USUAL_PART = "xl/workbook.xml";

  private final InputName source;
  private final ZipParts zip;
  private final List<String> sheetNames = new ArrayList<>();
  private final List<String> sheetParts = new ArrayList<>();
  private final List<Integer> visible = new ArrayList<>();
  private final List<String> strings = new ArrayList<>();
  private DateStyles styles = new DateStyles(false);
  private double footprint;

  private Workbook(ZipParts zip) {
    this.zip = zip;
    this.source = zip.source;
  }

  /** Whether an archive is a document of Office. */
  public static boolean isOne(ZipParts zip) {
    return zip.has("_rels/.rels") || zip.has(USUAL_PART);
  }

  /** The chosen sheet, which takes over the archive. */
  public static InputTable table(ZipParts zip, Settings settings) throws IOException {
    Workbook book = new Workbook(zip);
    book.readContents();
    int sheet = settings.sheet == null ? book.sheetWithData(settings) : book.find(settings.sheet);
    return HeaderSearch.run(book.rows(sheet, settings, zip), book.place(sheet), settings, (char) 0);
  }

  private void readContents() throws IOException {
    String main = new Relationships(zip, "").ofType("officeDocument", USUAL_PART);
    main = zip.has(main) || !zip.has(USUAL_PART) ? main : USUAL_PART;
    if (main.toLowerCase(Locale.ROOT).endsWith(".bin")) {
      throw source.error("is a binary workbook; save it as .xlsx or CSV");
    }
    Relationships links = new Relationships(zip, main);
    try (XmlPart book = open(main)) {
      while (book.nextWithin(0) && sheetNames.size() < Relationships.MOST) {
        if (book.is("workbookPr") && book.depth() == 2) {
          styles = new DateStyles(List.of("1", "true").contains(book.attribute("date1904")));
        } else if (book.is("sheet")) {
          if (!List.of("hidden", "veryHidden").contains(book.attribute("state"))) {
            visible.add(sheetNames.size());
          }
          sheetNames.add(Text.tidy(XmlPart.unescaped(kept(book.attribute("name")))));
          sheetParts.add(links.withId(book.attribute("id")));
        }
      }
    }
    if (sheetNames.isEmpty()) {
      throw source.error("is a document with no sheets; save its table as .xlsx or CSV");
    }
    String stylesPart = links.ofType("styles", "xl/styles.xml");
    if (zip.has(stylesPart)) {
      try (XmlPart part = open(stylesPart)) {
        styles.read(part);
      }
    }
    String stringsPart = links.ofType("sharedStrings", "xl/sharedStrings.xml");
    if (zip.has(stringsPart)) {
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
      boolean rival = i < chosen || dataRows[i] > 9 || 2 * dataRows[i] >= most;
      if (i != chosen && dataRows[i] > 0 && rival) {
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

  private XmlPart open(String name) {
    if (!zip.has(name)) {
      throw source.error("this workbook lacks its part " + Text.quote(name) + "; save it again");
    }
    return new XmlPart(zip.read(name), source);
  }
}
