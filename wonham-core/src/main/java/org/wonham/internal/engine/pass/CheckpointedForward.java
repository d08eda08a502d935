package org.wonham.internal.engine.pass;

import java.util.ArrayList;
import java.util.List;
import org.wonham.Recording;
import org.wonham.internal.engine.step.Block;
import org.wonham.internal.engine.step.BoundSensor;
import org.wonham.internal.engine.step.Cursor;
import org.wonham.internal.engine.step.Step;
import org.wonham.internal.engine.step.Trellis;

/**
 * A forward pass that can be walked backwards in bounded memory. It keeps a checkpoint at the start
 * of each segment and the trellises of one segment, and filters another again when asked for it. A
 * workspace for one thread, which serves one recording after another.
 */
final class CheckpointedForward {
  /** Receives a block, loaded in the step, with its trellis. */
  interface Visitor {
    void visit(Block block, Trellis trellis);
  }

  final Step step;
  final int capacity;

  private final int n;
  private final long budget;
  private final Forward forward;
  private final Block block;
  private final ForwardState start;
  private final ForwardState progress;
  private final Cursor scratch;
  private final List<ForwardState> checkpoints = new ArrayList<>();
  private final List<Trellis> trellises = new ArrayList<>();
  private final List<Cursor> cursors = new ArrayList<>();

  private Recording recording = Recording.of(0);
  private int segmentRows;
  private int heldSegment;
  private int heldBlocks;

  CheckpointedForward(BoundSensor sensor, int capacity, long budget) {
    this.n = sensor.chain().states();
    this.capacity = capacity;
    this.budget = budget;
    step = sensor.newStep(capacity);
    forward = new Forward(step, n, capacity);
    block = new Block(capacity, sensor.width());
    start = new ForwardState(sensor);
    progress = start.copy();
    scratch = start.cursor.copy();
  }

  /** Filters a recording, and returns the progress after it, valid until the next call. */
  ForwardState run(Recording rows) {
    recording = rows;
    // Beliefs and predictions, and room for the logarithms of extended rows.
    long bytesPerRow = Double.BYTES * (3L * n + n / capacity + 3);
    int blocks = Segments.blocks(rows.rows(), capacity, bytesPerRow, budget);
    segmentRows = (int) Math.min(rows.rows(), (long) blocks * capacity);
    checkpoints.clear();
    progress.set(start);
    for (int segment = 0; segment < segments(); segment++) {
      checkpoints.add(segment == 0 ? start : progress.copy());
      filter(segment);
    }
    return progress;
  }

  int segments() {
    return (recording.rows() - 1) / segmentRows + 1;
  }

  /** Visits a segment's blocks from the last to the first. */
  void walkBack(int segment, Visitor visitor) {
    if (heldSegment != segment) {
      progress.set(checkpoints.get(segment));
      filter(segment);
    }
    for (int b = heldBlocks - 1; b >= 0; b--) {
      scratch.set(cursors.get(b));
      scratch.fill(block, recording);
      step.load(block);
      visitor.visit(block, trellises.get(b));
    }
  }

  /** Returns the trellises of the segment last walked, which the caller may have written over. */
  List<Trellis> release() {
    heldSegment = -1;
    return trellises.subList(0, heldBlocks);
  }

  private void filter(int segment) {
    long end = Math.min(recording.rows(), (segment + 1L) * segmentRows);
    heldSegment = segment;
    for (heldBlocks = 0; progress.cursor.rows < end; heldBlocks++) {
      if (heldBlocks == trellises.size()) {
        trellises.add(new Trellis(capacity, n));
        cursors.add(start.cursor.copy());
      }
      cursors.get(heldBlocks).set(progress.cursor);
      progress.cursor.fill(block, recording);
      forward.advance(block, trellises.get(heldBlocks), progress);
    }
  }
}
