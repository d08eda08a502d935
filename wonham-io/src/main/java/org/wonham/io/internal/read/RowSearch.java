package org.wonham.io.internal.read;

import java.io.IOException;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.wonham.io.InvalidFileException;
import org.wonham.io.internal.format.TableWalk;
import org.wonham.io.internal.table.Bundle;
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
  private final Bundle.@Nullable Member origin;
  private final Settings settings;
  private boolean patient;

  RowSearch(TableWalk.Found found, Settings settings) {
    this.table = found.table();
    this.origin = found.origin();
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
    if (origin == null) {
      return searchAhead(witness, Integer.MAX_VALUE);
    }
    if (searchNearby(witness)) {
      return true;
    }
    try (InputTable again = (InputTable) origin.open(settings.silent())) {
      Lookahead rows = again.rows;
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
