package org.wonham.internal.fit.starts;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.chain.Chain;
import org.wonham.internal.fit.parameters.DataSummary;
import org.wonham.internal.fit.statistics.Expectation;
import org.wonham.internal.kernel.Vectors;

/** Picks stretches of long data on which starts can be compared cheaply. */
public final class Excerpts {

  /** This many of the stretches with the highest readings, and the lowest, are always kept. */
  private static final int EXTREMES = 2;

  private static final int STRETCHES = 40;

  private record Stretch(Recording recording, int from, int to) {}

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
    List<Stretch> stretches = cut(recordings, rows);
    BitSet chosen = spread(stretches.size(), (double) rows / data.rows);
    double[] depths = new double[stretches.size()];
    double[] heights = new double[stretches.size()];
    for (int k = 0; k < depths.length; k++) {
      Stretch stretch = stretches.get(k);
      double[] levels = data.levels(stretch.recording(), stretch.from(), stretch.to(), 0);
      depths[k] = highest(levels, -1);
      heights[k] = highest(levels, 1);
    }
    addGreatest(depths, chosen);
    addGreatest(heights, chosen);
    return slices(stretches, chosen);
  }

  /** Returns about that many rows, spread evenly and so typical of all. */
  public static List<Recording> evenly(List<Recording> recordings, int rows) {
    List<Stretch> stretches = cut(recordings, rows);
    return slices(stretches, spread(stretches.size(), (double) rows / rows(recordings)));
  }

  /** Returns a model for parts of recordings, whose first rows a given initial law may rule out. */
  public static Model startingAnywhere(Model model) {
    return model.chain().start() == Chain.Start.GIVEN
        ? model.with(model.chain().withUniformInitial(), model.sensor())
        : model;
  }

  public static long rows(List<Recording> recordings) {
    return recordings.stream().mapToLong(Recording::rows).sum();
  }

  private static List<Stretch> cut(List<Recording> recordings, int rows) {
    List<Stretch> stretches = new ArrayList<>();
    int length = rows / STRETCHES;
    for (Recording recording : recordings) {
      long count = Math.max(1, recording.rows() / length);
      for (long k = 0; k < count; k++) {
        int from = (int) (k * recording.rows() / count);
        int to = (int) ((k + 1) * recording.rows() / count);
        stretches.add(new Stretch(recording, from, to));
      }
    }
    return stretches;
  }

  private static BitSet spread(int stretches, double part) {
    BitSet chosen = new BitSet();
    long wanted = Math.max(1, (long) (stretches * part + 1e-9));
    for (long k = 0; k < wanted; k++) {
      chosen.set((int) (k * stretches / wanted));
    }
    return chosen;
  }

  /** Returns the greatest of the levels times a sign. A missing one never is. */
  private static double highest(double[] levels, int sign) {
    double greatest = Double.NEGATIVE_INFINITY;
    for (double level : levels) {
      greatest = sign * level > greatest ? sign * level : greatest;
    }
    return greatest;
  }

  private static void addGreatest(double[] sizes, BitSet chosen) {
    for (int extreme = 0; extreme < EXTREMES; extreme++) {
      int greatest = Vectors.argMax(sizes, 0, sizes.length);
      chosen.set(greatest);
      sizes[greatest] = Double.NEGATIVE_INFINITY;
    }
  }

  private static List<Recording> slices(List<Stretch> stretches, BitSet chosen) {
    List<Recording> slices = new ArrayList<>();
    for (int k = chosen.nextSetBit(0); k >= 0; k = chosen.nextSetBit(k + 1)) {
      Stretch stretch = stretches.get(k);
      slices.add(stretch.recording().slice(stretch.from(), stretch.to()));
    }
    return List.copyOf(slices);
  }
}
