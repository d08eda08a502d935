package org.wonham.internal.response;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.wonham.Recording;
import org.wonham.internal.engine.step.Block;
import org.wonham.internal.engine.step.Cursor;
import org.wonham.internal.engine.step.Lattice;
import org.wonham.internal.sensor.Forecaster;
import org.wonham.internal.sensor.StandardNormal;

/** A reading's law given the rows before it, as a mixture over the edges into its row. */
final class ResponseForecaster implements Forecaster {
  private static final double NEGLIGIBLE = 1e-9;
  private static final int MOST_SAMPLED = 64;

  private final ResponseLaw law;
  private final LayerFeed feed;
  private final BeamLayers layers;
  private final Block block = new Block(256, 1);
  private final double[] tails = new double[2];
  private final SplittableRandom random = new SplittableRandom(0);

  /** The means and then the deviations in a sample of the rows, if effects change them. */
  private final List<double[][]> sampled = new ArrayList<>();

  private final double[] gains;
  private Cursor cursor;
  private long seen;

  ResponseForecaster(ResponseLaw law) {
    this.law = law;
    feed = new LayerFeed(law);
    layers = new BeamLayers(law);
    cursor = new Cursor(law, List.of());
    sampled.add(new double[][] {law.means[0].regression().base, law.sd.regression().base});
    gains = IntStream.range(0, law.states).mapToDouble(law::noiseGain).toArray();
  }

  @Override
  public void advance(Recording recording, int place, double[] before) {
    cursor = place == 0 ? new Cursor(law, List.of()) : cursor;
    if (place == cursor.rows) {
      cursor.fill(block, recording);
      if (place > 0) {
        layers.restore(layers.save());
      }
    }
    int row = (int) (place - block.firstRow);
    double[] logMoves = feed.approach(layers, block, row);
    Whitener rows = feed.whitener(block);
    Arrays.fill(tails, Double.NaN);
    if (rows.read(block, row)) {
      mix(rows, logMoves);
      sample(rows);
    }
    feed.take(layers, block, row, logMoves);
  }

  private void mix(Whitener rows, double[] logMoves) {
    int n = law.states;
    Lattice lattice = layers.lattice;
    Arrays.fill(tails, 0);
    for (int node = lattice.firstNode(); node < lattice.nodeEnd(); node++) {
      for (int state = 0; state < n; state++) {
        double weight = Math.exp(lattice.scores[node] + logMoves[lattice.states[node] * n + state]);
        if (weight > NEGLIGIBLE) {
          double z = rows.innovation(lattice.histories[node], state);
          double lesser = StandardNormal.cumulative(-Math.abs(z));
          int side = z < 0 ? 0 : 1;
          tails[side] += weight * lesser;
          tails[1 - side] += weight * (1 - lesser);
        }
      }
    }
  }

  private void sample(Whitener rows) {
    long place =
        !law.hasEffects ? MOST_SAMPLED : seen < MOST_SAMPLED ? seen : random.nextLong(seen + 1);
    seen++;
    if (place < MOST_SAMPLED) {
      double[][] numbers = {
        Arrays.stream(rows.means[0]).map(mean -> mean + rows.origin).toArray(), rows.sd.clone()
      };
      if (place < sampled.size()) {
        sampled.set((int) place, numbers);
      } else {
        sampled.add(numbers);
      }
    }
  }

  @Override
  public boolean filters() {
    return true;
  }

  @Override
  public double tail(int column, Tail tail) {
    return tails[tail == Tail.BELOW ? 0 : 1] / (tails[0] + tails[1]);
  }

  /** That of the rows at which the filter has settled. */
  @Override
  public double share(int state, int column, double amplitude, double interval) {
    return sampled.stream()
        .mapToDouble(one -> (amplitude - one[0][state]) / (one[1][state] * gains[state]))
        .map(StandardNormal::cumulative)
        .average()
        .orElseThrow();
  }
}
