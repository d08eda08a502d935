package org.wonham.internal.fit.statistics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.wonham.Recording;
import org.wonham.internal.engine.step.Block;
import org.wonham.internal.fit.parameters.Layout;
import org.wonham.internal.moves.VaryingDynamics;
import org.wonham.internal.response.HistoryRuns;
import org.wonham.internal.response.HistorySmoother;
import org.wonham.internal.response.ResponseLaw;
import org.wonham.internal.sensor.RowLaw;
import org.wonham.internal.transition.Dynamics;
import org.wonham.internal.transition.Semigroup;

/** The pass for a sensor whose reading depends on the last few levels. */
final class HistoryCollector implements Expectation.Collector, HistorySmoother.MoveCounts {
  private final Layout layout;
  private final ResponseLaw law;

  /** Gets nothing before {@link #finish}, so a collector can be thrown away until then. */
  private final Totals totals;

  private final int n;
  private final HistorySmoother smoother;
  private final Dynamics dynamics;
  private final Moves moves;
  private final double[] starts;

  /** The expected moves of a run of rows that share an interval, and that interval. */
  private final double[] counts;

  private double interval;

  HistoryCollector(Layout layout, ResponseLaw law, Totals totals) {
    this.layout = layout;
    this.law = law;
    this.totals = totals;
    n = layout.states;
    smoother = new HistorySmoother(law, this);
    dynamics = law.newDynamics();
    moves = layout.isProduct() ? new ProductMoves(layout) : Moves.of(layout, 0);
    starts = new double[n];
    counts = new double[n * n];
  }

  @Override
  public double add(Recording recording) {
    List<HistoryCollector> runs = new ArrayList<>();
    double inRuns =
        HistoryRuns.add(
            law,
            recording,
            () -> {
              runs.add(new HistoryCollector(layout, law, totals));
              return runs.get(runs.size() - 1).smoother;
            });
    if (Double.isNaN(inRuns)) {
      return smoother.add(recording);
    }
    runs.forEach(HistoryCollector::finish);
    return inRuns;
  }

  @Override
  public void addStart(Block block, double[] first) {
    if (dynamics instanceof VaryingDynamics varying) {
      varying.addStart(block, first);
    } else {
      Arrays.setAll(starts, state -> starts[state] + first[state]);
    }
  }

  @Override
  public void addMove(Block block, int row, double[] pairs) {
    if (dynamics instanceof VaryingDynamics varying) {
      varying.addMove(block, row, pairs);
      return;
    }
    if (block.intervals[row] != interval) {
      flush();
      interval = block.intervals[row];
    }
    for (int k = 0; k < pairs.length; k++) {
      counts[k] += pairs[k];
    }
  }

  private void flush() {
    for (int from = 0; interval > 0 && from < n; from++) {
      double[] unit = new double[n];
      double[] ratios = new double[n];
      unit[from] = 1;
      ((Semigroup) dynamics).over(interval).forward(unit, 0, ratios, 0);
      for (int to = 0; to < n; to++) {
        // A fit refuses the infinite gradient of a move that is needed and underflows.
        ratios[to] = counts[from * n + to] > 0 ? counts[from * n + to] / ratios[to] : 0;
      }
      moves.add(interval, interval, unit, 0, ratios, 0);
    }
    Arrays.fill(counts, 0);
  }

  @Override
  public void finish() {
    RowLaw.Receiver receiver = totals.receiver(layout);
    if (dynamics instanceof VaryingDynamics varying) {
      varying.finish().forEach(receiver::addRegression);
    } else {
      flush();
      moves.finish(totals);
      totals.addStarts(layout, starts);
    }
    smoother.finish(receiver);
  }
}
