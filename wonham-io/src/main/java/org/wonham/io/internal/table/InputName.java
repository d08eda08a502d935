package org.wonham.io.internal.table;

import java.util.HashSet;
import java.util.NoSuchElementException;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.wonham.io.InvalidFileException;

/** How messages speak of one input, and of places in it. */
public final class InputName {
  private final String name;
  private final String place;
  private final @Nullable Consumer<String> notes;
  private final Set<String> noted = new HashSet<>();

  /** An input whose rows are called {@code place}: "line", "row" or "sample". */
  public InputName(String name, String place, @Nullable Consumer<String> notes) {
    this.name = name;
    this.place = place;
    this.notes = notes;
  }

  public String name() {
    return name;
  }

  /** The same input, with a longer name or another word for its rows. */
  public InputName part(String suffix, String newPlace) {
    return new InputName(name + suffix, newPlace, notes);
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

  /** Passes on a note, unless the same one was given about another line. Line 0 is the file. */
  public void note(long line, String note) {
    if (notes != null && noted.add(note)) {
      notes.accept((line > 0 ? where(line) : name) + ": " + note);
    }
  }
}
