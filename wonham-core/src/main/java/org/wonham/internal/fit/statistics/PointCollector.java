package org.wonham.internal.fit.statistics;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.wonham.Recording;
import org.wonham.chain.Chain;
import org.wonham.chain.Matrix;
import org.wonham.internal.engine.pass.Smoother;
import org.wonham.internal.engine.result.ExpectedCounts;
import org.wonham.internal.engine.step.Block;
import org.wonham.internal.engine.step.Posterior;
import org.wonham.internal.engine.step.RowRules;
import org.wonham.internal.engine.step.Step;
import org.wonham.internal.engine.step.Trellis;
import org.wonham.internal.fit.parameters.Layout;
import org.wonham.internal.sensor.PointLaw;
import org.wonham.internal.sensor.RowLaw;
import org.wonham.internal.sensor.StateSums;
import org.wonham.internal.stretch.Scratch;
import org.wonham.internal.stretch.StretchSmoother;
import org.wonham.internal.stretch.Tally;
import org.wonham.internal.stretch.TermSums;
import org.wonham.internal.transition.Dynamics;
import org.wonham.internal.transition.Transition;

/** The pass for a sensor that reads the state at an instant, so chain and sensor come apart. */
final class PointCollector implements Expectation.Collector, Posterior.Visitor, Tally {

  /** Fewer evenly spaced rows than this do not repay a matrix exponential of their own. */
  private static final int WORTH_COUNTING = 16;

  /** A ratio whose logarithm is below this can be used as it is. */
  private static final double PLAIN_RATIO = 500;

  private static final double BAND = 100;

  /** An expected number of moves below this can be left out. */
  private static final double SLIGHT = 1e-9;

  private final Layout layout;
  private final Totals totals;
  private final Chain chain;
  private final int n;
  private final boolean dense;
  private final PointLaw sensor;
  private final Dynamics dynamics;
  private final StretchSmoother stretches;
  private @Nullable Smoother smoother;
  private final RowLaw.Sums sums;
  private final ExpectedCounts.Occupancy score =
      (readings, count, byState) -> addReadings(readings, count, byState, 0, count);
  private final Moves moves;
  private final TermSums termSums = new TermSums();
  private final double[] starts;
  private final double[] before;
  private final double[] after;
  private final double[] reached;

  /** The moves of recordings whose rows all have {@link #countedKey}. */
  private final ExpectedCounts counts;

  private double countedKey = Double.NaN;
  private double countedStep;

  /** Whether the data need a move so rare that the derivative by its probability overflows. */
  private boolean outOfRange;

  PointCollector(Layout layout, PointLaw sensor, Totals totals, Scratch scratch) {
    this.layout = layout;
    this.totals = totals;
    chain = layout.model.chain();
    n = layout.states;
    dense =
        !layout.isProduct()
            && (chain.matrix().structure() == Matrix.Structure.DENSE || isSmallAndSparse(chain));
    this.sensor = sensor;
    dynamics = sensor.newDynamics();
    stretches = new StretchSmoother(sensor, scratch);
    sums = sensor.newSums();
    moves = layout.isProduct() ? new ProductMoves(layout) : Moves.of(layout, 0);
    counts = new ExpectedCounts(dense ? n : 0);
    starts = dense ? counts.starts : new double[n];
    before = new double[n];
    after = new double[n];
    reached = new double[n];
  }

  private static boolean isSmallAndSparse(Chain chain) {
    return chain.matrix().structure() == Matrix.Structure.SPARSE
        && chain.states() <= Transition.MOST_ALWAYS_DENSE;
  }

  @Override
  public double add(Recording recording) {
    smoother = smoother == null ? new Smoother(sensor) : smoother;
    double key = commonKey(recording);
    return isCounted(recording, key) && !Double.isNaN(key)
        ? smoother.counts(recording, counts, score)
        : smoother.visit(recording, this);
  }

  private boolean isCounted(Recording recording, double key) {
    return dense
        && !sensor.varies()
        && (key == countedKey || !chain.isContinuous() || recording.rows() >= WORTH_COUNTING);
  }

  @Override
  public double @Nullable [] addTogether(List<Recording> group) {
    double key = commonKey(group.get(0));
    if (group.size() > 1 ? !dense : !isCounted(group.get(0), key)) {
      return null;
    }
    if (key != countedKey && !Double.isNaN(key)) {
      handOverCounts();
      countedKey = key;
      countedStep = RowRules.commonInterval(chain, group.get(0));
    }
    return stretches.counts(group, this);
  }

  @Override
  public Tally fork() {
    return new PointCollector(layout, sensor, totals, new Scratch());
  }

  @Override
  public void join(Tally forked) {
    PointCollector part = (PointCollector) forked;
    addMoves(part.counts.transitions);
    part.finish();
  }

  @Override
  public void addReadings(double[] readings, int count, double[] weights, int at, int stride) {
    ((StateSums) sums).add(readings, count, weights, at, stride);
  }

  @Override
  public void addStarts(int state, double expected) {
    starts[state] += expected;
  }

  @Override
  public void addMoves(double[] expected) {
    for (int cell = 0; cell < expected.length; cell++) {
      counts.transitions[cell] += expected[cell];
    }
  }

  @Override
  public TermSums termSums() {
    return termSums;
  }

  @Override
  public void addRow(double interval, double[] derivative) {
    ((RateMoves) moves).addPairs(interval, interval, derivative);
  }

  private double commonKey(Recording recording) {
    return dynamics.commonKey(recording, RowRules.commonInterval(chain, recording));
  }

  private void handOverCounts() {
    if (Double.isNaN(countedKey) || !(moves instanceof Moves.OfOneChain own)) {
      return;
    }
    double[][] transitions =
        chain.isContinuous() ? chain.transitionsOver(countedStep) : chain.matrix().toArray();
    double[] pairs = counts.transitions;
    for (int k = 0; k < pairs.length; k++) {
      double transition = transitions[k / n][k % n];
      boolean divisible = transition > 1e-290;
      outOfRange |= !divisible && pairs[k] > SLIGHT;
      pairs[k] = divisible ? pairs[k] / transition : 0;
    }
    own.addPairs(countedKey, countedStep, pairs);
    Arrays.fill(pairs, 0);
  }

  @Override
  public void visit(Block block, Step step, Trellis trellis, Posterior posterior) {
    int count = block.count;

    double[] keys = dynamics.keys(block);
    for (int row = 0; row < count; row++) {

      double interval = block.intervals[row];
      if (block.firstRow + row == 0) {
        for (int state = 0; state < n; state++) {
          starts[state] += posterior.smoothed[n + state];
        }
      } else if (interval > 0 && trellis.extended[row]) {
        addExtended(
            keys[row], interval, step.matrix(row), trellis.logBeliefs, posterior.ratios, row * n);
      } else if (interval > 0) {
        moves.add(keys[row], interval, trellis.beliefs, row * n, posterior.ratios, row * n);
      }
    }
    sums.add(block, posterior.smoothed);
  }

  /**
   * Takes a row that is known in logarithms. Ratios too large for a double go in bands, each with
   * its size moved over to the beliefs. A belief that then overflows belongs to a state that can
   * hardly reach the band, since no pair of states has a probability above one, and is capped.
   */
  private void addExtended(
      double key,
      double interval,
      Transition transition,
      double[] logBeliefs,
      double[] logRatios,
      int at) {
    double ceiling = Double.POSITIVE_INFINITY;
    while (true) {
      double top = Double.NEGATIVE_INFINITY;
      for (int j = 0; j < n; j++) {
        top = logRatios[at + j] < ceiling ? Math.max(top, logRatios[at + j]) : top;
      }
      boolean last = top <= PLAIN_RATIO;
      double shift = last ? 0 : top - BAND;
      for (int j = 0; j < n; j++) {
        double ratio = logRatios[at + j];
        after[j] = ratio < ceiling && (last || ratio >= shift) ? Math.exp(ratio - shift) : 0;
        before[j] = Math.exp(Math.min(PLAIN_RATIO, logBeliefs[at + j] + shift));
      }
      moves.add(key, interval, before, 0, after, 0);
      if (last) {
        return;
      }
      outOfRange |= capMatters(transition, logBeliefs, logRatios, at, shift);
      ceiling = shift;
    }
  }

  /** Returns whether the capped states do reach the band in hand, by moves rarer than e⁻⁵⁰⁰. */
  private boolean capMatters(
      Transition transition, double[] logBeliefs, double[] logRatios, int at, double shift) {
    for (int i = 0; i < n; i++) {
      boolean capped = logBeliefs[at + i] + shift > PLAIN_RATIO;
      before[i] = capped ? logBeliefs[at + i] : Double.NEGATIVE_INFINITY;
    }
    transition.logForward(before, reached);
    for (int j = 0; j < n; j++) {
      if (after[j] > 0 && reached[j] + logRatios[at + j] > Math.log(SLIGHT)) {
        return true;
      }
    }
    return false;
  }

  @Override
  public void finish() {
    handOverCounts();
    double[] byTicks = termSums.byTicks();
    if (byTicks != null) {
      ((RateMoves) moves).addByTicks(byTicks);
    }
    moves.finish(totals);
    sums.finish(totals.receiver(layout));
    totals.addStarts(layout, starts);
    if (outOfRange) {
      // A fit refuses to start from, or step to, a point whose gradient is not finite.
      Arrays.fill(totals.slope, Double.NaN);
    }
  }
}
