package org.wonham.io;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.wonham.InvalidReadingException;
import org.wonham.Recording;
import org.wonham.io.internal.read.Conditions;
import org.wonham.io.internal.read.SequenceRows;
import org.wonham.io.internal.text.Text;

/**
 * The rows of one sequence in a file, or a block of them: a {@link Recording}, with what it takes
 * to speak of it in the file's own terms. Immutable.
 */
public final class Sequence {
  /**
   * How far a sequence has been read, for {@link ReadOptions#withResumed}.
   *
   * @param rows the rows so far
   * @param origin the whole number that is subtracted from its times
   */
  public record Position(long rows, String origin) {
    /**
     * Checks the position.
     *
     * @param rows not negative
     * @param origin a whole number in decimal
     */
    public Position {
      if (rows < 0) {
        throw new IllegalArgumentException("a position cannot be at row " + rows);
      }
      origin = Long.toString(Long.parseLong(origin));
    }
  }

  final SequenceRows stretch;
  private final Recording recording;

  Sequence(SequenceRows stretch, double step, @Nullable Conditions conditions) {
    this.stretch = stretch;
    Recording rows = stretch.finish(step);
    recording =
        conditions == null ? rows : conditions.addTo(rows, stretch.track.id, stretch.source());
  }

  /** {@return the sequence's id, file or sweep; empty if the data are one sequence} */
  public String id() {
    return stretch.track.id;
  }

  /** {@return the sequence's number from 0, in order of first appearance} */
  public int index() {
    return stretch.track.index;
  }

  /** {@return how many rows of the sequence came before these} */
  public long firstRow() {
    return stretch.firstRow;
  }

  /** {@return the number of rows, at least one} */
  public int rows() {
    return stretch.rows();
  }

  /**
   * Gives the times and readings. Dates, and times that start at 10,000 or more, count from the
   * whole second or unit in which the sequence starts, so that intervals keep their precision.
   *
   * @return the recording
   */
  public Recording recording() {
    return recording;
  }

  /**
   * Gives what was subtracted from the times.
   *
   * @return a time in the file's unit or, for dates, in seconds since 1970 on the first row's clock
   */
  public double origin() {
    return (double) (stretch.track.axis.origin() + stretch.track.axis.offsetSeconds());
  }

  /**
   * Gives a row's time as it was read. A number has a decimal point and no thousands separators.
   *
   * @param row a row of {@link #recording}
   * @return its time
   */
  public String timeText(int row) {
    return stretch.timeText(Objects.checkIndex(row, rows()), recording.time(row));
  }

  /**
   * Puts any time of the recording, such as a forecast's, back into the file's terms.
   *
   * @param time a time on the axis of {@link #recording}
   * @return a number, or an ISO 8601 date if the file has dates
   */
  public String formatTime(double time) {
    return stretch.track.axis.format(time);
  }

  /**
   * Says where a row came from.
   *
   * @param row a row of {@link #recording}
   * @return its place, such as "data.csv, line 7"
   */
  public String where(int row) {
    return stretch.where(Objects.checkIndex(row, rows()));
  }

  /**
   * Restates a model's complaint about a reading with its file and line.
   *
   * @param fault a complaint whose row counts from the start of the whole sequence
   * @return the exception to throw in its place
   */
  public InvalidFileException explain(InvalidReadingException fault) {
    int row = (int) Math.max(0, Math.min(fault.row() - firstRow(), rows() - 1));
    return new InvalidFileException(place(row, fault) + ": " + fault.getMessage(), fault);
  }

  /**
   * Says where a fault lies: for a move, in which sequence and between which rows.
   *
   * @param row the row of {@link #recording} that was refused
   * @param fault the complaint
   * @return its place
   */
  public String place(int row, InvalidReadingException fault) {
    if (!fault.isOfMove()) {
      return where(row);
    }
    String earlier = row > 0 ? where(row - 1) : "the row before";
    int common = earlier.lastIndexOf(", ");
    String both =
        common > 0 && where(row).startsWith(earlier.substring(0, common + 2))
            ? earlier + " and " + where(row).substring(common + 2)
            : row > 0 ? earlier + " and " + where(row) : where(row) + " and " + earlier;
    long later = firstRow() + row + 1;
    return both
        + " (rows "
        + (later - 1)
        + " and "
        + later
        + (id().isEmpty() ? "" : " of sequence " + Text.quote(id()))
        + ")";
  }

  /**
   * Makes rows to forecast, which have any column that the model takes from the time.
   *
   * @param times on the axis of {@link #recording}
   * @return rows whose readings mean nothing
   */
  public Recording later(double[] times) {
    return stretch.at(times);
  }

  /** {@return the position after the last of these rows} */
  public Position end() {
    return new Position(firstRow() + rows(), Long.toString(stretch.track.axis.origin()));
  }
}
