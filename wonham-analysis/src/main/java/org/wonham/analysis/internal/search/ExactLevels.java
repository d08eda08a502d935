package org.wonham.analysis.internal.search;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.wonham.Recording;
import org.wonham.analysis.internal.search.Segmentation.Level;

/** Recognises a signal with no noise, in which every value is a level. */
final class ExactLevels {
  /** So few values are more likely levels than the codes of a converter. */
  static final int FEW_VALUES = 4;

  private ExactLevels() {}

  /** The readings with a level for each value, or null if they take over so many values. */
  static @Nullable Segmentation byValue(List<Recording> recordings, int most) {
    if (!takeAtMost(recordings, most)) {
      return null;
    }
    double[] readings = readings(recordings).toArray();
    double[] values = Arrays.stream(readings).distinct().sorted().toArray();
    return new Segmentation(
        readings, Arrays.stream(readings).mapToInt(y -> Arrays.binarySearch(values, y)).toArray());
  }

  static boolean takeAtMost(List<Recording> recordings, int values) {
    return readings(recordings).distinct().limit(values + 1L).count() <= values;
  }

  /** Adding zero makes one value of 0 and -0. */
  private static DoubleStream readings(List<Recording> recordings) {
    return recordings.stream()
        .flatMapToDouble(r -> IntStream.range(0, r.rows()).mapToDouble(row -> r.reading(row) + 0.0))
        .filter(Double::isFinite);
  }

  /** Whether the signal holds each of its values, as rounded noise and counts do not. */
  static boolean areHeld(Segmentation values) {
    boolean few = values.count() <= FEW_VALUES;
    for (Level level : values.levels()) {
      double share = (double) level.rows() / values.readings().length;
      double memory = 1 - 1 / (level.dwell() * (1 - share));
      if (memory < (few ? 0.5 : 0.75)) {
        return false;
      }
    }
    return few || !chatters(values);
  }

  /** Slow noise also holds a converter's codes, but flickers as it crosses from one to the next. */
  private static boolean chatters(Segmentation values) {
    double expected = values.levels().stream().mapToDouble(l -> l.visits() / l.dwell()).sum();
    long single = values.visits().stream().filter(visit -> visit.rows() == 1).count();
    return single > expected + 3 * Math.sqrt(expected) + 1;
  }

  /** A spread so small beside the gaps that no reading is in doubt. */
  static double nominalSpread(Segmentation values) {
    return IntStream.range(1, values.count())
            .mapToDouble(k -> values.level(k).centre() - values.level(k - 1).centre())
            .min()
            .orElseThrow()
        / 1000;
  }
}
