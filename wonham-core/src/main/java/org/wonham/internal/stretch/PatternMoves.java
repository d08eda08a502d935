package org.wonham.internal.stretch;

import static org.wonham.internal.kernel.StretchKernels.WAYS;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.wonham.InvalidReadingException;
import org.wonham.Recording;
import org.wonham.internal.covariate.RowPatterns;
import org.wonham.internal.engine.step.Block;
import org.wonham.internal.engine.step.Cursor;
import org.wonham.internal.engine.step.PointwiseSensor;
import org.wonham.internal.kernel.Fused;
import org.wonham.internal.transition.DenseMatrices;
import org.wonham.internal.transition.DenseTransition;
import org.wonham.internal.transition.Dynamics;

/**
 * One of a few matrices for each row of a long recording, as a covariate with few values gives. As
 * a sum, a row weighs its own by 1 and the others by 0. Threads may share it.
 */
final class PatternMoves extends MixedMoves {
  final double[] initial;

  /**
   * The least entry that may be positive, and about the chance a row of leaving the slowest state.
   */
  final double least;

  final double leaving;
  final boolean isFull;
  private final byte[] codes;
  private final int patterns;

  /** Each pattern's whole matrix, and then the identity, for padding. */
  private final double[] whole;

  /** The same by entry and then by pattern. */
  private final double[] table;

  private PatternMoves(
      int n, double[][] matrices, boolean[] possible, byte[] codes, double[] initial) {
    super(n, cell -> possible[cell]);
    this.codes = codes;
    this.initial = initial;
    patterns = matrices.length;
    int more = patterns + 1;
    whole =
        IntStream.range(0, more * n * n)
            .mapToDouble(
                k ->
                    k < patterns * n * n
                        ? matrices[k / (n * n)][k % (n * n)]
                        : k % (n * n) % (n + 1) == 0 ? 1 : 0)
            .toArray();
    table =
        IntStream.range(0, cells.length * more)
            .mapToDouble(k -> whole[k % more * n * n + cells[k / more]])
            .toArray();
    least =
        IntStream.range(0, patterns * n * n)
            .filter(k -> possible[k % (n * n)])
            .mapToDouble(k -> whole[k])
            .min()
            .orElseThrow();
    isFull = IntStream.range(0, n * n).allMatch(cell -> possible[cell]) && least >= Job.RAREST;
    leaving =
        IntStream.range(0, n)
            .mapToDouble(
                i ->
                    Arrays.stream(matrices)
                        .mapToDouble(own -> 1 - own[i * (n + 1)])
                        .average()
                        .orElseThrow())
            .filter(chance -> chance > 0)
            .min()
            .orElse(1);
  }

  /**
   * Returns null if the terms have many values, or a row is at fault, which going row by row will
   * tell.
   */
  static @Nullable PatternMoves of(PointwiseSensor sensor, Recording recording) {
    int n = sensor.chain().states();
    try {
      RowPatterns found = sensor.patterns(recording);
      Dynamics dynamics = sensor.newDynamics();
      boolean[] possible = new boolean[n * n];
      double[][] matrices = new double[found.examples().length][];
      for (int k = 0; k < matrices.length; k++) {
        Block block = Cursor.ending(sensor, recording, found.examples()[k]);
        DenseMatrices matrix = ((DenseTransition) dynamics.into(block, block.count - 1)).matrix();
        matrices[k] = matrix.entries().clone();
        for (int cell = 0; cell < possible.length; cell++) {
          possible[cell] |= matrix.logs()[cell] > Double.NEGATIVE_INFINITY;
        }
      }
      double[] first =
          ((DenseTransition) dynamics.into(Cursor.ending(sensor, recording, 0), 0))
              .matrix()
              .entries();
      return matrices.length == 0
          ? null
          : new PatternMoves(n, matrices, possible, found.codes(), Arrays.copyOf(first, n));
    } catch (InvalidReadingException outOfOrder) {
      return null;
    }
  }

  @Override
  void load(Stretches cut, int block, Frame frame) {
    frame.places =
        frame.places.length < frame.count() ? new int[frame.rows.intervals.length] : frame.places;
    frame.anyFar = false;
    frame.isMixed = false;
    int[] places = frame.places;
    boolean pads = cut.isPadded(block);
    int steps = cut.steps(block);
    for (int way = 0; way < WAYS; way++) {
      int row = cut.starts[way] + cut.offset(block);
      int rows = pads ? cut.present(way, block) : steps;
      for (int t = 0; t < steps; t++) {
        places[t * WAYS + way] = t < rows ? codes[row + t] : patterns;
      }
    }
  }

  @Override
  void complete(Frame frame) {
    if (!frame.isMixed) {
      int count = frame.count();
      makeRoom(frame, patterns + 1);
      Arrays.fill(frame.weights, 0, frame.terms * count, 0);
      for (int k = 0; k < count; k++) {
        frame.weights[frame.places[k] * count + k] = 1;
      }
      mix(table, frame);
      frame.isMixed = true;
    }
  }

  /**
   * For the smallest chains, looking each row's matrix up beats laying them all out for vectors.
   */
  @Override
  void forward(Frame frame) {
    switch (n) {
      case 2 -> forwardTwo(frame.places, frame.count(), frame.likelihoods, frame.beliefs);
      case 3 -> forwardThree(frame.places, frame.count(), frame.likelihoods, frame.beliefs);
      default -> super.forward(frame);
    }
  }

  private void forwardTwo(int[] places, int count, double[] likelihoods, double[] x) {
    double[] m = whole;
    int stride = count + WAYS;
    for (int k = 0; k < count; k++) {
      int at = 4 * places[k];
      double x0 = x[k];
      double x1 = x[stride + k];
      x[k + WAYS] = (x0 * m[at] + x1 * m[at + 2]) * likelihoods[k];
      x[stride + k + WAYS] = (x0 * m[at + 1] + x1 * m[at + 3]) * likelihoods[count + k];
    }
  }

  private void forwardThree(int[] places, int count, double[] likelihoods, double[] x) {
    double[] m = whole;
    int stride = count + WAYS;
    for (int k = 0; k < count; k++) {
      int at = 9 * places[k];
      double x0 = x[k];
      double x1 = x[stride + k];
      double x2 = x[2 * stride + k];
      x[k + WAYS] = Fused.add(x2, m[at + 6], Fused.add(x1, m[at + 3], x0 * m[at])) * likelihoods[k];
      x[stride + k + WAYS] =
          Fused.add(x2, m[at + 7], Fused.add(x1, m[at + 4], x0 * m[at + 1]))
              * likelihoods[count + k];
      x[2 * stride + k + WAYS] =
          Fused.add(x2, m[at + 8], Fused.add(x1, m[at + 5], x0 * m[at + 2]))
              * likelihoods[2 * count + k];
    }
  }
}
