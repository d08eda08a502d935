package org.wonham.internal.stretch;

import java.util.AbstractList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.wonham.Recording;
import org.wonham.internal.engine.step.RowArrays;

/**
 * Recordings that run side by side, or a lone one. It keeps what no model changes, so that the many
 * passes of a fit find that out once. Threads may share one.
 */
final class Group extends AbstractList<Recording> {
  final long rows;
  final Recording longest;

  /** The values in a row; or 0 if the recordings differ in that, or any has noise levels. */
  final int width;

  private final Recording[] members;

  /** Each is immutable, so threads may race to make it. */
  private @Nullable Intervals intervals;

  private @Nullable Stretches whole;

  private Group(Recording[] members) {
    this.members = members;
    long all = 0;
    Recording most = members[0];
    boolean alike = true;
    for (Recording member : members) {
      all += member.rows();
      most = member.rows() > most.rows() ? member : most;
      alike &= member.width() == members[0].width() && !member.hasNoise();
    }
    rows = all;
    longest = most;
    width = alike ? most.width() : 0;
  }

  static Group of(List<Recording> recordings) {
    return recordings instanceof Group group
        ? group
        : new Group(recordings.toArray(new Recording[0]));
  }

  @Override
  public Recording get(int place) {
    return members[place];
  }

  @Override
  public int size() {
    return members.length;
  }

  /** Returns the layout with a recording in each lane. */
  Stretches sideBySide(int steps) {
    Stretches known = whole;
    if (known == null || known.steps != steps) {
      known = new Stretches(this, steps);
      whole = known;
    }
    return known;
  }

  Intervals intervals() {
    Intervals known = intervals;
    if (known == null) {
      known = measure();
      intervals = known;
    }
    return known;
  }

  /**
   * The times between rows.
   *
   * @param shortest the least that is positive
   * @param repeats how many are the same as the one before
   */
  record Intervals(double shortest, double longest, double total, long repeats, boolean anyZero) {}

  private Intervals measure() {
    double shortest = Double.POSITIVE_INFINITY;
    double most = 0;
    double total = 0;
    long repeats = 0;
    boolean anyZero = false;
    for (Recording member : members) {
      RowArrays arrays = RowArrays.of(member);
      double last = 0;
      for (int row = 1, end = member.rows(); row < end; row++) {
        double interval = arrays.interval(row);
        if (interval == 0) {
          anyZero = true;
        } else if (interval < shortest) {
          shortest = interval;
        }
        most = interval > most ? interval : most;
        repeats += Math.abs(interval - last) <= 1e-8 * last ? 1 : 0;
        last = interval;
      }
      total += member.time(member.rows() - 1) - member.time(0);
    }
    return new Intervals(shortest, most, total, repeats, anyZero);
  }

  long intervalsOver(double length) {
    long count = 0;
    for (int k = intervals().longest() > length ? 0 : members.length; k < members.length; k++) {
      RowArrays arrays = RowArrays.of(members[k]);
      for (int row = 1, end = members[k].rows(); row < end; row++) {
        count += arrays.interval(row) > length ? 1 : 0;
      }
    }
    return count;
  }
}
