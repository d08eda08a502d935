package org.wonham.analysis.internal.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.wonham.analysis.internal.search.Segmentation.Level;
import org.wonham.analysis.internal.search.Segmentation.Visit;

/**
 * Sorts the states of a fit into levels of the signal and artefacts of the noise. Spikes and edges
 * are removed, and neighbours that cannot be told apart are joined, until every level left stands.
 */
final class LevelPruning {
  /** Drift cut in two has halves about 3.5 deviations apart, and a sine wave 4.1. */
  private static final double BEYOND_DRIFT = 6;

  /** The share of their gap that a step crosses at once. Drift crosses 0.13, a sine wave 0.3. */
  private static final double ABRUPT = 0.6;

  private static final int FEWEST_ROWS = 4;

  private final double[] sorted;
  private final Set<String> artefacts = new LinkedHashSet<>();
  private Segmentation levels;

  private LevelPruning(Segmentation states) {
    sorted = states.readings().clone();
    Arrays.sort(sorted);
    levels = states;
  }

  /** Leaves the levels that are peaks of the histogram, with steps between them. */
  static LevelPruning of(Segmentation states) {
    LevelPruning pruning = new LevelPruning(states);
    boolean changed = true;
    while (changed && pruning.levels.count() > 1) {
      changed = pruning.dropSpike() || pruning.dropEdge() || pruning.joinNeighbours();
    }
    return pruning;
  }

  static Segmentation withoutEdges(Segmentation states) {
    LevelPruning pruning = new LevelPruning(states);
    return pruning.dropEdge() ? withoutEdges(pruning.levels) : states;
  }

  Segmentation levels() {
    return levels;
  }

  /** What the states that were not levels had been fitted to. */
  List<String> artefacts() {
    return new ArrayList<>(artefacts);
  }

  private boolean dropSpike() {
    for (int k = 0; k < levels.count(); k++) {
      if (levels.level(k).rows() < Math.min(FEWEST_ROWS, sorted.length / 10)) {
        artefacts.add("a few outliers");
        levels = levels.without(k);
        return true;
      }
    }
    return false;
  }

  private boolean dropEdge() {
    for (int k = 1; k + 1 < levels.count(); k++) {
      if (isEdge(k)) {
        artefacts.add("the edges between levels");
        levels = levels.sharingOut(k);
        return true;
      }
    }
    return false;
  }

  /**
   * An instrument takes time to move between levels, and the readings on the way fit a brief state
   * between them. They make no peak in the histogram unless the steps keep time with the samples.
   */
  private boolean isEdge(int k) {
    double dwell = levels.level(k).dwell();
    if (dwell > 0.5 * Math.min(longestDwell(0, k), longestDwell(k + 1, levels.count()))) {
      return false;
    }
    List<Visit> visits = levels.visits();
    int passages = 0;
    for (int v = 1; v + 1 < visits.size(); v++) {
      boolean opposite = (visits.get(v - 1).level() < k) != (visits.get(v + 1).level() < k);
      passages += visits.get(v).level() == k && opposite ? 1 : 0;
    }
    double passing = (double) passages / levels.level(k).visits();
    if (hasValley(k - 1) && hasValley(k)) {
      return passing > 0.8 && dwell < 2.5;
    }
    return passing > 0.5 || dwell < 10;
  }

  private double longestDwell(int from, int to) {
    return levels.levels().subList(from, to).stream().mapToDouble(Level::dwell).max().orElse(0);
  }

  private boolean joinNeighbours() {
    List<Integer> closestFirst =
        IntStream.range(0, levels.count() - 1)
            .boxed()
            .sorted(Comparator.comparingDouble(levels::separation))
            .toList();
    for (int k : closestFirst) {
      if (!distinct(k)) {
        artefacts.add("parts of one peak");
        levels = levels.joining(k);
        return true;
      }
    }
    return false;
  }

  private boolean distinct(int lower) {
    return hasValley(lower)
        && (levels.separation(lower) >= BEYOND_DRIFT || abruptness(lower) >= ABRUPT);
  }

  /** Whether the histogram dips, by more than chance, between a level and the next. */
  private boolean hasValley(int lower) {
    Level a = levels.level(lower);
    Level b = levels.level(lower + 1);
    double gap = b.centre() - a.centre();
    double reach = Math.min(gap / 8, Math.max(gap / 16, Math.max(a.spread(), b.spread())));
    int peak = Math.min(near(a.centre(), reach), near(b.centre(), reach));
    int valley = peak;
    for (int step = 2; step <= 10; step++) {
      valley = Math.min(valley, near(a.centre() + gap * step / 12, reach));
    }
    // An empty gap needs no statistics, unless what lies beyond it is a scatter of single rows.
    boolean scatter =
        Math.min(a.dwell(), b.dwell()) < 3 && Math.min(a.rows(), b.rows()) < sorted.length / 5;
    boolean emptyGap = valley == 0 && peak > 0 && !scatter;
    return emptyGap || (valley < 0.75 * peak && peak - valley > 3 * Math.sqrt(peak + valley));
  }

  private int near(double centre, double reach) {
    return below(Math.nextUp(centre + reach)) - below(centre - reach);
  }

  private int below(double value) {
    int low = 0;
    int high = sorted.length;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (sorted[middle] < value) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /**
   * How much of the gap from a level to the next is crossed between the last eighth of one visit
   * and the first eighth of the next. Long visits count for most. Drift goes on unseen while the
   * signal is elsewhere, so changes by way of other levels count only if direct ones are few.
   */
  private double abruptness(int lower) {
    double[] crossed = new double[2];
    double[] weights = new double[2];
    Visit left = null;
    for (Visit right : levels.visits()) {
      if (right.level() != lower && right.level() != lower + 1) {
        continue;
      }
      if (left != null && left.level() != right.level()) {
        int end = left.from() + left.rows();
        double before = mean(levels.readings(), end - (left.rows() + 7) / 8, end);
        double after = mean(levels.readings(), right.from(), right.from() + (right.rows() + 7) / 8);
        double weight = Math.min(left.rows(), right.rows());
        int route = end == right.from() ? 0 : 1;
        crossed[route] += weight * (after - before) * (right.level() - left.level());
        weights[route] += weight;
      }
      left = right;
    }
    int route = weights[0] >= weights[1] / 2 ? 0 : 1;
    double gap = levels.level(lower + 1).centre() - levels.level(lower).centre();
    return crossed[route] / weights[route] / gap;
  }

  private static double mean(double[] values, int from, int to) {
    return Arrays.stream(values, from, to).sum() / (to - from);
  }
}
