package org.wonham.internal.engine;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Iterator;
import org.wonham.Recording;
import org.wonham.inference.BeliefSink;
import org.wonham.internal.engine.pass.Backward;
import org.wonham.internal.engine.pass.Forward;
import org.wonham.internal.engine.pass.ForwardState;
import org.wonham.internal.engine.pass.Segments;
import org.wonham.internal.engine.pass.Smoother;
import org.wonham.internal.engine.result.BeliefSummary;
import org.wonham.internal.engine.step.Block;
import org.wonham.internal.engine.step.BoundSensor;
import org.wonham.internal.engine.step.Step;
import org.wonham.internal.engine.step.Trellis;
import org.wonham.internal.kernel.Kernels;

/**
 * The law of each row's state given the rows up to a fixed number ahead: the filtered belief there,
 * pulled back through the rows between. Memory grows with the lag and not with the recording.
 */
final class FixedLag {
  private final BoundSensor sensor;
  private final BeliefSummary estimates;
  private final int n;
  private final int capacity;
  private final int lag;
  private final Step step;
  private final Backward backward;
  private final double[] ratio;
  private final double[] unit;
  private final double[] answers;

  /** The blocks that reach back over the lag, the newest first, if rows are pulled one by one. */
  private final Deque<Held> window = new ArrayDeque<>();

  private int waiting;
  private long answered;

  private record Held(Block block, Trellis trellis) {}

  /** Prepares for one recording, which must be longer than the lag. */
  FixedLag(BoundSensor sensor, BeliefSummary estimates, int capacity, int lag) {
    this.sensor = sensor;
    this.estimates = estimates;
    this.n = sensor.chain().states();
    this.capacity = capacity;
    this.lag = lag;
    step = sensor.newStep(capacity);
    backward = new Backward(step, n);
    ratio = new double[n];
    unit = new double[n];
    answers = new double[capacity * n];
  }

  /** Hands on the beliefs, and returns the log-likelihood. */
  double stream(Recording recording, BeliefSink sink) {
    boolean matricesFit = (long) lag * n * n * Double.BYTES <= Segments.budget();
    SlidingProduct product = lag > 3 * n && matricesFit ? new SlidingProduct(n, lag) : null;
    Forward forward = new Forward(step, n, capacity);
    ForwardState progress = new ForwardState(sensor);
    for (int from = 0; from < recording.rows(); from += capacity) {
      Held held = nextBlock(product == null ? from - lag : from);
      progress.cursor.fill(held.block, recording);
      forward.advance(held.block, held.trellis, progress);
      Kernels kernels = Kernels.get();
      for (int r = 0; r < held.block.count; r++) {
        if (product != null && from + r > 0) {
          pullUnits(kernels, held.trellis, r, product.next());
          product.push(kernels);
        }
        if (from + r >= lag) {
          if (product != null) {
            product.apply(kernels, held.trellis.beliefs, (r + 1) * n, answers, waiting * n);
          } else {
            pullBack(kernels, r, waiting * n);
          }
          answer(progress, sink);
        }
      }
    }
    answerTheRest(recording, progress, sink);
    return progress.logLikelihood();
  }

  /** Returns a block at the front of the window, reusing one that ends before a row. */
  private Held nextBlock(long oldestNeeded) {
    Held oldest = window.peekLast();
    Held held =
        oldest != null && oldest.block.firstRow + oldest.block.count <= oldestNeeded
            ? window.removeLast()
            : new Held(new Block(capacity, sensor.width()), new Trellis(capacity, n));
    window.addFirst(held);
    return held;
  }

  /** Writes the matrix whose row j is the law of the state before a row, given j at it. */
  private void pullUnits(Kernels kernels, Trellis trellis, int row, double[] matrix) {
    for (int j = 0; j < n; j++) {
      Arrays.fill(unit, 0);
      unit[j] = 1;
      backward.pull(kernels, trellis, row, unit, 0, ratio, 0, matrix, j * n);
    }
  }

  private void pullBack(Kernels kernels, int row, int at) {
    Iterator<Held> blocks = window.iterator();
    Held held = blocks.next();
    Block newest = held.block;
    System.arraycopy(held.trellis.beliefs, (row + 1) * n, answers, at, n);
    for (int k = 0, r = row; k < lag; k++, r--) {
      if (r < 0) {
        held = blocks.next();
        step.load(held.block);
        r = held.block.count - 1;
      }
      System.arraycopy(answers, at, unit, 0, n);
      backward.pull(kernels, held.trellis, r, unit, 0, ratio, 0, answers, at);
    }
    if (row + 1 < lag) {
      step.load(newest);
    }
  }

  private void answer(ForwardState progress, BeliefSink sink) {
    if (++waiting == capacity) {
      flush(progress, sink);
    }
  }

  private void flush(ForwardState progress, BeliefSink sink) {
    if (waiting > 0) {
      estimates.view(answers, 0, waiting, answered, progress.logLikelihood(), null).lendTo(sink);
      answered += waiting;
      waiting = 0;
    }
  }

  /** The last rows have seen the whole recording, so they are the ordinary smoother's. */
  private void answerTheRest(Recording recording, ForwardState progress, BeliefSink sink) {
    flush(progress, sink);
    window.clear();

    new Smoother(sensor, capacity, Segments.budget())
        .streamFrom(recording, (int) answered, estimates, sink);
  }
}
