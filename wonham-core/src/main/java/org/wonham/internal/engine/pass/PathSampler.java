package org.wonham.internal.engine.pass;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.wonham.Recording;
import org.wonham.inference.StatePath;
import org.wonham.internal.engine.result.StoredPath;
import org.wonham.internal.engine.step.Block;
import org.wonham.internal.engine.step.BoundSensor;
import org.wonham.internal.engine.step.Gaps;
import org.wonham.internal.engine.step.Trellis;
import org.wonham.internal.kernel.Kernels;
import org.wonham.internal.transition.DenseTransition;
import org.wonham.internal.transition.Transition;

/**
 * Draws whole paths from the posterior: the last state from the last belief, and each earlier one
 * in proportion to belief[i] · K[i, next state]. Each path has a random stream of its own, so it
 * does not depend on how many are drawn.
 */
public final class PathSampler {
  private final BoundSensor sensor;
  private final int n;
  private final CheckpointedForward sweep;
  private final double[] logBelief;
  private final double[] weights;
  private final List<Walk> walks = new ArrayList<>();

  public PathSampler(BoundSensor sensor, int capacity, long budget) {
    this.sensor = sensor;
    n = sensor.chain().states();
    sweep = new CheckpointedForward(sensor, capacity, budget);
    logBelief = new double[n];
    weights = new double[n];
  }

  public List<StatePath> draw(Recording recording, int count, long seed) {
    ForwardState end = sweep.run(recording);
    SplittableRandom streams = new SplittableRandom(seed);
    walks.clear();
    for (int k = 0; k < count; k++) {
      Walk walk = new Walk(recording.rows(), streams.split(), end.logLikelihood());
      walk.choose(recording.rows() - 1, end.belief, 1);
      walks.add(walk);
    }
    for (int segment = sweep.segments() - 1; segment >= 0; segment--) {
      sweep.walkBack(segment, this::walkBack);
    }
    Gaps gaps = sensor.newGaps();
    List<StatePath> paths = new ArrayList<>();
    for (Walk walk : walks) {
      if (gaps != null) {
        gaps.path(recording, walk.states, walk.random::nextLong);
      }
      paths.add(new StoredPath(recording, walk.states, walk.logDensity + Math.log(walk.factor)));
    }
    return List.copyOf(paths);
  }

  private void walkBack(Block block, Trellis trellis) {
    Kernels kernels = Kernels.forLength(n);
    int first = (int) block.firstRow;
    for (int r = block.count - 1; r >= 0 && first + r > 0; r--) {
      Transition transition = sweep.step.matrix(r);
      // A scaled row's prediction is far above anything that a product here can lose.
      double[] columns =
          !trellis.extended[r] && transition instanceof DenseTransition dense
              ? dense.matrix().transposed()
              : null;
      if (trellis.extended[r]) {
        System.arraycopy(trellis.logBeliefs, r * n, logBelief, 0, n);
      } else if (columns == null) {
        kernels.log(trellis.beliefs, r * n, logBelief, 0, n);
      }
      int weighed = -1;
      double total = 0;
      for (Walk walk : walks) {
        int next = walk.states[first + r];
        if (next != weighed && columns != null) {
          kernels.multiply(trellis.beliefs, r * n, columns, next * n, weights, 0, n);
        } else if (next != weighed) {
          transition.logColumn(next, weights);
          kernels.add(logBelief, 0, weights, 0, 0, weights, 0, n);
          kernels.exp(weights, 0, -kernels.max(weights, 0, n), weights, 0, n);
        }
        total = next == weighed ? total : kernels.sum(weights, 0, n);
        weighed = next;
        walk.choose(first + r - 1, weights, total);
      }
    }
  }

  /** A path on its way back. Its joint density with the readings is factor × exp(logDensity). */
  private static final class Walk {
    final int[] states;
    final SplittableRandom random;
    double logDensity;
    double factor = 1;

    Walk(int rows, SplittableRandom random, double logLikelihood) {
      this.states = new int[rows];
      this.random = random;
      this.logDensity = logLikelihood;
    }

    void choose(int row, double[] weights, double total) {
      states[row] = DiscreteDraws.index(weights, 0, weights.length, random.nextDouble() * total);
      factor *= weights[states[row]] / total;
      if (factor < 1e-20) {
        logDensity += Math.log(factor);
        factor = 1;
      }
    }
  }
}
