package org.wonham.internal.stretch;

import static org.wonham.internal.kernel.StretchKernels.WAYS;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.wonham.Recording;
import org.wonham.internal.engine.step.BoundSensor;

/** Chooses the recordings that run side by side. */
public final class Grouping {
  /** A recording with more rows joins no group, since cut up it fills the lanes alone. */
  private static final int MOST_ROWS = 16_384;

  private Grouping() {}

  /**
   * Divides recordings into groups of like length that may run side by side, and lone ones.
   *
   * @return each group's places in the list, the longest recordings first
   */
  public static List<int[]> of(BoundSensor sensor, List<Recording> recordings) {
    if (recordings.size() == 1) {
      return List.of(new int[] {0});
    }
    int[] rows = new int[recordings.size()];
    long all = 0;
    for (int k = 0; k < rows.length; k++) {
      rows[k] = Math.min(recordings.get(k).rows(), MOST_ROWS + 1);
      all += rows[k];
    }
    int[] order = longestFirst(rows);
    List<int[]> groups = new ArrayList<>();
    int enough = appliesTo(sensor) ? Jobs.enoughToCut(sensor.chain().states()) : 0;
    for (int from = 0; from < order.length; from += groups.get(groups.size() - 1).length) {
      int left = order.length - from;
      int size = left == WAYS + 1 ? WAYS - 1 : Math.min(WAYS, left);
      long total = 0;
      for (int k = from; k < from + size; k++) {
        total += rows[order[k]];
      }
      int most = rows[order[from]];
      double places = WAYS * (most + 2.0);
      // Idle lanes cost little beside many full ones, and spare compiling the row-by-row code.
      boolean full = most < enough ? total >= places / 3 || places <= all : total >= 0.75 * places;
      boolean together = enough > 0 && most <= MOST_ROWS && full;
      groups.add(Arrays.copyOfRange(order, from, from + (together ? size : 1)));
    }
    return groups;
  }

  /** Returns whether any recordings could run side by side. If so, only the states matter. */
  public static boolean appliesTo(BoundSensor sensor) {
    return Jobs.suits(sensor);
  }

  /** Sorts places by counting, which keeps those of one length in order. */
  private static int[] longestFirst(int[] rows) {
    int most = 0;
    for (int length : rows) {
      most = Math.max(most, length);
    }
    int[] next = new int[most + 2];
    for (int length : rows) {
      next[most - length + 1]++;
    }
    for (int k = 1; k <= most; k++) {
      next[k] += next[k - 1];
    }
    int[] order = new int[rows.length];
    for (int k = 0; k < rows.length; k++) {
      order[next[most - rows[k]]++] = k;
    }
    return order;
  }

  /** Returns the recordings at some places. */
  public static List<Recording> members(List<Recording> recordings, int[] group) {
    Recording[] members = new Recording[group.length];
    Arrays.setAll(members, k -> recordings.get(group[k]));
    return Group.of(Arrays.asList(members));
  }
}
