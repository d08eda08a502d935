package org.wonham.cli.stream;

import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.wonham.Recording;
import org.wonham.fit.Learner;
import org.wonham.inference.Snapshot;
import org.wonham.io.BeliefTable;
import org.wonham.io.Checkpoint;
import org.wonham.io.InvalidFileException;
import org.wonham.io.Sequence;

/** Consecutive rows of one sequence, on their way from the reader through a filter to a table. */
public final class Chunk {
  /** The block that the rows were read in, which has their id, time stamps and lines. */
  public final Sequence block;

  /** The first row's place in the block. */
  public final int from;

  final Recording recording;

  /** The beliefs, if they were asked for; fewer than the rows if one was refused. */
  public BeliefTable.@Nullable Buffer beliefs;

  /** The filter after these rows, if it was asked for. */
  public @Nullable Snapshot snapshot;

  /** The learner after these rows, if there is one. */
  public Learner.@Nullable State learner;

  /** What goes with the snapshot of the rows that the filter has been given. */
  public Checkpoint.Input input = Checkpoint.Input.UNKNOWN;

  /** Why the filter passed over a row, by the row's place among these. */
  public Map<Integer, String> skipped = Map.of();

  @Nullable InvalidFileException refusal;

  public Chunk(Sequence block, int from, Recording recording) {
    this.block = block;
    this.from = from;
    this.recording = recording;
  }
}
