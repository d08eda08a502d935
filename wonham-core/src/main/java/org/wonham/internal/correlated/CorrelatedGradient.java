package org.wonham.internal.correlated;

import org.wonham.internal.engine.step.Block;
import org.wonham.internal.matrixstep.Derivatives;
import org.wonham.internal.matrixstep.StepGradient;
import org.wonham.internal.matrixstep.TransitionGradient;

/** Differentiates −log sd − log(1 − r²)/2 − (e − r e′)² / (2(1 − r²)), and the chain's moves. */
final class CorrelatedGradient extends StepGradient {
  private final CorrelatedLaw law;
  private final int n;
  private final Innovations noise;
  private final TransitionGradient moves;

  // The first two are in units of each state's sd until the end.
  private final double[] byMean;
  private final double[] bySd;
  private final double[] byCorrelation;

  CorrelatedGradient(CorrelatedLaw law) {
    super(law.mean.length);
    this.law = law;
    n = law.mean.length;
    noise = new Innovations(law);
    moves = new TransitionGradient(law.chain());
    byMean = new double[n];
    bySd = new double[n];
    byCorrelation = new double[n];
  }

  @Override
  protected void open(Block block) {
    noise.open(block);
  }

  @Override
  protected void add(Block block, int row, double[] pairs) {
    if (noise.next(block, row)) {
      return;
    }
    moves.add(noise.span, pairs);
    for (int j = 0; j < n && !Double.isNaN(block.readings[row]); j++) {
      double r = noise.carry[j];
      double byCarry = 0;
      for (int i = 0; i < n; i++) {
        double weight = pairs[i * n + j];
        double pull = (noise.now[j] - r * noise.before[i]) * noise.precision[j];
        byMean[j] += weight * pull;
        byMean[i] -= weight * pull * r;
        bySd[j] += weight * (pull * noise.now[j] - 1);
        bySd[i] -= weight * pull * r * noise.before[i];
        byCarry += weight * (r * (noise.precision[j] - pull * pull) + pull * noise.before[i]);
      }
      double gap = (double) noise.gap;
      byCorrelation[j] += byCarry * (gap <= 1 ? gap : gap * Math.pow(law.correlation[j], gap - 1));
    }
  }

  @Override
  public Derivatives finish() {
    for (int i = 0; i < n; i++) {
      byMean[i] /= law.sd[i];
      bySd[i] /= law.sd[i];
    }
    return new Derivatives(moves.finish(), new double[][] {byMean, bySd, byCorrelation}, initial);
  }

  @Override
  public double[] information(int state, double rows, double time) {
    double rho = law.correlation[state];
    double rest = 1 - rho * rho;
    // A jump between levels tells of them however slow the noise is; allow one in twenty rows.
    double independentRows = rows * (((1 - rho) * (1 - rho) + 0.1 * Math.abs(rho)) / rest);
    double variance = law.sd[state] * law.sd[state];
    return new double[] {
      independentRows / variance, 2 * rows, rows * (1 + rho * rho) / (rest * rest)
    };
  }
}
