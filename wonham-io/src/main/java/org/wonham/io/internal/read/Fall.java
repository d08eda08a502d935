package org.wonham.io.internal.read;

import org.wonham.io.InvalidFileException;
import org.wonham.io.internal.table.InputName;
import org.wonham.io.internal.text.Text;

/**
 * A row whose time is before that of its sequence's row above.
 *
 * @param times the two, in words
 * @param guessed the column, if it was taken for the time without being picked; else empty
 * @param withinAnHour whether they are dates with no offset, and so close that clocks may have
 *     changed
 */
record Fall(
    InputName source, long line, String id, String times, String guessed, boolean withinAnHour) {
  InvalidFileException refusal() {
    return refusal(
        "sort the rows by time"
            + (id.isEmpty() ? ", or tell sequences apart with --id" : "")
            + (withinAnHour ? "; if the clocks went back, write times with their UTC offset" : ""));
  }

  InvalidFileException refusal(String remedy) {
    return source.error(line, "time runs backwards" + sequence() + ": " + times + "; " + remedy);
  }

  String note() {
    return source.where(line)
        + ": rows are out of time order"
        + sequence()
        + " ("
        + times
        + "), so they were sorted by time"
        + (id.isEmpty() ? "; if they are several sequences, give --id" : "")
        + (guessed.isEmpty()
            ? ""
            : "; if " + guessed + " is not the time, give --time or --no-time");
  }

  private String sequence() {
    return id.isEmpty() ? "" : " in sequence " + Text.quote(id);
  }
}
