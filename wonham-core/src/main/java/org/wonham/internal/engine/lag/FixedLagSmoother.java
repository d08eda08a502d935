package org.wonham.internal.engine.lag;

import java.util.Arrays;
import org.wonham.fit.Pass;
import org.wonham.inference.BeliefSink;
import org.wonham.internal.engine.pass.Backward;
import org.wonham.internal.engine.pass.Forward;
import org.wonham.internal.engine.pass.ForwardState;
import org.wonham.internal.engine.pass.Segments;
import org.wonham.internal.engine.result.BeliefSummary;
import org.wonham.internal.engine.step.Block;
import org.wonham.internal.engine.step.Step;
import org.wonham.internal.kernel.Vectors;

/** The law of each row's state given the rows up to a fixed number after it. */
public final class FixedLagSmoother extends LagWindow {
  /** With no more states, a row's matrix is smaller and quicker than the row itself. */
  private static final int FEW_STATES = 8;

  private final BeliefSummary estimates;
  private final BeliefSink sink;
  private final ForwardState progress;
  private final Pullback pullback;

  public FixedLagSmoother(StepPool steps, BeliefSummary estimates, int lag, BeliefSink sink) {
    super(steps, lag);
    this.estimates = estimates;
    this.sink = sink;
    progress = new ForwardState(sensor);
    // A row of the product costs as much as 3n steps back with a full matrix.
    boolean repays =
        n <= FEW_STATES
            || (lag > 3L * n && (double) lag * n * n * Double.BYTES <= Segments.budget());
    pullback = lag > 0 && repays ? new SlidingProduct(sensor) : new RevisedLaws(sensor);
  }

  /** Returns the log-likelihood of the rows so far. */
  public double logLikelihood() {
    return progress.logLikelihood();
  }

  @Override
  Pass open(Step step, int answers) {
    return new Smoothing(step, Math.min(answers, Block.capacityFor(n)));
  }

  private final class Smoothing implements Pass {
    private final Step step;
    private final Forward forward;
    private final Backward backward;
    private final double[] answers;
    private final double[] baselines;
    private long firstRow;
    private int waiting;

    Smoothing(Step step, int capacity) {
      this.step = step;
      forward = new Forward(step, n, 1);
      backward = new Backward(step, n);
      answers = new double[capacity * n];
      baselines = new double[capacity];
    }

    @Override
    public Block nextBlock() {
      return pullback.next().block();
    }

    @Override
    public void take(Block block) {
      Pullback.Row row = pullback.next();
      forward.advance(block, row.trellis(), progress);
      HeldRuns.Run run = held.open();
      if (run != null && !Double.isNaN(block.readings[0])) {
        run.matrix = new double[n * n];
        row.pullUnits(backward, run.matrix);
      }
      pullback.push(backward);
    }

    @Override
    public void answer(long row) {
      if (waiting * n == answers.length) {
        flush();
      }
      int at = waiting * n;
      HeldRuns.Run run = held.holding(row);
      pullback.lawAt(run != null && run.isClosed() ? run.last() : row, step, backward, answers, at);
      if (run != null) {
        double[] law = Arrays.copyOfRange(answers, at, at + n);
        law = run.isClosed() ? between(run, row, law) : after(run, row, law);
        System.arraycopy(law, 0, answers, at, n);
      }
      baselines[waiting] = baseline(row);
      firstRow = row - waiting++;
    }

    /** Returns a held row's law, from that at the next reading. */
    private double[] between(HeldRuns.Run run, long row, double[] end) {
      double[] pairs = new double[n * n];
      Arrays.setAll(pairs, e -> end[e % n] * run.matrix[e % n * n + e / n]);
      int place = (int) (row - run.from);
      return Vectors.normalise(
          run.apply(rows -> run.gaps.middle(rows, 0, place, rows.rows() - 1, pairs)));
    }

    /** Returns the law of a held row that no reading follows yet, from that at the last reading. */
    private double[] after(HeldRuns.Run run, long row, double[] law) {
      Block missing = new Block(1, 1);
      missing.count = 1;
      missing.readings[0] = Double.NaN;
      missing.intervals[0] =
          sensor.chain().isContinuous() ? run.timeUntil(row) : (double) (row - run.from);
      run.gaps.filtered(missing, law);
      return law;
    }

    @Override
    public void flush() {
      int count = waiting;
      waiting = 0;
      if (count > 0) {
        estimates
            .view(answers, 0, count, firstRow, logLikelihood(), null)
            .withBaseline(baselines, 0)
            .lendTo(sink);
      }
    }
  }
}
