package org.wonham.internal.engine.lag;

import org.wonham.fit.Pass;
import org.wonham.inference.StateSink;
import org.wonham.internal.engine.pass.PathScores;
import org.wonham.internal.engine.result.BeliefSummary;
import org.wonham.internal.engine.step.Block;
import org.wonham.internal.engine.step.Step;
import org.wonham.internal.kernel.Kernels;

/**
 * Each row's state on the best path of the rows up to a fixed number after it. The path is walked
 * back from the latest row only until it meets the last one found, which is mostly at once.
 */
public final class FixedLagDecoder extends LagWindow {
  private static final class Row {
    final Block block;

    /** The scores before the row, and after it. */
    final double[] scores;

    /** The state on the last path found, or −1 if the row has come since. */
    int state;

    Row(Block block, int states) {
      this.block = block;
      scores = new double[2 * states];
    }
  }

  private final int histories;
  private final StateSink sink;

  private final double[] score;
  private final RowQueue<Row> rows = new RowQueue<>();
  private Row coming;

  public FixedLagDecoder(StepPool steps, BeliefSummary estimates, int lag, StateSink sink) {
    super(steps, lag);
    this.sink = sink;
    histories = estimates.histories;
    score = PathScores.initial(sensor);
    coming = newRow();
  }

  private Row newRow() {
    return new Row(new Block(1, sensor.width()), n);
  }

  @Override
  Pass open(Step step, int answers) {
    return new Decoding(step);
  }

  private final class Decoding implements Pass {
    private final Step step;
    private final PathScores recursion;

    /** The row that the step holds. */
    private long loaded = -1;

    Decoding(Step step) {
      this.step = step;
      recursion = new PathScores(step, n);
    }

    @Override
    public Block nextBlock() {
      return coming.block;
    }

    @Override
    public void take(Block block) {
      step.load(block);
      loaded = block.firstRow;
      System.arraycopy(score, 0, coming.scores, 0, n);
      recursion.advance(Kernels.forLength(n), block, 0, coming.scores);
      System.arraycopy(coming.scores, n, score, 0, n);
      coming.state = -1;
      rows.add(coming);
      coming = rows.spare(FixedLagDecoder.this::newRow);
    }

    @Override
    public void answer(long row) {
      rows.dropBefore(row);
      walkBack(row);
      int state = rows.get(row).state;
      HeldRuns.Run run = held.holding(row);
      sink.accept(row, (run == null ? state : inRun(run, row, state)) / histories, baseline(row));
    }

    private void walkBack(long oldest) {
      Kernels kernels = Kernels.forLength(n);
      int state = recursion.best(kernels, score);
      for (long r = rows.end() - 1; rows.get(r).state != state; r--) {
        Row row = rows.get(r);
        row.state = state;
        if (r == oldest) {
          return;
        }
        if (loaded != r) {
          step.load(row.block);
          loaded = r;
        }
        state = recursion.before(kernels, 0, row.scores, state);
      }
    }

    /** Returns the state at a held row, where the path shows that at the reading before. */
    private int inRun(HeldRuns.Run run, long row, int start) {
      int last = (int) (run.last() - run.from);
      int end = rows.get(run.last()).state;
      if (run.states.length != last + 1
          || run.states[0] != start
          || (run.isClosed() && run.states[last] != end)) {
        int[] states = new int[last + 1];
        states[0] = start;
        states[last] = end;
        run.states =
            run.apply(
                recording -> {
                  run.gaps.path(recording, states, null);
                  return states;
                });
      }
      return run.states[(int) (row - run.from)];
    }
  }
}
