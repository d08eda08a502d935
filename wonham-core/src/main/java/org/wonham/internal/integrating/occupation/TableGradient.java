package org.wonham.internal.integrating.occupation;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Differentiates Σ weight × log G over many rows of an {@link OccupationTable}. G is linear in the
 * table, so a row only adds to a weight on each term, and the recursion is run backwards once.
 */
public final class TableGradient {
  /** An entry with less weight than this moves no derivative. */
  private static final double NEGLIGIBLE = 1e-14;

  private static final double TOLERANCE = 1e-10;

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
    for (int order = 0; order < units.length; order++) {
      units[order] = OccupationGradient.unit(order, interval, noise);
    }
    boolean all = true;
    for (int e = 0; e < weights.length; e++) {
      double sum = Math.abs(weights[e]) > NEGLIGIBLE ? sums.sum(e) : 0;
      if (sum > 0) {
        add(e, weights[e] / sum);
      }
      all &= !Double.isNaN(sum);
      weights[e] = Double.isNaN(sum) ? weights[e] : 0;
    }
    return all;
  }

  private void add(int entry, double weight) {
    RowWeights row = sums.weights;
    OccupationTable.@Nullable Series[] parts = sums.parts(entry);
    int start = entry / chain.states;
    for (int part = 0; part < parts.length; part++) {
      OccupationTable.Series series = parts[part];
      // A derivative by a chance has one event fewer than its term.
      int last = sums.lasts[part] + 1;
      if (series == null || last == 0) {
        continue;
      }
      depths[start] = Math.max(depths[start], last);
      double[][] on = onTerms[entry][part];
      boolean isPiece = part < chain.pieces();
      int size = isPiece ? RowWeights.indexOf(last + 1) : last + 1;
      for (int order = RowWeights.ORDERS - 1; order >= 0; order--) {
        on[order] = on[order].length < size ? Arrays.copyOf(on[order], size) : on[order];
        double[] out = on[order];
        double factor = weight * sums.factors[part] * units[order];
        if (isPiece) {
          addPiece(factor, row.integrals(part, order), series.first, last, out);
        } else {
          factor *= row.factor(order, chain.levelOf[start]);
          for (int k = series.first; k <= last; k++) {
            out[k] += factor * row.poisson[k];
          }
        }
      }
    }
  }

  private static void addPiece(
      double factor, double[] integrals, int first, int last, double[] out) {
    for (int at = RowWeights.indexOf(first); at < RowWeights.indexOf(last + 1); at++) {
      out[at] += factor * integrals[at];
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
