package org.wonham.cli;

import org.jspecify.annotations.Nullable;
import org.wonham.InvalidReadingException;
import org.wonham.Recording;
import org.wonham.inference.Snapshot;
import org.wonham.io.BeliefTable;
import org.wonham.io.Sequence;

/** Consecutive rows of one sequence, on their way from the reader through a filter to a table. */
final class Piece {
  /** The block that the rows were read in, which has their id, time stamps and lines. */
  final Sequence block;

  /** The first row's place in the block. */
  final int from;

  final Recording recording;

  /** The beliefs, if they were asked for; fewer than the rows if one was refused. */
  BeliefTable.@Nullable Buffer beliefs;

  /** The filter after these rows, if it was asked for. */
  @Nullable Snapshot snapshot;

  @Nullable InvalidReadingException refusal;

  Piece(Sequence block, int from, Recording recording) {
    this.block = block;
    this.from = from;
    this.recording = recording;
  }
}
