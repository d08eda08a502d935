package org.wonham.internal.fit.statistics;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.wonham.Recording;
import org.wonham.internal.engine.pass.Smoother;
import org.wonham.internal.engine.step.Block;
import org.wonham.internal.engine.step.DiagonalStep;
import org.wonham.internal.engine.step.Posterior;
import org.wonham.internal.engine.step.Step;
import org.wonham.internal.engine.step.Trellis;
import org.wonham.internal.fit.parameters.Layout;
import org.wonham.internal.moves.VaryingDynamics;
import org.wonham.internal.sensor.PointLaw;
import org.wonham.internal.sensor.RowLaw;
import org.wonham.internal.stretch.StretchSmoother;
import org.wonham.internal.transition.DenseMatrices;

/** The pass for a model whose moves differ from row to row. */
final class VaryingCollector implements Expectation.Collector, Posterior.Visitor {
  /** Shorter recordings are never cut into stretches, so nothing is set up for that. */
  private static final int FEWEST_ROWS_TO_CUT = 1024;

  private final RowLaw.Receiver receiver;
  private final RowLaw sensor;
  private final Smoother smoother;
  private final RowLaw.Sums sums;
  private final int n;
  private final double[] pairs;

  /** The smoother's own, which have the rows' matrices at hand. */
  private @Nullable VaryingDynamics moves;

  VaryingCollector(Layout layout, RowLaw sensor, Totals totals) {
    receiver = totals.receiver(layout);
    this.sensor = sensor;
    smoother = new Smoother(sensor);
    sums = sensor.newSums();
    n = layout.states;
    pairs = new double[n * n];
  }

  @Override
  public double add(Recording recording) {
    return smoother.visit(recording, this);
  }

  @Override
  public double @Nullable [] addTogether(List<Recording> group) {
    if (!(sensor instanceof PointLaw law && law.onlyMovesVary())
        || group.get(0).rows() < FEWEST_ROWS_TO_CUT) {
      return null;
    }
    PatternTally tally = new PatternTally(law);
    double[] logLikelihoods = new StretchSmoother(law).counts(group, tally);
    if (logLikelihoods != null) {
      tally.finish(group.get(0), receiver);
    }
    return logLikelihoods;
  }

  @Override
  public void visit(Block block, Step step, Trellis trellis, Posterior posterior) {
    VaryingDynamics own = (VaryingDynamics) ((DiagonalStep) step).dynamics();
    moves = own;
    for (int row = 0; row < block.count; row++) {
      if (block.firstRow + row == 0) {
        own.addStart(block, Arrays.copyOfRange(posterior.smoothed, n, 2 * n));
      } else {
        pairs(own.into(block, row).matrix(), trellis, posterior.ratios, row);
        own.addMove(block, row, pairs);
      }
    }
    sums.add(block, posterior.smoothed);
  }

  private void pairs(DenseMatrices matrix, Trellis trellis, double[] ratios, int row) {
    boolean extended = trellis.extended[row];
    double[] entries = extended ? matrix.logs() : matrix.entries();
    for (int i = 0, at = row * n; i < n; i++) {
      for (int j = 0; j < n; j++) {
        pairs[i * n + j] =
            extended
                ? Math.exp(trellis.logBeliefs[at + i] + entries[i * n + j] + ratios[at + j])
                : trellis.beliefs[at + i] * entries[i * n + j] * ratios[at + j];
      }
    }
  }

  @Override
  public void finish() {
    if (moves != null) {
      moves.finish().forEach(receiver::addRegression);
    }
    sums.finish(receiver);
  }
}
