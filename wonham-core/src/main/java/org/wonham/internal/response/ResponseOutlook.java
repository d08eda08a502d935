package org.wonham.internal.response;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import org.wonham.Recording;
import org.wonham.internal.covariate.Design;
import org.wonham.internal.engine.step.Block;
import org.wonham.internal.engine.step.Cursor;
import org.wonham.internal.engine.step.Lattice;
import org.wonham.internal.kernel.Vectors;

/**
 * Forecasts. The expected reading is linear in the recent levels and the recent noise, so it is
 * enough to carry the expectation of each of those jointly with the state.
 */
final class ResponseOutlook {
  private final ResponseLaw law;
  private final Cursor cursor;
  private final LayerFeed feed;
  private final Block block = new Block(1, 1);
  private final int n;
  private double[] belief;

  /** By rows back and then by state: E[that row's level, or its noise, × 1(state now)]. */
  private final List<double[]> levels = new ArrayList<>();

  private final List<double[]> noise = new ArrayList<>();

  ResponseOutlook(ResponseLaw law, Cursor cursor) {
    this.law = law;
    this.cursor = cursor;
    feed = new LayerFeed(law);
    n = law.states;
    belief = new double[n];
  }

  void run(Recording future, BiConsumer<double[], double[]> results) {
    for (int row = 0; row < future.rows(); row++) {
      cursor.fillAhead(block, future, row);
      Whitener rows = feed.whitener(block);
      var unused = rows.read(block, 0);
      if (row == 0) {
        begin(rows);
      }
      refuseFeedback(row);
      double[] logMoves = feed.moves.into(block, 0);
      belief = moved(belief, logMoves);
      levels.replaceAll(moments -> moved(moments, logMoves));
      noise.replaceAll(moments -> moved(moments, logMoves));
      double[] level = new double[n];
      double[] carried = new double[n];
      double[] hidden = new double[n * law.slots];
      for (int state = 0; state < n; state++) {
        hidden[state * law.slots] = belief[state];
        level[state] = belief[state] * rows.means[0][state];
        for (int k = 0; k < law.order; k++) {
          carried[state] += rows.coefficients[state * law.order + k] * noise.get(k)[state];
        }
      }
      levels.add(0, level);
      noise.add(0, carried);
      double expected = rows.origin + Vectors.sum(carried);
      for (int tap = 0; tap < rows.response.length; tap++) {
        expected += rows.response[tap] * Vectors.sum(levels.get(tap));
      }
      levels.remove(levels.size() - 1);
      noise.remove(noise.size() - 1);
      results.accept(hidden, new double[] {expected});
    }
  }

  private void begin(Whitener rows) {
    BeamLayers last = new BeamLayers(law);
    last.restore(cursor.memory, cursor.start(0));
    last.turn();
    Lattice lattice = last.lattice;
    double[] weights = last.after;
    levels.addAll(Arrays.asList(new double[rows.response.length - 1][n]));
    noise.addAll(Arrays.asList(new double[law.order][n]));
    double[] means = new double[rows.depth + 1];
    for (int node = 0; node < lattice.nodeEnd(); node++) {
      int state = lattice.states[node];
      rows.levels(state, lattice.histories[node], means);
      belief[state] += weights[node];
      for (int k = 0; k < levels.size(); k++) {
        levels.get(k)[state] += weights[node] * means[k + 1];
      }
      for (int k = 0; k < noise.size(); k++) {
        noise.get(k)[state] += weights[node] * rows.noise(means, k + 1);
      }
    }
  }

  private void refuseFeedback(int row) {
    for (Design.Use use : law.design().feedback(cursor.memory)) {
      if (use.back() <= row && law.actsOnExpectation(use)) {
        throw new IllegalArgumentException(
            "an effect needs a reading that is itself forecast, which cannot go with a response or"
                + (" autoregression; forecast at most " + use.back() + " step(s), or simulate"));
      }
    }
  }

  private double[] moved(double[] vector, double[] logMoves) {
    double[] out = new double[n];
    for (int k = 0; k < n * n; k++) {
      out[k % n] += vector[k / n] * Math.exp(logMoves[k]);
    }
    return out;
  }
}
