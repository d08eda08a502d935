package org.wonham.io.internal.table;

/** Bounds on input, far above real use, that keep a damaged file from exhausting the heap. */
public final class Limits {
  /** Bytes in a line, a cell, or one row of any format. */
  public static final int LINE_BYTES = 4 << 20;

  /** Lines in a quoted cell of a feed, which is not answered until the quote is closed. */
  public static final int QUOTED_LINES = 200;

  /** Cells in a row. */
  public static final int COLUMNS = 65_536;

  /** What to say of a table that has more. */
  public static final String TOO_WIDE =
      "has more than the limit of " + COLUMNS + " columns; transpose it";

  /** Rows searched for the start of the table. */
  public static final int HEAD_ROWS = 1024;

  /** Levels of nesting in JSON and XML. */
  public static final int NESTING = 64;

  /** Bytes that compressed input may unpack to whatever its packed size. */
  public static final long UNPACKED_FREELY = 64L << 20;

  /** Beyond that, the most bytes that one packed byte may unpack to. */
  public static final int UNPACKED_RATIO = 300;

  private Limits() {}

  /** Whether so many bytes can be held at once with room left to work on them. */
  public static boolean fitsHeap(double bytes) {
    return bytes < Runtime.getRuntime().maxMemory() / 3.0;
  }
}
