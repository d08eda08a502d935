package org.wonham.internal.integrating.table;

import org.jspecify.annotations.Nullable;
import org.wonham.internal.integrating.density.AccuracyException;
import org.wonham.internal.integrating.density.Routes;

/** One thread's way into an {@link ExactKernel}. */
public final class KernelReader {
  public final ExactKernel kernel;
  private final int entries;
  private final double[] section;
  private final double[] layerWeights = new double[Patch.MOST_LAYERS];
  private final DirectReader direct;
  private @Nullable Slice recent;

  public KernelReader(ExactKernel kernel) {
    this.kernel = kernel;
    entries = kernel.model.states * kernel.model.states;
    section = new double[entries * Patch.TERMS];
    direct = new DirectReader(kernel, Routes.AIM);
  }

  /**
   * Writes log G less a scale, which leaves no entry above about 1.
   *
   * @param noise the least sigma
   * @param own as for {@link TableStore#table}
   * @param ofIncrement whether the reading, and so the density, is of the increment and not the
   *     average
   * @return the scale
   * @throws AccuracyException if G cannot be had to its accuracy
   */
  public double logs(
      double interval,
      double noise,
      boolean own,
      double reading,
      boolean ofIncrement,
      double[] out,
      int at) {
    double average = (ofIncrement ? reading / interval : reading) - kernel.origin;
    Slice slice = slice(interval, own);
    if (slice != null) {
      double u = average * slice.resolution;
      Slice.Cell cell = slice.find(u);
      if (cell != null) {
        double t = (u - cell.centre) * cell.inverseHalfWidth;
        double scale = evaluate(cell.coefficients, t, cell.leader, out, at);
        return ofIncrement ? scale - slice.logInterval : scale;
      }
    }
    double scale = search(interval, noise, own, average, out, at);
    return ofIncrement ? scale - Math.log(interval) : scale;
  }

  /**
   * Writes a belief times G, on the scale of {@link #logs}, if there is a quicker way to it than by
   * G.
   *
   * @param at where the belief starts, and the product is to
   * @return the scale, or NaN if there is none
   */
  public double predict(
      double interval,
      double noise,
      boolean own,
      double reading,
      boolean ofIncrement,
      double[] belief,
      int at,
      double[] out) {
    if (own && !kernel.noiseVaries) {
      return Double.NaN;
    }
    double average = (ofIncrement ? reading / interval : reading) - kernel.origin;
    double scale = direct.predict(interval, noise, average, belief, at, out);
    return ofIncrement ? scale - Math.log(interval) : scale;
  }

  private @Nullable Slice slice(double interval, boolean own) {
    Slice slice = recent;
    if (slice == null || !slice.serves(interval, own)) {
      slice = kernel.store().slice(interval, own);
      recent = slice;
    }
    return slice;
  }

  private double search(
      double interval, double noise, boolean own, double average, double[] out, int at) {
    KernelTable table = kernel.store().table(interval, own);
    if (table != null) {
      double u = average * table.resolution;
      double octave = table.octaveOf(interval);
      Patch patch = table.find(u, octave);
      if (patch != null) {
        patch.section(octave, layerWeights, section);
        return evaluate(
            section, (u - patch.box.u()) / patch.box.halfWidth(), patch.leader, out, at);
      }
    }
    return direct.logs(interval, noise, average, out, at);
  }

  private double evaluate(double[] c, double t, int leader, double[] out, int at) {
    // A constant count lets the compiler unroll the loop, and check the bounds once.
    switch (entries) {
      case 4 -> polynomials(4, c, t, out, at);
      case 9 -> polynomials(9, c, t, out, at);
      default -> polynomials(entries, c, t, out, at);
    }
    double scale = out[at + leader];
    out[at + leader] = 0;
    return scale;
  }

  /** Estrin's scheme, whose products do not wait for each other as Horner's do. */
  private static void polynomials(int count, double[] c, double t, double[] out, int at) {
    double t2 = t * t;
    double t4 = t2 * t2;
    for (int e = 0; e < count; e++) {
      int k = e * Patch.TERMS;
      out[at + e] =
          ((c[k] + c[k + 1] * t) + (c[k + 2] + c[k + 3] * t) * t2)
              + ((c[k + 4] + c[k + 5] * t) + (c[k + 6] + c[k + 7] * t) * t2) * t4;
    }
  }
}
