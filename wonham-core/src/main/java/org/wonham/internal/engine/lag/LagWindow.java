package org.wonham.internal.engine.lag;

import java.util.function.Consumer;
import org.wonham.Recording;
import org.wonham.inference.FixedLag;
import org.wonham.internal.engine.step.Block;
import org.wonham.internal.engine.step.BoundSensor;
import org.wonham.internal.engine.step.Cursor;
import org.wonham.internal.engine.step.Step;

/**
 * Decides when each row is answered. Rows are taken one at a time, so no answer can depend on how
 * they arrive.
 */
public abstract non-sealed class LagWindow implements FixedLag {
  /** The work of one call, with a borrowed step. */
  interface Pass {
    /** Returns a block of one row, in which to lay out the next. */
    Block nextBlock();

    /** Takes that row, or throws and changes nothing. */
    void take(Block block);

    /** Answers the oldest row that waits, given all the rows taken. */
    void answer(long row);

    /** Hands on any answers that were kept back. */
    default void flush() {}
  }

  final BoundSensor sensor;
  final int n;
  final HeldRuns held;

  private final StepPool steps;
  private final int lag;
  private final Cursor cursor;
  private final Cursor trial;

  /** Of the rows that wait; empty if the model has no baseline. */
  private final RowQueue<Double> baselines = new RowQueue<>();

  private long answered;
  private boolean finished;

  LagWindow(StepPool steps, int lag) {
    this.steps = steps;
    this.lag = lag;
    sensor = steps.sensor;
    n = sensor.chain().states();
    held = new HeldRuns(sensor);
    cursor = new Cursor(sensor);
    trial = new Cursor(sensor);
  }

  /** Starts a call that gives at most so many answers. */
  abstract Pass open(Step step, int answers);

  @Override
  public final void update(Recording rows) {
    if (finished) {
      throw new IllegalStateException("the sequence is finished; start another from the model");
    }
    run(
        rows.rows(),
        pass -> {
          for (int row = 0; row < rows.rows(); row++) {
            Block block = pass.nextBlock();
            trial.set(cursor);
            trial.fill(block, rows, row, 1);
            pass.take(block);
            held.add(block, cursor.time);
            if (block.baseline.length > 0) {
              baselines.dropBefore(answered);
              baselines.add(block.baseline[0]);
            }
            cursor.set(trial);
            answerBefore(cursor.rows - lag, pass);
          }
        });
  }

  @Override
  public final void finish() {
    finished = true;
    run((int) (cursor.rows - answered), pass -> answerBefore(cursor.rows, pass));
  }

  /** Returns what was taken off the reading of a row that waits. */
  final double baseline(long row) {
    return baselines.end() == 0 ? 0 : baselines.get(row);
  }

  private void answerBefore(long end, Pass pass) {
    while (answered < end) {
      pass.answer(answered);
      answered++;
    }
  }

  private void run(int answers, Consumer<Pass> work) {
    Step step = steps.borrow();
    Pass pass = open(step, answers);
    try {
      work.accept(pass);
    } finally {
      steps.giveBack(step);
      pass.flush();
    }
  }
}
