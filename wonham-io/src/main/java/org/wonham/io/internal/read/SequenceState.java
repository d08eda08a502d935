package org.wonham.io.internal.read;

import org.jspecify.annotations.Nullable;
import org.wonham.io.internal.table.InputName;

/** What must be remembered of a sequence between its rows. */
public final class SequenceState {
  public final String id;
  public final int index;
  public final TimeAxis axis;
  long rows;
  double lastTime = Double.NEGATIVE_INFINITY;
  long lastLine;
  @Nullable InputName lastSource;

  SequenceState(String id, int index, TimeAxis axis, long rows) {
    this.id = id;
    this.index = index;
    this.axis = axis;
    this.rows = rows;
  }
}
