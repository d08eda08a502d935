package org.wonham.internal.sensor;

import java.util.Arrays;
import org.wonham.internal.engine.step.Block;
import org.wonham.internal.kernel.Vectors;
import org.wonham.sensor.Distribution;

/** The sums of a sensor whose law in each state is the same in every row. */
public final class StateSums implements RowLaw.Sums {
  private final Distribution.Score[] scores;
  private final int size;
  private double[] weights = {};

  public StateSums(PointLaw law) {
    scores = new Distribution.Score[law.states];
    Arrays.setAll(scores, law::newScore);
    size = law.parameters.size();
  }

  /** Adds rows whose probabilities of each state start so far apart. */
  public void add(double[] readings, int count, double[] byState, int at, int stride) {
    for (int state = 0; state < scores.length; state++) {
      scores[state].add(readings, count, byState, at + state * stride);
    }
  }

  @Override
  public void add(Block block, double[] smoothed) {
    int n = scores.length;
    weights = weights.length < block.count * n ? new double[block.count * n] : weights;
    Vectors.transpose(smoothed, n, block.count, n, weights, 0, block.count);
    add(block.readings, block.count, weights, 0, block.count);
  }

  @Override
  public void finish(RowLaw.Receiver receiver) {
    for (int state = 0; state < scores.length; state++) {
      double[] slope = new double[size];
      double[] information = new double[size];
      receiver.addState(state, scores[state].finish(slope, information), slope, information);
    }
  }
}
