package org.wonham.internal.correlated;

import org.wonham.internal.engine.step.Block;
import org.wonham.internal.matrixstep.RowMatrices;
import org.wonham.internal.matrixstep.SpanMatrices;

/** The chance of each move, times the density of the reading given the last one and the move. */
final class CorrelatedRows implements RowMatrices {
  private final int n;
  private final SpanMatrices moves;
  private final Innovations noise;

  CorrelatedRows(CorrelatedLaw law, SpanMatrices moves) {
    this.moves = moves;
    n = law.mean.length;
    noise = new Innovations(law);
  }

  @Override
  public void fill(Block block, double[] logs, double[] scales) {
    noise.open(block);
    for (int r = 0; r < block.count; r++) {
      int at = r * n * n;
      scales[r] = 0;
      if (noise.next(block, r)) {
        RowMatrices.hold(n, logs, at);
      } else if (Double.isNaN(block.readings[r])) {
        System.arraycopy(moves.over(noise.span).logs(), 0, logs, at, n * n);
      } else {
        scales[r] = fill(moves.over(noise.span).logs(), logs, at);
      }
    }
  }

  private double fill(double[] logMoves, double[] logs, int at) {
    double top = Double.NEGATIVE_INFINITY;
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < n; j++) {
        double innovation = noise.now[j] - noise.carry[j] * noise.before[i];
        double log = noise.logPeak[j] - 0.5 * noise.precision[j] * innovation * innovation;
        // The comparison also catches the NaN of noise that overflows.
        log = log + logMoves[i * n + j] > Double.NEGATIVE_INFINITY ? log : Double.NEGATIVE_INFINITY;
        logs[at + i * n + j] = log;
        top = Math.max(top, log);
      }
    }
    double scale = top == Double.NEGATIVE_INFINITY ? 0 : top;
    // The scale comes off first, so that an outlier cannot round the moves away.
    for (int e = 0; e < n * n; e++) {
      logs[at + e] = (logs[at + e] - scale) + logMoves[e];
    }
    return scale;
  }
}
