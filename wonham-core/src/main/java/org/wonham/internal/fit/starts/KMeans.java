package org.wonham.internal.fit.starts;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;

/**
 * k-means over points that are stored row after row, for first guesses at the states. Threads may
 * share one.
 */
final class KMeans {

  /** Centres settle on about this many of the points. */
  private static final int ENOUGH = 4000;

  private final double[] points;
  private final int width;
  private final int count;
  private double[] sorted = {};

  KMeans(double[] points, int width) {
    this.points = points;
    this.width = width;
    count = points.length / width;
  }

  /** Centres that split the points into groups of equal size along the first column. */
  double[] atQuantiles(int clusters) {
    double[] sorted = sortedFirstColumn();
    return nearestTo(clusters, c -> sorted[(int) ((c + 0.5) * count / clusters)]);
  }

  /** Centres spread evenly over the first column's range, less its far outliers. */
  double[] acrossRange(int clusters) {
    double[] sorted = sortedFirstColumn();
    double low = sorted[count / 1000];
    double high = sorted[count - 1 - count / 1000];
    return nearestTo(clusters, c -> low + (high - low) * (c + 0.5) / clusters);
  }

  private synchronized double[] sortedFirstColumn() {
    if (sorted.length == 0) {
      sorted = new double[count];
      Arrays.setAll(sorted, point -> points[point * width]);
      Arrays.sort(sorted);
    }
    return sorted;
  }

  private double[] nearestTo(int clusters, IntToDoubleFunction target) {
    double[] centres = new double[clusters * width];
    for (int c = 0; c < clusters; c++) {
      double wanted = target.applyAsDouble(c);
      int nearest = 0;
      for (int at = 0; at < points.length; at += width) {
        if (Math.abs(points[at] - wanted) < Math.abs(points[nearest] - wanted)) {
          nearest = at;
        }
      }
      System.arraycopy(points, nearest, centres, c * width, width);
    }
    return centres;
  }

  /** Draws each centre in proportion to its squared distance from the rest (k-means++). */
  double[] drawn(int clusters, SplittableRandom random) {
    double[] centres = new double[clusters * width];
    double[] distances = new double[count];
    Arrays.fill(distances, Double.POSITIVE_INFINITY);
    int chosen = random.nextInt(count);
    for (int c = 0; c < clusters; c++) {
      System.arraycopy(points, chosen * width, centres, c * width, width);
      double total = 0;
      for (int point = 0; point < count; point++) {
        distances[point] = Math.min(distances[point], distance(point, centres, c));
        total += distances[point];
      }
      double target = random.nextDouble() * total;
      for (chosen = 0; chosen < count - 1 && target >= distances[chosen]; chosen++) {
        target -= distances[chosen];
      }
    }
    return centres;
  }

  /** Moves the centres by some rounds of Lloyd's algorithm, and returns each point's nearest. */
  int[] label(double[] centres, int rounds) {
    int stride = 1 + count / ENOUGH;
    for (int round = 0; round < rounds; round++) {
      double[] sums = new double[centres.length];
      int[] sizes = new int[centres.length / width];
      for (int point = 0; point < count; point += stride) {
        int c = nearest(point, centres);
        sizes[c]++;
        for (int i = 0; i < width; i++) {
          sums[c * width + i] += points[point * width + i];
        }
      }
      Arrays.setAll(centres, k -> sizes[k / width] > 0 ? sums[k] / sizes[k / width] : centres[k]);
    }
    int[] labels = new int[count];
    Arrays.setAll(labels, point -> nearest(point, centres));
    return labels;
  }

  private int nearest(int point, double[] centres) {
    int nearest = 0;
    double least = Double.POSITIVE_INFINITY;
    for (int c = 0; c * width < centres.length; c++) {
      double distance = distance(point, centres, c);
      if (distance < least) {
        least = distance;
        nearest = c;
      }
    }
    return nearest;
  }

  private double distance(int point, double[] centres, int c) {
    double sum = 0;
    for (int i = 0; i < width; i++) {
      double difference = points[point * width + i] - centres[c * width + i];
      sum += difference * difference;
    }
    return sum;
  }
}
