package org.wonham.internal.engine.lag;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.wonham.InvalidReadingException;
import org.wonham.Recording;
import org.wonham.internal.engine.step.Block;
import org.wonham.internal.engine.step.BoundSensor;
import org.wonham.internal.engine.step.Gaps;

/** The runs of {@linkplain Gaps held rows} that are still to be answered, the oldest first. */
final class HeldRuns {
  /** A reading, the missing ones after it, and the next reading once that has come. */
  static final class Run {
    final Gaps gaps;

    /** The row of the first reading. */
    final long from;

    /**
     * What an algorithm keeps of the run: a matrix for the smoother, and a path for the decoder.
     */
    double[] matrix = {};

    int[] states = {};

    private final double firstReading;
    private double lastReading = Double.NaN;
    private double[] times = new double[4];
    private double[] noise;
    private int count = 1;
    private @Nullable Recording whole;

    private Run(Gaps gaps, Block firstHeld, double timeBefore) {
      this.gaps = gaps;
      from = firstHeld.firstRow - 1;
      firstReading = firstHeld.lastReading;
      times[0] = timeBefore;
      // No interval of the run ends at its first row, so any level will do there.
      noise = firstHeld.hasNoise() ? new double[] {1, 1, 1, 1} : new double[0];
    }

    private void add(Block block) {
      if (count == times.length) {
        times = Arrays.copyOf(times, 2 * count);
        noise = Arrays.copyOf(noise, 2 * noise.length);
      }
      if (noise.length > 0) {
        noise[count] = block.noise(0);
      }
      times[count++] = block.times[0];
      lastReading = block.readings[0];
    }

    boolean isClosed() {
      return !Double.isNaN(lastReading);
    }

    /** Returns its latest row. */
    long last() {
      return from + count - 1;
    }

    double timeUntil(long row) {
      return times[(int) (row - from)] - times[0];
    }

    /** Works on the run's rows so far, as a recording of their own. */
    <T> T apply(Function<Recording, T> work) {
      if (whole == null || whole.rows() < count) {
        double[] readings = new double[count];
        Arrays.fill(readings, Double.NaN);
        readings[0] = firstReading;
        readings[count - 1] = lastReading;
        whole = Recording.of(Arrays.copyOf(times, count), readings);
        whole = noise.length == 0 ? whole : whole.withNoise(Arrays.copyOf(noise, count));
      }
      try {
        return work.apply(whole);
      } catch (InvalidReadingException fault) {
        throw new InvalidReadingException(from + fault.row(), String.valueOf(fault.getMessage()));
      }
    }
  }

  private final @Nullable Gaps gaps;
  private final Deque<Run> runs = new ArrayDeque<>(1);

  HeldRuns(BoundSensor sensor) {
    gaps = sensor.newGaps();
  }

  /** Returns the run that a row would go on or close, if there is one. */
  @Nullable Run open() {
    Run last = runs.peekLast();
    return last == null || last.isClosed() ? null : last;
  }

  void add(Block block, double timeBefore) {
    Run run = open();
    boolean isHeld = Double.isNaN(block.readings[0]) && !Double.isNaN(block.lastReading);
    if (gaps != null && run == null && isHeld) {
      run = new Run(gaps, block, timeBefore);
      runs.add(run);
    }
    if (run != null) {
      run.add(block);
    }
  }

  /** Returns the run in which a row is held, if it is, and forgets those before. */
  @Nullable Run holding(long row) {
    while (!runs.isEmpty() && runs.element().isClosed() && runs.element().last() <= row) {
      runs.remove();
    }
    Run run = runs.peek();
    return run != null && run.from < row ? run : null;
  }
}
