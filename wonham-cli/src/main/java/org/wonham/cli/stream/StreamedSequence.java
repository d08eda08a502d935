package org.wonham.cli.stream;

import java.util.List;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.wonham.Model;
import org.wonham.fit.Learner;
import org.wonham.inference.Filter;
import org.wonham.inference.Snapshot;
import org.wonham.io.Checkpoint;
import org.wonham.io.InvalidFileException;
import org.wonham.io.Sequence;

/** One sequence of a stream: its filter, or while it is parked, only the filter's snapshot. */
public final class StreamedSequence {
  public final String id;

  /** The last rows read, if they were asked for. */
  public @Nullable Sequence last;

  /** The time of the row before those; NaN if there is none. */
  public double timeBeforeLast = Double.NaN;

  /** Why the model gives the sequence no chance, if it does not. */
  public @Nullable InvalidFileException impossible;

  public double logLikelihood;
  boolean staysAwake;
  Checkpoint.Input input = Checkpoint.Input.UNKNOWN;

  private final Function<@Nullable Snapshot, Filter> filters;
  private @Nullable Filter filter;
  private @Nullable Snapshot parked;
  private List<String> warnings = List.of();

  public StreamedSequence(String id, Model model, @Nullable Snapshot resumed) {
    this(id, model, null, resumed);
  }

  StreamedSequence(String id, Model model, @Nullable Learner learner, @Nullable Snapshot resumed) {
    this.id = id;
    filters =
        learner == null
            ? from -> from == null ? model.filter() : model.restore(from)
            : from -> from == null ? learner.filter(id) : learner.filter(id, from);
    this.parked = resumed;
  }

  /** The filter; one that was parked is made anew, and stays parked. */
  public Filter filter() {
    return Objects.requireNonNullElseGet(filter, () -> filters.apply(parked));
  }

  /** Counts the first so many rows of a chunk as given to the filter. */
  void given(Chunk chunk, int rows) {
    OptionalLong digest = input.digest();
    input =
        new Checkpoint.Input(
            input.skipped() + chunk.skipped.size(),
            digest.isEmpty()
                ? digest
                : OptionalLong.of(RowDigest.after(digest.getAsLong(), chunk.recording, rows)));
  }

  /** Keeps the block that the latest rows were read in. */
  void keep(Sequence block) {
    if (last != null && last.firstRow() != block.firstRow()) {
      timeBeforeLast = last.recording().time(last.rows() - 1);
    }
    last = block;
  }

  /** The filter, to be updated. */
  Filter wake() {
    filter = filter();
    parked = null;
    return filter;
  }

  /** Gives up the filter's workspace, which would fill the heap if every id kept one. */
  void park() {
    if (filter != null) {
      warnings = warnings();
      parked = filter.snapshot();
      filter = null;
    }
  }

  List<String> warnings() {
    List<String> latest = filter == null ? List.of() : filter.warnings();
    return latest.isEmpty() ? warnings : latest;
  }
}
