package org.wonham.internal.engine.pass;

import org.wonham.Recording;
import org.wonham.chain.Chain;
import org.wonham.inference.BeliefSink;
import org.wonham.internal.engine.result.BeliefSummary;
import org.wonham.internal.engine.result.ExpectedCounts;
import org.wonham.internal.engine.step.Block;
import org.wonham.internal.engine.step.BoundSensor;
import org.wonham.internal.engine.step.PointwiseSensor;
import org.wonham.internal.engine.step.Posterior;
import org.wonham.internal.engine.step.Trellis;
import org.wonham.internal.kernel.Vectors;

/**
 * The law of each row's state given all rows, in bounded memory. A workspace for one thread, which
 * serves one recording after another.
 */
public final class Smoother {
  private static final long IN_CACHE = 1 << 19;

  private final BoundSensor sensor;
  private final int n;
  private final CheckpointedForward sweep;
  private final Backward backward;
  private final Posterior posterior;

  /** The smoothed law at the last row of the next block to be visited. */
  private final double[] carried;

  public Smoother(BoundSensor sensor) {
    this(sensor, Block.capacityFor(sensor.chain().states()), budgetFor(sensor));
  }

  public Smoother(BoundSensor sensor, int capacity, long budget) {
    this.sensor = sensor;
    n = sensor.chain().states();
    sweep = new CheckpointedForward(sensor, capacity, budget);
    backward = new Backward(sweep.step, n);
    posterior = new Posterior(capacity, n);
    carried = new double[n];
  }

  /** Where a row is cheap, filtering it again beats fetching it from main memory. */
  public static long budgetFor(BoundSensor sensor) {
    Chain chain = sensor.chain();
    boolean cheap =
        sensor instanceof PointwiseSensor
            && !chain.isContinuous()
            && chain.states() > 16
            && chain.states() <= 128;
    return cheap ? IN_CACHE : Segments.budget();
  }

  /**
   * Hands a visitor every block, from the last to the first. Held rows are as the step left them.
   *
   * @return the log-likelihood
   * @throws org.wonham.ImpossibleReadingException before any visit, if it is −∞
   */
  public double visit(Recording recording, Posterior.Visitor visitor) {
    double logLikelihood = begin(recording);
    for (int segment = sweep.segments() - 1; segment >= 0; segment--) {
      walkBack(segment, visitor);
    }
    return logLikelihood;
  }

  /**
   * Adds a recording to the counts. The sensor must read the state at an instant, and the rows must
   * share one dense transition.
   *
   * @return the log-likelihood
   * @throws org.wonham.ImpossibleReadingException before anything is added, if it is −∞
   */
  public double counts(
      Recording recording, ExpectedCounts counts, ExpectedCounts.Occupancy occupancy) {
    CountAccumulator tally =
        new CountAccumulator(sensor, Math.min(recording.rows(), 256), counts, occupancy);
    double logLikelihood = visit(recording, tally);
    tally.finish();
    return logLikelihood;
  }

  /** Writes every row's belief to a table, and returns the log-likelihood. */
  public double fill(Recording recording, double[] table) {
    return visit(
        recording,
        (block, step, trellis, laws) ->
            System.arraycopy(laws.smoothed, n, table, (int) block.firstRow * n, block.count * n));
  }

  /** Hands on the beliefs in order: one more pass, if there are checkpoints. */
  public void stream(Recording recording, BeliefSummary estimates, BeliefSink sink) {
    double logLikelihood = begin(recording);

    double[][] ends = new double[sweep.segments()][];
    for (int segment = ends.length - 1; segment >= 0; segment--) {
      ends[segment] = carried.clone();
      if (segment > 0) {
        walkBack(segment, (block, step, trellis, laws) -> {});
      }
    }
    int row = 0;
    for (int segment = 0; segment < ends.length; segment++) {
      System.arraycopy(ends[segment], 0, carried, 0, n);
      walkBack(
          segment,
          (block, step, trellis, laws) ->
              System.arraycopy(laws.smoothed, n, trellis.beliefs, 0, block.count * n));
      for (Trellis trellis : sweep.release()) {
        int end = (int) Math.min(recording.rows(), (long) row + sweep.capacity);
        if (row < end) {
          estimates.view(trellis.beliefs, 0, end - row, row, logLikelihood, null).lendTo(sink);
        }
        row = end;
      }
    }
  }

  private double begin(Recording recording) {
    ForwardState end = sweep.run(recording);
    System.arraycopy(end.belief, 0, carried, 0, n);
    return end.logLikelihood();
  }

  private void walkBack(int segment, Posterior.Visitor visitor) {
    sweep.walkBack(
        segment,
        (block, trellis) -> {
          System.arraycopy(carried, 0, posterior.smoothed, block.count * n, n);
          backward.sweep(block.count, trellis, posterior);
          System.arraycopy(posterior.smoothed, 0, carried, 0, n);
          // This keeps rounding from adding up over millions of rows.
          Vectors.normalise(carried);
          visitor.visit(block, sweep.step, trellis, posterior);
        });
  }
}
