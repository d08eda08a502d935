package org.wonham.io.internal.table;

import org.wonham.io.internal.text.Text;

/** Tells comments and code fences from rows of data whose first cell starts like one. */
public final class Comments {
  private final Settings settings;
  private final CellKinds kinds;

  /** Whether the first column holds labels, so that a full row that starts like "#12" is data. */
  public final boolean labelled;

  private final int width;

  /** For a table of so many columns. */
  Comments(Settings settings, boolean labelled, int width) {
    this.settings = settings;
    this.kinds = new CellKinds(settings.symbols);
    this.labelled = labelled;
    this.width = width;
  }

  boolean include(Row row) {
    if (row.quoted || row.isEmpty(0) || row.isBinary(0)) {
      return false;
    }
    byte first = row.bytes[row.start(0)];
    if (first != '#' && first != '%' && first != '/' && first != '`') {
      return false;
    }
    String text = row.text(0);
    // A missing reading, a spreadsheet's error or a symbol; but "# " also starts a sentence.
    if (kinds.of(row, 0) != CellKinds.Kind.TEXT
        && (text.length() > 1 || row.count <= Math.max(1, width))) {
      return false;
    }
    if (first == '/' || first == '`') {
      return text.startsWith("//") || text.startsWith("```");
    }
    return !(labelled && row.count >= width && text.length() > 1 && text.charAt(1) != ' ');
  }

  /**
   * Says that a comment was left out, if it has a cell for each column and data in them. Where the
   * first column is {@code numeric}, a mark before a number or a date was put there on purpose.
   */
  void noteIfLikeData(Row comment, boolean numeric, InputName source) {
    if (comment.count < width || comment.filled() > width) {
      return;
    }
    Row rest = new Row();
    rest.add(comment.text(0).substring(comment.text(0).startsWith("//") ? 2 : 1).trim());
    if (numeric && kinds.hasDatum(rest)) {
      return;
    }
    boolean likeData = width == 1 && settings.discoversSymbols && comment.text(0).indexOf(' ') < 0;
    for (int column = 1; column < width; column++) {
      likeData |= kinds.of(comment, column).isDatum();
    }
    if (likeData) {
      source.note(
          comment.line,
          "left out as a comment, as are later rows that start with "
              + Text.quote(comment.text(0).substring(0, 1))
              + ", though it is a full row; if it is data, put its first cell in double quotes");
    }
  }
}
