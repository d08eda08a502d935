package org.wonham.analysis.internal.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.wonham.Recording;

/** The part of a long recording on which models are compared. */
final class Subsample {
  private static final int MOST_ROWS = 120_000;
  private static final int STRETCH = 2_000;
  private static final int BANDS = 24;
  private static final int HELD = 4;

  private Subsample() {}

  /**
   * Stretches spread evenly over the recordings. A rare level could fall between them, so for each
   * band of amplitudes the stretch that stays longest in it is added.
   */
  static List<Recording> of(List<Recording> recordings) {
    return of(recordings, MOST_ROWS);
  }

  /** The same, for about so many rows. */
  static List<Recording> of(List<Recording> recordings, int most) {
    int length = Math.min(STRETCH, most / 48);
    long rows = recordings.stream().mapToLong(Recording::rows).sum();
    if (rows <= most) {
      return recordings;
    }
    List<Recording> stretches = new ArrayList<>();
    for (Recording recording : recordings) {
      for (int from = 0; from < recording.rows(); from += length) {
        stretches.add(recording.slice(from, Math.min(recording.rows(), from + length)));
      }
    }
    TreeSet<Integer> chosen = new TreeSet<>(richestInEachBand(stretches));
    long wanted = Math.max(1, stretches.size() * (most * 3L / 4) / rows);
    for (long k = 0; k < wanted; k++) {
      chosen.add((int) ((2 * k + 1) * stretches.size() / (2 * wanted)));
    }
    return chosen.stream().map(stretches::get).toList();
  }

  private static List<Integer> richestInEachBand(List<Recording> stretches) {
    List<double[]> means = stretches.stream().map(Subsample::shortMeans).toList();
    var range = means.stream().flatMapToDouble(Arrays::stream).summaryStatistics();
    int[][] counts = new int[BANDS][stretches.size()];
    for (int s = 0; s < means.size(); s++) {
      for (double mean : means.get(s)) {
        double place = (mean - range.getMin()) / (range.getMax() - range.getMin());
        counts[Math.min(BANDS - 1, (int) (place * BANDS))][s]++;
      }
    }
    return Arrays.stream(counts)
        .map(band -> IntStream.range(0, band.length).boxed().max(by(band)).orElseThrow())
        .toList();
  }

  private static Comparator<Integer> by(int[] counts) {
    return Comparator.comparingInt(stretch -> counts[stretch]);
  }

  private static double[] shortMeans(Recording stretch) {
    double[] means = new double[stretch.rows() / HELD];
    for (int row = 0; row < means.length * HELD; row++) {
      means[row / HELD] += stretch.reading(row, 0) / HELD;
    }
    return Arrays.stream(means).filter(Double::isFinite).toArray();
  }
}
