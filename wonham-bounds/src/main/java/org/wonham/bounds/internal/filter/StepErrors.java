package org.wonham.bounds.internal.filter;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.wonham.InvalidModelException;
import org.wonham.Model;
import org.wonham.bounds.ErrorBounds;
import org.wonham.bounds.Side;
import org.wonham.internal.kernel.Vectors;

/**
 * {@link ErrorBounds#expectedMeanError} for a reduced model. States with the same law and value
 * count as one, which changes nothing in it. Immutable.
 */
public final class StepErrors {
  private record Kind(int law, double value) {}

  private final ReducedModel reduced;
  private final int[] kindOfState;
  private final double[] values;
  private final double[][] cells;
  private final double range;

  /** The bound of a side whose prediction never changes; else NaN. */
  private final double lowerConstant;

  private final double upperConstant;

  public StepErrors(Model model, ReducedModel reduced) {
    ReadingCells.obstacle(model)
        .ifPresent(
            why -> {
              throw new InvalidModelException(
                  "the expected error is a sum over all readings of one column, but " + why);
            });
    this.reduced = reduced;
    int[] lawOfState = Likelihoods.lawOfState(model);
    double[] all = model.chain().values();
    int[] stateOfLaw = new int[Arrays.stream(lawOfState).max().orElseThrow() + 1];
    Map<Kind, Integer> kinds = new HashMap<>();
    kindOfState = new int[all.length];
    for (int x = 0; x < all.length; x++) {
      stateOfLaw[lawOfState[x]] = x;
      Kind kind = new Kind(lawOfState[x], all[x]);
      kinds.putIfAbsent(kind, kinds.size());
      kindOfState[x] = Objects.requireNonNull(kinds.get(kind));
    }
    double[][] byLaw = ReadingCells.of(model, stateOfLaw);
    values = new double[kinds.size()];
    cells = new double[kinds.size()][];
    for (int x = 0; x < all.length; x++) {
      values[kindOfState[x]] = all[x];
      cells[kindOfState[x]] = byLaw[lawOfState[x]];
    }
    range = Arrays.stream(all).max().orElseThrow() - Arrays.stream(all).min().orElseThrow();
    lowerConstant = constant(reduced.lower(), model.chain().initial());
    upperConstant = constant(reduced.upper(), model.chain().initial());
  }

  private double constant(ReducedModel.Bound bound, double[] any) {
    return bound.lumped().isEmpty() ? Double.NaN : from(bound, any);
  }

  /** The bound for one step from a belief, or the range of the values if that is less. */
  public double from(Side side, double[] belief) {
    if (belief.length != kindOfState.length) {
      throw new IllegalArgumentException(
          "the belief has " + belief.length + " states, but the model " + kindOfState.length);
    }
    double known = side == Side.LOWER ? lowerConstant : upperConstant;
    return Double.isNaN(known) ? from(reduced.bound(side), belief) : known;
  }

  private double from(ReducedModel.Bound bound, double[] belief) {
    double[] joint = bound.predict(belief);
    double[] prediction = new double[values.length];
    for (int x = 0; x < joint.length; x++) {
      prediction[kindOfState[x]] += joint[x];
    }
    Vectors.normalise(prediction);
    return Math.min(
        range, ErrorBounds.expectedMeanError(prediction, bound.epsilon(), cells, values));
  }
}
