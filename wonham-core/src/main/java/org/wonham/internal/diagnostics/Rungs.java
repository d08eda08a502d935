package org.wonham.internal.diagnostics;

import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.Optional;
import java.util.stream.IntStream;
import org.wonham.Model;
import org.wonham.chain.Chain;

/** A model's states, grouped into three or more levels that are about equally spaced. */
public final class Rungs {
  /** States whose means are within this share of a step have one level. */
  private static final double SAME = 0.25;

  /** The share of the mean step by which another may differ from it. */
  private static final double UNEVEN = 0.12;

  /** From the lowest up. */
  public final double[] levels;

  private final Chain chain;
  private final int[] byState;

  private Rungs(Chain chain, double[] levels, int[] byState) {
    this.chain = chain;
    this.levels = levels;
    this.byState = byState;
  }

  /** Returns nothing for a model whose levels are not so. */
  public static Optional<Rungs> of(Model model) {
    if (model.sensor().width() != 1 || !model.sensor().parameterNames().contains("mean")) {
      return Optional.empty();
    }
    double[] given = model.sensor().parameter("mean");
    double[] means = given.length == 0 ? model.chain().values() : given;
    int[] order =
        IntStream.range(0, means.length)
            .boxed()
            .sorted(Comparator.comparingDouble(state -> means[state]))
            .mapToInt(Integer::intValue)
            .toArray();
    double widest =
        IntStream.range(1, order.length)
            .mapToDouble(k -> means[order[k]] - means[order[k - 1]])
            .max()
            .orElse(0);
    int[] byState = new int[means.length];
    for (int k = 1; k < order.length; k++) {
      byState[order[k]] =
          byState[order[k - 1]] + (means[order[k]] - means[order[k - 1]] > SAME * widest ? 1 : 0);
    }
    int top = byState[order[order.length - 1]];
    if (top < 2) {
      return Optional.empty();
    }
    DoubleSummaryStatistics[] groups = new DoubleSummaryStatistics[top + 1];
    Arrays.setAll(groups, rung -> new DoubleSummaryStatistics());
    IntStream.range(0, means.length).forEach(state -> groups[byState[state]].accept(means[state]));
    double[] levels =
        Arrays.stream(groups).mapToDouble(DoubleSummaryStatistics::getAverage).toArray();
    double step = (levels[top] - levels[0]) / top;
    boolean even =
        Arrays.stream(groups).allMatch(group -> group.getMax() - group.getMin() <= SAME * step)
            && IntStream.range(0, top)
                .allMatch(k -> Math.abs(levels[k + 1] - levels[k] - step) <= UNEVEN * step);
    // Copies with levels between closed and open make more rungs than there are channels.
    boolean counted = model.chain().copies() == 1 || model.chain().copies() == top;
    return even && counted
        ? Optional.of(new Rungs(model.chain(), levels, byState))
        : Optional.empty();
  }

  /** A state's level, from 0 for the lowest. */
  public int of(int state) {
    return byState[state];
  }

  /** Whether the lowest level is the one with every channel closed, given the time at each. */
  public boolean opensUpward(double[] times) {
    int top = levels.length - 1;
    if (isNamedClosed(0) != isNamedClosed(top)) {
      return isNamedClosed(0);
    }
    if (chain.copies() > 1) {
      return byState[0] == 0;
    }
    double half = (levels[top] - levels[0]) / top / 2;
    if (Math.min(Math.abs(levels[0]), Math.abs(levels[top])) < half) {
      return Math.abs(levels[0]) < half;
    }
    return times[0] >= times[top];
  }

  private boolean isNamedClosed(int rung) {
    return IntStream.range(0, byState.length)
        .filter(state -> byState[state] == rung)
        .anyMatch(state -> chain.stateName(state).matches("(?i)(\\d+_)?closed.*"));
  }
}
