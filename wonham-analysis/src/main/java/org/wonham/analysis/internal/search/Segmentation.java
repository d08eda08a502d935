package org.wonham.analysis.internal.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.inference.StatePath;

/** Readings laid end to end, each assigned to a level. Levels are numbered upward from 0. */
final class Segmentation {
  private static final double SD_PER_MEDIAN_DEVIATION = 1.4826;

  /** The centre is the median and the spread a robust sd, so that edges and spikes move neither. */
  record Level(double centre, double spread, double mean, int rows, int visits) {
    double dwell() {
      return (double) rows / visits;
    }
  }

  /** An unbroken stay at one level. */
  record Visit(int level, int from, int rows) {}

  private final double[] readings;
  private final int[] labels;
  private final List<Level> levels = new ArrayList<>();
  private final List<Visit> visits = new ArrayList<>();

  /** Labels may be any numbers from 0; those in use are renumbered by level. */
  Segmentation(double[] readings, int[] anyLabels) {
    int count = Arrays.stream(anyLabels).max().orElse(-1) + 1;
    Level[] byLabel = new Level[count];
    List<Integer> used = new ArrayList<>();
    for (int label = 0; label < count; label++) {
      int[] rows = rowsOf(anyLabels, label);
      if (rows.length > 0) {
        byLabel[label] = describe(readings, rows);
        used.add(label);
      }
    }
    used.sort(Comparator.comparingDouble(label -> byLabel[label].centre()));
    int[] rank = new int[count];
    for (int label : used) {
      rank[label] = levels.size();
      levels.add(byLabel[label]);
    }
    this.readings = readings;
    this.labels = Arrays.stream(anyLabels).map(label -> rank[label]).toArray();
    int from = 0;
    for (int row = 1; row <= labels.length; row++) {
      if (row == labels.length || labels[row] != labels[from]) {
        visits.add(new Visit(labels[from], from, row - from));
        from = row;
      }
    }
  }

  /** By the model's best path. Missing readings are left out. */
  static Segmentation of(Model model, List<Recording> recordings) {
    List<StatePath> paths = model.decode(recordings);
    double[] readings = new double[recordings.stream().mapToInt(Recording::rows).sum()];
    int[] labels = new int[readings.length];
    int count = 0;
    for (int s = 0; s < recordings.size(); s++) {
      for (int row = 0; row < recordings.get(s).rows(); row++) {
        double reading = recordings.get(s).reading(row);
        if (!Double.isNaN(reading)) {
          readings[count] = reading;
          labels[count++] = paths.get(s).state(row);
        }
      }
    }
    return new Segmentation(Arrays.copyOf(readings, count), Arrays.copyOf(labels, count));
  }

  private static int[] rowsOf(int[] labels, int label) {
    return IntStream.range(0, labels.length).filter(row -> labels[row] == label).toArray();
  }

  private static Level describe(double[] readings, int[] rows) {
    double[] values = new double[rows.length];
    int visits = 0;
    for (int i = 0; i < rows.length; i++) {
      values[i] = readings[rows[i]];
      visits += i == 0 || rows[i] != rows[i - 1] + 1 ? 1 : 0;
    }
    double mean = Arrays.stream(values).sum() / values.length;
    double centre = median(values);
    Arrays.setAll(values, i -> Math.abs(values[i] - centre));
    return new Level(centre, SD_PER_MEDIAN_DEVIATION * median(values), mean, rows.length, visits);
  }

  private static double median(double[] values) {
    Arrays.sort(values);
    return (values[(values.length - 1) / 2] + values[values.length / 2]) / 2;
  }

  int count() {
    return levels.size();
  }

  Level level(int index) {
    return levels.get(index);
  }

  List<Level> levels() {
    return levels;
  }

  List<Visit> visits() {
    return visits;
  }

  double[] readings() {
    return readings;
  }

  /** The changes of level, without the visits that one or two outliers could make. */
  int events() {
    int events = 0;
    int last = -1;
    for (Visit visit : visits) {
      if (visit.rows() > 2 && visit.level() != last) {
        events++;
        last = visit.level();
      }
    }
    return events;
  }

  /** The sd of the noise about the levels, all levels pooled. */
  double spread() {
    double squares = levels.stream().mapToDouble(l -> l.rows() * l.spread() * l.spread()).sum();
    return Math.sqrt(squares / readings.length);
  }

  /** The gap from a level to the next, in noise deviations (Ashman's D). */
  double separation(int lower) {
    Level a = level(lower);
    Level b = level(lower + 1);
    return (b.centre() - a.centre()) * Math.sqrt(2) / Math.hypot(a.spread(), b.spread());
  }

  /** Row-to-row probabilities, with a fraction of a count added so that none is held at zero. */
  double[][] transitions() {
    double[][] matrix = new double[count()][count()];
    for (int row = 1; row < labels.length; row++) {
      matrix[labels[row - 1]][labels[row]]++;
    }
    for (double[] from : matrix) {
      double total = Arrays.stream(from).sum() + 0.5;
      Arrays.setAll(from, to -> (from[to] + 0.5 / from.length) / total);
    }
    return matrix;
  }

  Segmentation without(int level) {
    return relabelled(label -> label == level ? -1 : label);
  }

  /** With each row of a level given to the nearer of the levels either side. */
  Segmentation sharingOut(int level) {
    double middle = (level(level - 1).centre() + level(level + 1).centre()) / 2;
    int[] shared = labels.clone();
    for (int row = 0; row < shared.length; row++) {
      if (shared[row] == level) {
        shared[row] += readings[row] < middle ? -1 : 1;
      }
    }
    return new Segmentation(readings, shared);
  }

  double[] readingsOf(int level) {
    return Arrays.stream(rowsOf(labels, level)).mapToDouble(row -> readings[row]).toArray();
  }

  /** With a level's rows divided among the states of a model of them alone. */
  Segmentation dividing(int level, Model within) {
    StatePath path = within.decode(Recording.of(readingsOf(level)));
    int[] rows = rowsOf(labels, level);
    int[] divided = labels.clone();
    for (int i = 0; i < rows.length; i++) {
      divided[rows[i]] = count() + path.state(i);
    }
    return new Segmentation(readings, divided);
  }

  Segmentation joining(int lower) {
    return relabelled(label -> label == lower + 1 ? lower : label);
  }

  private Segmentation relabelled(IntUnaryOperator change) {
    int[] kept =
        IntStream.range(0, labels.length).filter(r -> change.applyAsInt(labels[r]) >= 0).toArray();

    return new Segmentation(
        Arrays.stream(kept).mapToDouble(row -> readings[row]).toArray(),
        Arrays.stream(kept).map(row -> change.applyAsInt(labels[row])).toArray());
  }
}
