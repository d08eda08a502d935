package org.wonham.analysis.internal.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.wonham.analysis.internal.search.Traces.Trace;

/** Decides whether sequences differ in their levels or in whether they move, and counts levels. */
final class PopulationSearch {
  private static final int MOST_STATES = 8;
  private static final int TRIAL_STEPS = 5;
  private static final int STEPS = 40;

  /**
   * In BIC. A few short traces' own levels can imitate one more shared level by a decisive margin.
   */
  private static final double OVERWHELMING = 3 * TrialFits.DECISIVE;

  /** In deviations of the noise: the least spread of levels that matters. */
  private static final double NOTICEABLE = 0.2;

  /** In the same: the least gap between two levels, and between neighbours among more. */
  private static final double GAP_OF_TWO = 1.2;

  private static final double GAP_OF_MORE = 2;

  /** The two halves of one level's correlated noise are up to 2.7 of their own deviations apart. */
  private static final double GAP_IN_COLOUR = 3;

  /** The correlation from row to row at which states can imitate the noise. */
  private static final double COLOURED = 0.1;

  /** Rows; a state that is left sooner holds edges or outliers. */
  private static final double BRIEF = 2;

  private final List<Trace> traces;
  private final SearchOptions options;

  /** The fits with 1, 2, ... states: at shared levels, and at each trace's own. */
  private final List<Population> pooled = new ArrayList<>();

  private final List<Population> varied = new ArrayList<>();

  PopulationSearch(Traces traces, SearchOptions options) {
    this.traces = traces.all;
    this.options = options;
    double[] centre = {0};
    Population one = new Population(this.traces, centre, true, false);
    Arrays.setAll(one.own, s -> new double[] {this.traces.get(s).mean()});
    varied.add(one.climb(STEPS));
    pooled.add(new Population(this.traces, centre, false, false).climb(STEPS));
  }

  /** The fit of one level to each trace. */
  Population still() {
    return varied.get(0);
  }

  /** Whether any model of traces that differ clearly beats every model of traces that do not. */
  boolean tracesDiffer() {
    Population best = still();
    int fruitless = 0;
    while (fruitless < 2 && varied.size() < MOST_STATES && addState()) {
      Population last = varied.get(varied.size() - 1);
      boolean better = last.bic() < best.bic();
      best = better ? last : best;
      boolean promising = last.states() < options.fewest() || areLevels(last) || !beatsPooled(last);
      fruitless += better && fruitless == 0 && promising ? 0 : 1;
      if (better
          && !beats(last, pooled.get(pooled.size() - 1))
          && last.states() >= options.fewest()) {
        return false;
      }
    }
    return beatsPooled(best) && (hasStatic(best) || spreadMatters(best));
  }

  private boolean beatsPooled(Population fit) {
    return pooled.stream().allMatch(other -> lead(fit, other) > OVERWHELMING);
  }

  private static boolean beats(Population richer, Population simpler) {
    return lead(richer, simpler) > TrialFits.DECISIVE;
  }

  /** The fall in BIC. Correlated noise makes the rows fewer than they seem. */
  private static double lead(Population richer, Population simpler) {
    double correlation = Math.max(0, richer.correlation);
    return (simpler.bic() - richer.bic()) * (1 - correlation) / (1 + correlation);
  }

  private static boolean hasStatic(Population fit) {
    return Arrays.stream(fit.moving).anyMatch(probability -> probability < 0.5);
  }

  private static boolean spreadMatters(Population fit) {
    double correlation = Math.max(0, fit.correlation);
    double rows = Arrays.stream(fit.occupancy).sum() / fit.traces.size() / fit.states();
    double byChance = 6 * correlation / (1 - correlation) / rows;
    return IntStream.range(0, fit.states())
        .anyMatch(
            k ->
                fit.levels[k].variance()
                    > (NOTICEABLE * NOTICEABLE + byChance) * fit.sd(k) * fit.sd(k));
  }

  private boolean addState() {
    int states = varied.size() + 1;
    if (!options.proceedsTo(
        "comparing the sequences with " + states + " states", 1 - 1.0 / states)) {
      return false;
    }
    List<Population> starts = splits(pooled.get(states - 2));
    double[] readings =
        traces.stream()
            .flatMapToDouble(trace -> Arrays.stream(Traces.present(trace.y())))
            .toArray();
    starts.add(new Population(traces, spanning(readings, states), false, false));
    Population shared = best(starts);
    starts = splits(varied.get(states - 2));
    starts.add(shared.as(traces, true, true));
    starts.add(new Population(traces, ofLiveliest(states), true, true).placeLevels());
    Population own = best(starts);
    pooled.add(best(List.of(shared, own.as(traces, false, false))));
    varied.add(own);
    return true;
  }

  private static List<Population> splits(Population fit) {
    return new ArrayList<>(IntStream.range(0, fit.states()).mapToObj(fit::splitting).toList());
  }

  private static Population best(List<Population> starts) {
    return starts.stream()
        .map(start -> start.climb(TRIAL_STEPS))
        .min(Comparator.comparingDouble(Population::bic))
        .orElseThrow()
        .climb(STEPS);
  }

  /** Levels spread evenly over the range of some readings, short of its noisy ends. */
  private static double[] spanning(double[] readings, int states) {
    Arrays.sort(readings);
    double low = readings[readings.length / 100];
    double high = readings[readings.length - 1 - readings.length / 100];
    double margin = Math.min(1.5, (high - low) / 4);
    return IntStream.range(0, states)
        .mapToDouble(k -> low + margin + k * (high - low - 2 * margin) / (states - 1))
        .toArray();
  }

  /** The usual levels of the fifth of the traces that vary most beyond their noise. */
  private double[] ofLiveliest(int states) {
    List<double[]> each =
        traces.stream()
            .filter(trace -> trace.rows() > 0)
            .sorted(
                Comparator.comparingDouble(
                    trace -> -trace.rows() * Math.log(trace.variance() / trace.noise())))
            .limit(1 + traces.size() / 5)
            .map(trace -> spanning(Traces.present(trace.y()), states))
            .toList();
    return IntStream.range(0, states)
        .mapToDouble(k -> Traces.median(each.stream().mapToDouble(one -> one[k]).toArray()))
        .toArray();
  }

  /**
   * The best fit whose states are levels, within the range asked for; null if shared levels do as
   * well, or too many are asked for.
   */
  @Nullable Population choose() {
    while (varied.size() < options.fewest()) {
      if (varied.size() == MOST_STATES || !addState()) {
        return null;
      }
    }
    Population best = varied.get(options.fewest() - 1);
    for (Population fit :
        varied.subList(
            options.fewest(),
            Math.max(options.fewest(), Math.min(varied.size(), options.most())))) {
      best = fit.bic() < best.bic() - TrialFits.DECISIVE && areLevels(fit) ? fit : best;
    }
    Population chosen = best.states() == 1 ? best : simplest(best);
    return lead(chosen, pooled.get(chosen.states() - 1)) > OVERWHELMING ? chosen : null;
  }

  /** Drops static traces, and then own levels, unless they are clearly needed. */
  private Population simplest(Population full) {
    Population allMove = full.as(traces, true, false).climb(STEPS);
    boolean imitated =
        full.correlation > COLOURED
            || IntStream.range(0, traces.size())
                .anyMatch(s -> allMove.drifts[s] && full.moving[s] < 0.5);
    Population fit =
        hasStatic(full) && (imitated || full.bic() < allMove.bic() - 2) ? full : allMove;
    Population shared = fit.as(traces, false, fit.someStatic).climb(STEPS);
    return beats(fit, shared) ? fit : shared;
  }

  private static boolean areLevels(Population fit) {
    int[] order = fit.order();
    int n = order.length;
    double least = n == 2 ? GAP_OF_TWO : fit.correlation > COLOURED ? GAP_IN_COLOUR : GAP_OF_MORE;
    for (int place = 0; place < n; place++) {
      int k = order[place];
      double rows = Arrays.stream(fit.moves[k]).sum();
      double staying = fit.moves[k][k] / rows;
      double share = fit.occupancy[k] / Arrays.stream(fit.occupancy).sum();
      boolean brief = staying < 1 - 1 / BRIEF;
      // Outliers come as often after one another as after anything else.
      if (!(rows > 8) || (brief && (n > 2 || Math.abs(staying - share) < 0.1))) {
        return false;
      }
      if (place > 0) {
        int below = order[place - 1];
        double gap = fit.levels[k].mean() - fit.levels[below].mean();
        if (gap < least * (fit.sd(k) + fit.sd(below)) / 2) {
          return false;
        }
      }
    }
    return true;
  }
}
