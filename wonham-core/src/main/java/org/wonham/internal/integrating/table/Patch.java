package org.wonham.internal.integrating.table;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.wonham.internal.integrating.density.AccuracyException;
import org.wonham.internal.integrating.density.Routes;

/**
 * A rectangle of a {@link KernelTable}: either polynomials that meet the tolerance on it, or two
 * halves.
 *
 * <p>The polynomials are of each entry's logarithm less that of the largest entry, whose own slot
 * holds its logarithm in full. So the entries come out already scaled, with no search for a
 * maximum.
 */
final class Patch {
  /** The number of coefficients in the reading. Two more nodes than this estimate the error. */
  static final int TERMS = 8;

  static final int MOST_LAYERS = 14;
  static final Chebyshev NODES = new Chebyshev(TERMS + 2);

  private static final double NARROWEST = 0x1p-9;
  private static final double THINNEST = 0x1p-6;

  /** How far the logarithm of an entry may rise above that of the one chosen as largest. */
  private static final double HEADROOM = 8;

  /** A rectangle, by its centre and half its size on each axis. */
  record Box(double u, double halfWidth, double octave, double halfHeight) {
    /** Returns the table's u at a node. */
    double uAt(int node) {
      return u + halfWidth * NODES.nodes[node];
    }
  }

  private enum Kind {
    FITTED,
    SPLIT_READINGS,
    SPLIT_OCTAVE,
    UNFITTED
  }

  final KernelTable table;
  final Box box;

  /** The entry that the others are relative to. */
  final int leader;

  /** By Chebyshev polynomial in the octave, then by entry, then by power of the reading. */
  final double[][] coefficients;

  private final Kind kind;
  private final @Nullable Patch[] halves = new Patch[2];

  private Patch(KernelTable table, Box box, Kind kind, int leader, double[][] coefficients) {
    this.table = table;
    this.box = box;
    this.kind = kind;
    this.leader = leader;
    this.coefficients = coefficients;
    table.charge(128 + 8L * coefficients.length * table.entries * TERMS);
  }

  @Nullable Patch find(double u, double octave) {
    Patch patch = this;
    while (patch.kind == Kind.SPLIT_READINGS || patch.kind == Kind.SPLIT_OCTAVE) {
      boolean upper =
          patch.kind == Kind.SPLIT_READINGS ? u >= patch.box.u : octave >= patch.box.octave;
      patch = patch.half(upper ? 1 : 0);
    }
    return patch.kind == Kind.FITTED ? patch : null;
  }

  private Patch half(int side) {
    Patch half = halves[side];
    if (half == null) {
      double sign = side - 0.5;
      Box b = box;
      half =
          fit(
              table,
              kind == Kind.SPLIT_READINGS
                  ? new Box(b.u + sign * b.halfWidth, b.halfWidth / 2, b.octave, b.halfHeight)
                  : new Box(b.u, b.halfWidth, b.octave + sign * b.halfHeight, b.halfHeight / 2));
      halves[side] = half;
    }
    return half;
  }

  /** Returns the interval at one of the nodes across the octave. */
  static double interval(KernelTable table, Box box, int layer) {
    return table.intervalAt(box.octave + box.halfHeight * table.layers.nodes[layer]);
  }

  /** Writes the Chebyshev polynomials of an octave, which weigh the layers of coefficients. */
  void layerWeights(double octave, double[] out) {
    table.layers.polynomials((octave - box.octave) / box.halfHeight, out);
  }

  /** Writes the coefficients of the polynomials in the reading alone, at one octave. */
  void section(double octave, double[] scratch, double[] out) {
    layerWeights(octave, scratch);
    System.arraycopy(coefficients[0], 0, out, 0, out.length);
    for (int layer = 1; layer < coefficients.length; layer++) {
      double weight = scratch[layer];
      double[] terms = coefficients[layer];
      for (int k = 0; k < out.length; k++) {
        out[k] += weight * terms[k];
      }
    }
  }

  static Patch fit(KernelTable table, Box box) {
    int entries = table.entries;
    int layerSize = NODES.size * entries;
    double[] logs = new double[table.layers.size * layerSize];
    double tolerance = Routes.AIM;
    for (int layer = 0; layer < table.layers.size; layer++) {
      try {
        tolerance = Math.max(tolerance, sample(table, box, layer, logs, layer * layerSize));
      } catch (AccuracyException atNode) {
        // The rows themselves may yet be within reach; those that are not will say so.
        return without(table, box, Kind.UNFITTED);
      }
      for (int e = 0; e < entries; e++) {
        if (!resolved(NODES, logs, layer * layerSize + e, entries, tolerance)) {
          return splitReadings(table, box);
        }
      }
    }
    for (int at = 0; at < layerSize; at++) {
      // Across the octave the last two coefficients are kept, so the error is far below them.
      if (!resolved(table.layers, logs, at, layerSize, 20 * tolerance)) {
        return splitOctave(table, box);
      }
    }
    int leader = 0;
    for (int e = 1; e < entries; e++) {
      leader = logs[e] > logs[leader] ? e : leader;
    }
    for (int at = 0; at < logs.length; at += entries) {
      for (int e = 0; e < entries; e++) {
        logs[at + e] -= e == leader ? 0 : logs[at + leader];
        if (e != leader && logs[at + e] > HEADROOM) {
          return at < layerSize ? splitReadings(table, box) : splitOctave(table, box);
        }
      }
    }
    return new Patch(table, box, Kind.FITTED, leader, interpolate(table, logs));
  }

  /** Writes the log densities of the reading at a layer's nodes, and returns their error. */
  private static double sample(KernelTable table, Box box, int layer, double[] logs, int at) {
    DirectReader direct = new DirectReader(table.kernel, Routes.AIM / 20);
    double interval = interval(table, box, layer);
    double error = 0;
    for (int node = 0; node < NODES.size; node++) {
      int start = at + node * table.entries;
      double scale =
          direct.logs(interval, table.kernel.noise, box.uAt(node) / table.resolution, logs, start);
      error = Math.max(error, direct.error);
      for (int e = 0; e < table.entries; e++) {
        logs[start + e] += scale;
      }
    }
    return error;
  }

  private static boolean resolved(
      Chebyshev nodes, double[] logs, int at, int stride, double tolerance) {
    boolean impossible = true;
    for (int node = 0; node < nodes.size; node++) {
      impossible &= logs[at + node * stride] == Double.NEGATIVE_INFINITY;
    }
    double tail = nodes.tail(logs, at, stride);
    return impossible || (Double.isFinite(tail) && tail <= tolerance + 4e-15 * Math.abs(logs[at]));
  }

  private static Patch splitReadings(KernelTable table, Box box) {
    return without(table, box, box.halfWidth > NARROWEST ? Kind.SPLIT_READINGS : Kind.UNFITTED);
  }

  private static Patch splitOctave(KernelTable table, Box box) {
    return without(table, box, box.halfHeight > THINNEST ? Kind.SPLIT_OCTAVE : Kind.UNFITTED);
  }

  private static Patch without(KernelTable table, Box box, Kind kind) {
    return new Patch(table, box, kind, 0, new double[0][]);
  }

  private static double[][] interpolate(KernelTable table, double[] logs) {
    int entries = table.entries;
    int layers = table.layers.size;
    double[][] coefficients = new double[layers][entries * TERMS];
    double[] powers = new double[layers * TERMS];
    for (int e = 0; e < entries; e++) {
      if (logs[e] == Double.NEGATIVE_INFINITY) {
        coefficients[0][e * TERMS] = Double.NEGATIVE_INFINITY;
        continue;
      }
      Arrays.fill(powers, 0);
      for (int layer = 0; layer < layers; layer++) {
        for (int k = TERMS - 1; k >= 0; k--) {
          double c = NODES.coefficient(k, logs, layer * NODES.size * entries + e, entries);
          for (int power = k % 2; power <= k; power += 2) {
            powers[layer * TERMS + power] += c * NODES.powers[k][power];
          }
        }
      }
      for (int k = 0; k < layers; k++) {
        for (int power = 0; power < TERMS; power++) {
          coefficients[k][e * TERMS + power] = table.layers.coefficient(k, powers, power, TERMS);
        }
      }
    }
    return coefficients;
  }
}
