package org.wonham.internal.fit.starts;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.wonham.Recording;
import org.wonham.internal.fit.parameters.DataSummary;
import org.wonham.internal.fit.statistics.Expectation;

/** Picks stretches of long data on which starts can be compared cheaply. */
public final class Excerpts {

  /** This many of the stretches with the highest readings, and the lowest, are always kept. */
  private static final int EXTREMES = 2;

  private static final int STRETCHES = 40;

  private record Stretch(Recording recording, int from, int to, double least, double greatest) {}

  private Excerpts() {}

  /** How many rows are enough to compare starts on: fewer where each costs more. */
  public static int usualRows(List<Recording> recordings, boolean continuous, boolean integrals) {
    return 16_000 / (continuous && Expectation.isUneven(recordings) ? 4 : 1) / (integrals ? 4 : 1);
  }

  /**
   * Returns about that many rows, spread evenly, with the extremes added so that a rare level is
   * not missed; or the same list, if it is not much longer than that.
   */
  public static List<Recording> of(List<Recording> recordings, DataSummary data, int rows) {
    if (data.rows <= 1.5 * rows) {
      return recordings;
    }
    List<Stretch> stretches = new ArrayList<>();
    int length = rows / STRETCHES;
    for (Recording recording : recordings) {
      long count = Math.max(1, recording.rows() / length);
      for (long k = 0; k < count; k++) {
        int from = (int) (k * recording.rows() / count);
        int to = (int) ((k + 1) * recording.rows() / count);
        stretches.add(measure(recording, from, to, data));
      }
    }
    Set<Integer> chosen = new TreeSet<>();
    long wanted = Math.max(1, (long) stretches.size() * rows / data.rows);
    for (long k = 0; k < wanted; k++) {
      chosen.add((int) (k * stretches.size() / wanted));
    }
    addFirst(chosen, stretches, Comparator.comparingDouble(Stretch::least));
    addFirst(chosen, stretches, Comparator.comparingDouble(Stretch::greatest).reversed());
    return chosen.stream()
        .map(stretches::get)
        .map(stretch -> stretch.recording().slice(stretch.from(), stretch.to()))
        .toList();
  }

  private static void addFirst(
      Set<Integer> chosen, List<Stretch> stretches, Comparator<Stretch> order) {
    IntStream.range(0, stretches.size())
        .boxed()
        .sorted(Comparator.comparing(stretches::get, order))
        .limit(EXTREMES)
        .forEach(chosen::add);
  }

  private static Stretch measure(Recording recording, int from, int to, DataSummary data) {
    double least = Double.POSITIVE_INFINITY;
    double greatest = Double.NEGATIVE_INFINITY;
    for (int row = from; row < to; row++) {
      double level = data.level(recording, row, 0);
      least = level < least ? level : least;
      greatest = level > greatest ? level : greatest;
    }
    return new Stretch(recording, from, to, least, greatest);
  }
}
