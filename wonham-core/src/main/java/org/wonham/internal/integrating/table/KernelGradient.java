package org.wonham.internal.integrating.table;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.wonham.internal.integrating.density.Density;
import org.wonham.internal.integrating.density.DensityGradient;
import org.wonham.internal.integrating.density.UnitInterval;
import org.wonham.internal.integrating.occupation.TableGradient;

/**
 * Differentiates Σ weight × log G over many rows. A table is linear in its values at the nodes, so
 * a row only adds to the moments of its patch. Those become weights on the nodes, and the nodes'
 * densities are differentiated once.
 */
public final class KernelGradient {
  private static final int TERMS = Patch.TERMS;

  /** What has been gathered is passed on when there are this many parts, to bound the memory. */
  private static final int MOST_PARTS = 1024;

  /** At [power][node], the share of the node's value in the coefficient of t^power. */
  private static final double[][] SHARES = new double[TERMS][Patch.NODES.size];

  static {
    for (int k = 0; k < TERMS; k++) {
      for (int power = 0; power <= k; power++) {
        for (int node = 0; node < Patch.NODES.size; node++) {
          SHARES[power][node] += Patch.NODES.powers[k][power] * Patch.NODES.analysis[k][node];
        }
      }
    }
  }

  /** Σ weight × t^power by entry and power, over the rows in one patch at one octave. */
  private static final class Moments {
    final Patch patch;
    final double octave;
    final double[] sums;

    Moments(Patch patch, double octave) {
      this.patch = patch;
      this.octave = octave;
      sums = new double[patch.table.entries * TERMS];
    }
  }

  /** By rate (with the diagonal moving too), by mean, and by sigma. */
  public final double[] byRates;

  public final double[] byMeans;
  public final double[] bySigmas;

  public final ExactKernel kernel;
  private final int n;
  private final @Nullable TableGradient sums;
  private final Map<Place, Moments> moments = new LinkedHashMap<>();
  private final Map<Patch, double[][]> layered = new LinkedHashMap<>();
  private final Map<Density, DensityGradient> densities = new LinkedHashMap<>();
  private final double[] layerWeights = new double[Patch.MOST_LAYERS];

  /** The moments last used, by the reading's place, which spares most rows the search. */
  private final @Nullable Moments[] recent = new Moments[2048];

  private double recentInterval = Double.NaN;

  private boolean recentOwn;
  private @Nullable KernelTable table;
  private double octave;

  private record Place(Patch patch, double octave) {}

  public KernelGradient(ExactKernel kernel) {
    this.kernel = kernel;
    n = kernel.model.states;
    byRates = new double[n * n];
    byMeans = new double[n];
    bySigmas = new double[n];
    sums = kernel.occupation == null ? null : new TableGradient(kernel.occupation);
  }

  /** Adds Σ weights[e] × log G[e] for one row. The weights may be overwritten. */
  public void add(double interval, double noise, boolean own, double average, double[] weights) {
    choose(interval, own);
    double u = table == null ? 0 : (average - kernel.origin) * table.resolution;
    Moments found = table == null ? null : momentsAt(table, u);
    if (found == null) {
      addDirectly(interval, noise, average - kernel.origin, weights);
      if (densities.size() > MOST_PARTS) {
        flushDensities();
      }
      return;
    }
    double t = (u - found.patch.box.u()) / found.patch.box.halfWidth();
    switch (weights.length) {
      case 4 -> addMoments(4, weights, t, found.sums);
      case 9 -> addMoments(9, weights, t, found.sums);
      default -> addMoments(weights.length, weights, t, found.sums);
    }
  }

  /**
   * Adds a row from the beliefs before it and its posterior's ratios, if that is quicker than from
   * its weights, and returns whether it did.
   */
  public boolean add(
      double interval,
      double noise,
      boolean own,
      double average,
      double[] beliefs,
      double[] ratios,
      int at) {
    choose(interval, own);
    return table == null
        && sums != null
        && sums.add(interval, noise, average - kernel.origin, beliefs, ratios, at);
  }

  private void choose(double interval, boolean own) {
    if (interval != recentInterval || own != recentOwn) {
      table = kernel.store().table(interval, own);
      octave = table == null ? 0 : table.octaveOf(interval);
      recentInterval = interval;
      recentOwn = own;
    }
  }

  private static void addMoments(int count, double[] weights, double t, double[] sums) {
    for (int e = 0; e < count; e++) {
      double term = weights[e];
      for (int k = 0; k < TERMS; k++) {
        sums[e * TERMS + k] += term;
        term *= t;
      }
    }
  }

  private @Nullable Moments momentsAt(KernelTable table, double u) {
    int slot = (int) Math.floor(u * 32) & (recent.length - 1);
    Moments found = recent[slot];
    if (found != null && found.patch.table == table && found.octave == octave) {
      double offset = u - found.patch.box.u();
      if (offset >= -found.patch.box.halfWidth() && offset < found.patch.box.halfWidth()) {
        return found;
      }
    }
    Patch patch = table.find(u, octave);
    if (patch == null) {
      return null;
    }
    if (moments.size() > MOST_PARTS) {
      flushMoments();
    }
    found = moments.computeIfAbsent(new Place(patch, octave), at -> new Moments(patch, at.octave));
    recent[slot] = found;
    return found;
  }

  private void addDirectly(double interval, double noise, double average, double[] weights) {
    if (sums == null || !sums.add(interval, noise, average, weights)) {
      densities
          .computeIfAbsent(kernel.density(interval, noise), DensityGradient::new)
          .add(average, weights);
    }
  }

  /** Completes the derivatives. */
  public void finish() {
    flushMoments();
    flushPatches();
    flushDensities();
    if (sums != null) {
      sums.finish().addTo(byRates, byMeans, bySigmas);
    }
  }

  private void flushMoments() {
    for (Moments each : moments.values()) {
      double[][] sums =
          layered.computeIfAbsent(
              each.patch, patch -> new double[patch.coefficients.length][each.sums.length]);
      each.patch.layerWeights(each.octave, layerWeights);
      for (int k = 0; k < sums.length; k++) {
        for (int at = 0; at < each.sums.length; at++) {
          sums[k][at] += layerWeights[k] * each.sums[at];
        }
      }
    }
    moments.clear();
    Arrays.fill(recent, null);
    if (layered.size() > 4 * MOST_PARTS) {
      flushPatches();
    }
  }

  private void flushPatches() {
    double[] onLayer = new double[n * n * TERMS];
    double[] onNode = new double[n * n];
    layered.forEach(
        (patch, sums) -> {
          Chebyshev layers = patch.table.layers;
          for (int layer = 0; layer < layers.size; layer++) {
            for (int at = 0; at < onLayer.length; at++) {
              onLayer[at] = 0;
              for (int k = 0; k < layers.size; k++) {
                onLayer[at] += layers.analysis[k][layer] * sums[k][at];
              }
            }
            double interval = Patch.interval(patch.table, patch.box, layer);
            for (int node = 0; node < Patch.NODES.size; node++) {
              for (int e = 0; e < onNode.length; e++) {
                onNode[e] = 0;
                for (int power = 0; power < TERMS; power++) {
                  onNode[e] += SHARES[power][node] * onLayer[e * TERMS + power];
                }
              }
              addDirectly(
                  interval, kernel.noise, patch.box.uAt(node) / patch.table.resolution, onNode);
            }
          }
        });
    layered.clear();
  }

  private void flushDensities() {
    densities.forEach(
        (density, gradient) -> {
          UnitInterval by = gradient.finish();
          for (int i = 0; i < n; i++) {
            for (int j = 0; j < n; j++) {
              byRates[i * n + j] +=
                  i == j ? 0 : density.interval * (by.rates[i * n + j] + by.exits[i]);
            }
            byMeans[i] += by.means[i] * density.resolution;
            // The variance is (sigma / least sigma)², and the unit is not itself a parameter.
            bySigmas[i] +=
                by.variances[i] * 2 * Math.sqrt(kernel.model.variances[i]) / kernel.noise;
          }
        });
    densities.clear();
  }
}
