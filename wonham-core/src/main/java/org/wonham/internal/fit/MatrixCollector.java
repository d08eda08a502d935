package org.wonham.internal.fit;

import org.wonham.Recording;
import org.wonham.chain.Chain;
import org.wonham.internal.engine.pass.Smoother;
import org.wonham.internal.engine.step.Block;
import org.wonham.internal.engine.step.BoundSensor;
import org.wonham.internal.engine.step.Posterior;
import org.wonham.internal.engine.step.Step;
import org.wonham.internal.engine.step.Trellis;
import org.wonham.internal.matrixstep.Derivatives;
import org.wonham.internal.matrixstep.StepGradient;

/**
 * The pass for a sensor whose reading depends on more than one instant: an integrating one, or
 * correlated noise. The slopes are exact. The weights, which only scale steps, are approximate.
 */
final class MatrixCollector implements Expectation.Collector, Posterior.Visitor {
  private final Layout layout;
  private final Totals totals;
  private final int n;
  private final Smoother smoother;
  private final StepGradient gradient;

  /** About the time spent in each state. */
  private final double[] time;

  MatrixCollector(Layout layout, BoundSensor sensor, StepGradient gradient, Totals totals) {
    this.layout = layout;
    this.totals = totals;
    this.gradient = gradient;
    n = layout.states;
    smoother = new Smoother(sensor);
    time = new double[n];
  }

  @Override
  public double add(Recording recording) {
    return smoother.visit(recording, this);
  }

  @Override
  public void visit(Block block, Step step, Trellis trellis, Posterior posterior) {
    gradient.visit(block, step, trellis, posterior);
    for (int row = 0; row < block.count; row++) {
      double read = Double.isNaN(block.readings[row]) ? 0 : 1;
      for (int state = 0; state < n; state++) {
        double probability = posterior.smoothed[(row + 1) * n + state];
        totals.occupancy[state] += read * probability;
        time[state] += block.intervals[row] * probability;
      }
    }
  }

  @Override
  public void finish() {
    Derivatives derivatives = gradient.finish();
    totals.addStarts(layout, derivatives.initial());
    for (int f = 0; f < layout.factors.size(); f++) {
      addChain(f, derivatives.matrix());
    }
    boolean integrating = layout.model.sensor().reads().isPresent();
    int meanAt = layout.sensor("mean").offset();
    Section spreads = layout.sensor(integrating ? "sigma" : "sd");
    for (int state = 0; state < n; state++) {
      double spread = layout.contents(spreads)[state];
      double rows = totals.occupancy[state];
      totals.slope[meanAt + state] += derivatives.mean()[state];
      totals.slope[spreads.offset() + state] += spread * derivatives.spread()[state];
      totals.weight[spreads.offset() + state] += 2 * rows;
      double exposure = integrating ? time[state] : rows * addCorrelation(state, derivatives);
      totals.weight[meanAt + state] += exposure / (spread * spread);
    }
  }

  /** Returns how many independent readings a row is worth for finding the state's level. */
  private double addCorrelation(int state, Derivatives derivatives) {
    Section section = layout.sensor("correlation");
    double rho = layout.contents(section)[state];
    double rest = 1 - rho * rho;
    totals.slope[section.offset() + state] += derivatives.correlation()[state];
    totals.weight[section.offset() + state] +=
        totals.occupancy[state] * (1 + rho * rho) / (rest * rest);
    // A jump between levels tells of them however slow the noise is; allow one in twenty rows.
    return ((1 - rho) * (1 - rho) + 0.1 * Math.abs(rho)) / rest;
  }

  /** Turns derivatives by the joint matrix into slopes by the logarithms of one chain's entries. */
  private void addChain(int factor, double[] joint) {
    Chain chain = layout.model.chain();
    Support support = layout.supports.get(factor);
    int size = support.states;
    int stride = layout.stride(factor);
    double[][] transitions = support.continuous ? new double[0][] : chain.transitionsOver(1);
    double[] sums = new double[size * size];
    for (int from = 0; from < n; from++) {
      int i = from / stride % size;
      for (int to = 0; to < n; to++) {
        int j = to / stride % size;
        if (support.continuous) {
          // Independent chains never jump together.
          sums[i * size + j] += to - from == (j - i) * stride ? joint[from * n + to] : 0;
        } else if (transitions[from][to] > 0) {
          sums[i * size + j] += transitions[from][to] * joint[from * n + to];
        }
      }
    }
    double[] exposure = layout.marginal(time, 0, factor);
    int at = layout.matrix(factor).offset();
    for (int k = 0; k < support.size(); k++) {
      double sum = sums[support.from[k] * size + support.to[k]];
      totals.slope[at + k] += support.continuous ? support.values[k] * sum : sum;
      totals.weight[at + k] += exposure[support.from[k]];
    }
  }
}
