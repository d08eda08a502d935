package org.wonham.io.internal.table;

import java.util.HashSet;
import java.util.NoSuchElementException;
import java.util.Set;
import org.wonham.io.InvalidFileException;

/** How messages speak of one input, and of places in it. */
public final class InputName {
  private final String name;
  private final String place;
  private final Settings settings;
  private final Set<String> noted = new HashSet<>();

  /** An input whose rows are called {@code place}: "line", "row" or "sample". */
  public InputName(String name, String place, Settings settings) {
    this.name = name;
    this.place = place;
    this.settings = settings;
  }

  public String name() {
    return name;
  }

  /** The same input, with a longer name or another word for its rows. */
  public InputName part(String suffix, String newPlace) {
    return new InputName(name + suffix, newPlace, settings);
  }

  /** As {@link #part}, for a reading with its own notes. */
  public InputName part(String suffix, String newPlace, Settings own) {
    return new InputName(name + suffix, newPlace, own);
  }

  public String place(long line) {
    return place + " " + line;
  }

  public String where(long line) {
    return name + ", " + place(line);
  }

  public InvalidFileException error(String problem) {
    return new InvalidFileException(name + ": " + problem);
  }

  public InvalidFileException error(String problem, Throwable cause) {
    return new InvalidFileException(name + ": " + problem, cause);
  }

  public InvalidFileException error(long line, String problem) {
    return new InvalidFileException(where(line) + ": " + problem);
  }

  /** An input that ended before any data, which its cause tells from other faults. */
  public InvalidFileException noRows(String problem) {
    return error(problem, new NoSuchElementException("no rows"));
  }

  /** A cell that an option must settle, which its cause tells from a bad row. */
  public InvalidFileException undecided(long line, String problem) {
    return new InvalidFileException(where(line) + ": " + problem, new IllegalStateException());
  }

  public boolean skipsBadRows() {
    return settings.skipsBadRows;
  }

  /** Throws a row's fault, or notes it if bad rows are to be left out. */
  public void skipOrThrow(InvalidFileException fault) {
    if (!settings.skipsBadRows || fault.getCause() instanceof IllegalStateException) {
      throw fault;
    }
    if (settings.notes != null) {
      settings.notes.accept("skipped " + fault.getMessage());
    }
  }

  /** Says that the last line was left out. */
  public void noteUnfinished(long line) {
    note(line, "has no line end and may be unfinished, so it was left out; end it to have it read");
  }

  /** Passes on a note, unless the same one was given about another line. Line 0 is the file. */
  public void note(long line, String note) {
    if (settings.notes != null && noted.add(note)) {
      settings.notes.accept((line > 0 ? where(line) : name) + ": " + note);
    }
  }

  /** The same input, of which nothing is noted. */
  InputName silent() {
    return new InputName(name, place, settings.silent());
  }
}
