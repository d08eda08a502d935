package org.wonham.bounds.internal.filter;

import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import org.wonham.Recording;
import org.wonham.bounds.Bounds;
import org.wonham.bounds.Side;

/** One way of bounding a filter, and its state. The queries are about the last row taken. */
public interface Recursion {
  /** Takes the next rows, and hands over the bounds of each. */
  void update(Recording rows, Consumer<Bounds> sink);

  /** Bounds the next rows as if they had no reading, and stays where it is. */
  List<Bounds> forecast(int steps, OptionalDouble interval);

  /** The bounding belief of one side. */
  double[] belief(Side side);

  /** The least or the greatest probability of each state. */
  double[] probabilities(Side side);

  /** A bound on the l1 distance of {@link #belief} from the exact one. */
  double distance(Side side);

  /** What the readings have revealed that the model did not. */
  default List<String> notes() {
    return List.of();
  }
}
