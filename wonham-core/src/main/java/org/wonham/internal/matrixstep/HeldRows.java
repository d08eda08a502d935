package org.wonham.internal.matrixstep;

import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;
import org.wonham.Recording;
import org.wonham.chain.Chain;
import org.wonham.internal.engine.step.Block;
import org.wonham.internal.engine.step.BoundSensor;
import org.wonham.internal.engine.step.Gaps;

/**
 * Moves what the algorithms report at a held row, the state at the reading before, to the row's own
 * time. A missing reading is held if some reading has come before it.
 */
public final class HeldRows implements Gaps {
  private final BoundSensor sensor;
  private final Chain chain;
  private final int n;
  private final Bridge bridge;
  private final SpanMatrices moves;

  public HeldRows(BoundSensor sensor, Bridge bridge) {
    this.sensor = sensor;
    this.bridge = bridge;
    chain = sensor.chain();
    n = chain.states();
    moves = SpanMatrices.of(chain);
  }

  @Override
  public void filtered(Block block, double[] beliefs) {
    boolean started = !Double.isNaN(block.lastReading);
    double since = block.sinceLastReading;
    for (int r = 0; r < block.count; r++) {
      if (!Double.isNaN(block.readings[r])) {
        started = true;
        since = 0;
      } else if (started) {
        since += block.intervals[r];
        store(moves.advance(beliefs, r * n, since), beliefs, r);
      }
    }
  }

  @Override
  public void smoothed(Recording recording, double[] beliefs) {
    int rows = recording.rows();
    BackwardMessages backward = new BackwardMessages(sensor, recording);
    int next = rows;
    for (int from = rows - 1; from >= 0; from--) {
      if (Double.isNaN(recording.reading(from))) {
        continue;
      }
      for (int row = next - 1; row > from; row--) {

        double[] law =
            next == rows
                ? moves.advance(beliefs, row * n, SpanMatrices.span(chain, recording, from, row))
                : bridge.middle(recording, from, row, next, backward.pairs(next, beliefs, row * n));
        store(law, beliefs, row);
      }
      next = from;
    }
  }

  @Override
  public void path(Recording recording, int[] states, @Nullable UniformRandomProvider random) {
    int from = -1;
    for (int row = 0; row < states.length; row++) {
      if (!Double.isNaN(recording.reading(row))) {
        if (from >= 0 && row > from + 1) {
          bridge.fill(recording, from, row, states, random);
        }
        from = row;
      }
    }
    if (from >= 0 && from < states.length - 1) {
      new ChainBridge(chain).fill(recording, from, states.length, states, random);
    }
  }

  @Override
  public double[] middle(Recording recording, int from, int row, int to, double[] pairs) {
    return bridge.middle(recording, from, row, to, pairs);
  }

  private void store(double[] law, double[] beliefs, int row) {
    double total = Arrays.stream(law).sum();
    for (int i = 0; i < n; i++) {
      beliefs[row * n + i] = law[i] / total;
    }
  }
}
