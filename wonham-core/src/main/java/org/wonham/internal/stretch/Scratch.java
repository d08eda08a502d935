package org.wonham.internal.stretch;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.wonham.internal.stretch.Workspace.Spare;

/**
 * A {@link Workspace}'s large arrays. No result depends on what was left in them, so one pass after
 * another may use them, whatever its model; but only one at a time.
 */
public final class Scratch {
  private final List<Frame> frames = new ArrayList<>();
  private final Map<Spare, double[]> spares = new EnumMap<>(Spare.class);
  private int states;
  private int width;
  private int steps;

  Frame frame(int place, int states, int width, int steps) {
    if (states != this.states || width != this.width || steps != this.steps) {
      frames.clear();
      this.states = states;
      this.width = width;
      this.steps = steps;
    }
    while (frames.size() <= place) {
      frames.add(new Frame(states, width, steps));
    }
    return frames.get(place);
  }

  double[] spare(Spare which, int length) {
    double[] array = spares.get(which);
    if (array == null || array.length < length) {
      array = new double[length];
      spares.put(which, array);
    }
    return array;
  }
}
