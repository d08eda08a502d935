package org.wonham.internal.integrating.occupation;

import java.util.Arrays;
import org.wonham.internal.kernel.Elementary;
import org.wonham.internal.kernel.Vectors;

/**
 * Differentiates Σ weight × log G over many rows of an {@link OccupationTable}. G is linear in the
 * table, so a row only adds to a weight on each term, and the recursion is run backwards once.
 */
public final class TableGradient {
  /** An entry with less weight than this moves no derivative. */
  private static final double NEGLIGIBLE = 1e-14;

  /** What a series may leave out, as a share of one row's derivatives. */
  private static final double TOLERANCE = 1e-9;

  private final OccupationSums sums;
  private final UniformisedChain chain;
  private final double[] units = new double[RowWeights.ORDERS];

  /** By entry, part and order, the weight on each term, from no events on. */
  private final double[][][][] onTerms;

  private final int[] depths;

  public TableGradient(OccupationTable table) {
    sums = new OccupationSums(table, TOLERANCE);
    chain = table.chain;
    onTerms = new double[chain.states * chain.states][chain.levels.length][RowWeights.ORDERS][0];
    depths = new int[chain.states];
  }

  /**
   * Adds a row's entries that the table serves, and sets their weights to 0. Returns if that is
   * all.
   */
  public boolean add(double interval, double noise, double average, double[] weights) {
    if (!sums.open(interval, noise, average)) {
      return false;
    }
    setUnits(interval, noise);
    boolean all = true;
    for (int e = 0; e < weights.length; e++) {
      double sum = Math.abs(weights[e]) > NEGLIGIBLE ? sums.sum(e) : 0;
      for (int part = 0; sum > 0 && part < sums.lasts.length; part++) {
        add(e, part, weights[e] / sum * sums.factors[part], sums.lasts[part]);
      }
      all &= !Double.isNaN(sum);
      weights[e] = Double.isNaN(sum) ? weights[e] : 0;
    }
    return all;
  }

  /**
   * Adds Σ belief[i] G[i, j] ratio[j], with G on the scale of {@link OccupationSums#logs}, which
   * needs no entry of G. Returns false, having added nothing, if the table does not serve the row.
   */
  public boolean add(
      double interval, double noise, double average, double[] beliefs, double[] ratios, int at) {
    int n = chain.states;
    double tail = TOLERANCE / Math.max(1, ratios[at + Vectors.argMax(ratios, at, n)]);
    RowWeights row = sums.weights;
    if (!sums.open(interval, noise, average, tail, 1)
        || row.tail(row.depth - 1) > tail
        || row.likelihood.logScale < OccupationSums.LEAST_SCALE) {
      return false;
    }
    setUnits(interval, noise);
    for (int i = 0; i < n; i++) {
      double atLevel = Elementary.exp(row.likelihood.logAtLevel[chain.levelOf[i]]);
      for (int part = 0; part <= chain.pieces(); part++) {
        double factor = beliefs[at + i] * (part < chain.pieces() ? sums.peaks[part] : atLevel);
        for (int j = 0; j < n && factor > tail; j++) {
          double weight = factor * ratios[at + j];
          OccupationTable.Series series = sums.parts(i * n + j)[part];
          if (series != null
              && series.first <= row.depth
              && weight * row.tail(Math.max(0, series.first - 1) - 1) > TOLERANCE) {
            add(i * n + j, part, weight, row.depth - 1);
          }
        }
      }
    }
    return true;
  }

  private void setUnits(double interval, double noise) {
    for (int order = 0; order < units.length; order++) {
      units[order] = OccupationGradient.unit(order, interval, noise);
    }
  }

  /**
   * Adds a series up to one event past its last, as a derivative has one event fewer than its term.
   */
  private void add(int entry, int part, double weight, int last) {
    OccupationTable.Series series = sums.parts(entry)[part];
    if (series == null || last < 0 || last + 1 < series.first) {
      return;
    }
    RowWeights row = sums.weights;
    int start = entry / chain.states;
    depths[start] = Math.max(depths[start], last + 1);
    boolean isPiece = part < chain.pieces();
    int from = isPiece ? RowWeights.indexOf(series.first) : series.first;
    int to = isPiece ? RowWeights.indexOf(last + 2) : last + 2;
    double[][] on = onTerms[entry][part];
    if (on[0].length < to) {
      Arrays.setAll(on, order -> Arrays.copyOf(on[order], to));
    }
    double[] by0 = on[0];
    double[] by1 = on[1];
    double[] by2 = on[2];
    int level = chain.levelOf[start];
    double weight1 = weight * units[1] * (isPiece ? 1 : row.likelihood.factor(1, level));
    double weight2 = weight * units[2] * (isPiece ? 1 : row.likelihood.factor(2, level));
    double[] terms2 = isPiece ? row.integrals(part, 2) : row.poisson;
    double[] terms1 = isPiece ? row.integrals(part, 1) : row.poisson;
    double[] terms0 = isPiece ? row.integrals(part, 0) : row.poisson;
    for (int k = from; k < to; k++) {
      by0[k] += weight * terms0[k];
      by1[k] += weight1 * terms1[k];
      by2[k] += weight2 * terms2[k];
    }
  }

  /** Returns the derivatives. Call it once. */
  public OccupationGradient finish() {
    OccupationGradient gradient = new OccupationGradient(chain);
    for (int state = 0; state < chain.states; state++) {
      int start = state;
      gradient.add(
          sums.table.lawsFrom(start, depths[start]), (by, order) -> seed(start, by, order));
    }
    return gradient;
  }

  private void seed(int start, OccupationLaw by, int order) {
    int k = by.events;
    double[] binomials = RowWeights.binomials(k);
    for (int j = 0; j < chain.states; j++) {
      double[][][] on = onTerms[start * chain.states + j];
      double[] onAtoms = on[chain.pieces()][order];
      by.atoms[j] += k < onAtoms.length ? onAtoms[k] : 0;
      for (int piece = by.lowest; by.reached[j] && piece < by.highest; piece++) {
        double[] weights = on[piece][order];
        double width = chain.levels[piece + 1] - chain.levels[piece];
        for (int m = 0; m < k && RowWeights.indexOf(k) < weights.length; m++) {
          by.densities[j][by.indexOf(piece) + m] +=
              width * binomials[m] * weights[RowWeights.indexOf(k) + m];
        }
      }
    }
  }
}
