package org.wonham.io.internal.read;

import java.io.File;
import java.io.IOException;
import java.util.function.Predicate;
import org.wonham.io.InvalidFileException;
import org.wonham.io.internal.format.Formats;
import org.wonham.io.internal.table.InputTable;
import org.wonham.io.internal.table.Lookahead;
import org.wonham.io.internal.table.Row;
import org.wonham.io.internal.table.Settings;

/**
 * Searches the rows to come for a cell that settles how an ambiguous one is read. A witness looks
 * at rows until it has seen enough.
 */
final class RowSearch {

  private static final int NEARBY_ROWS = 256;

  private final InputTable table;
  private final String file;
  private final Settings settings;
  private boolean patient;

  RowSearch(InputTable table, String file, Settings settings) {
    this.table = table;
    this.file = file;
    this.settings = settings;
  }

  /** Lets searches wait for a pipe, because nobody is waiting for the rows one by one. */
  void bePatient() {
    patient = true;
  }

  boolean searchNearby(Predicate<Row> witness) throws IOException {
    return searchAhead(witness, NEARBY_ROWS);
  }

  /** Searches all of a file, by reading it a second time, or what can be held of a pipe. */
  boolean searchAll(Predicate<Row> witness) throws IOException {
    if (file.equals("-") || !new File(file).isFile()) {
      return searchAhead(witness, Integer.MAX_VALUE);
    }
    if (searchNearby(witness)) {
      return true;
    }
    Settings silent = settings.copy();
    silent.notes = null;
    try (Lookahead rows = Formats.open(file, silent).rows) {
      for (Row row = rows.next(true); row != null; row = rows.next(true)) {
        if (!table.isComment(row) && witness.test(row)) {
          return true;
        }
      }
      return false;
    } catch (InvalidFileException e) {
      // Evidence ends at a faulty row, which the first reading reports when it gets there.
      return false;
    }
  }

  private boolean searchAhead(Predicate<Row> witness, int rows) throws IOException {
    for (int i = 0; i < rows; i++) {
      Row row = table.rows.peek(i, patient);
      if (row == null) {
        return false;
      }
      if (!table.isComment(row) && witness.test(row)) {
        return true;
      }
    }
    return false;
  }
}
