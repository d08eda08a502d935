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
import org.wonham.internal.transition.DenseMatrices;
import org.wonham.internal.transition.DenseTransition;
import org.wonham.internal.transition.Dynamics;

/**
 * One of a few matrices for each row of a long recording, as a covariate with few values gives. A
 * row weighs its own by 1 and the others by 0. Threads may share it.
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

  /** By entry and then by pattern; and the same with the identity last, for padding. */
  private final double[] table;

  private final double[] padded;

  private PatternMoves(
      int n, double[][] matrices, boolean[] possible, byte[] codes, double[] initial) {
    super(n, cell -> possible[cell]);
    this.codes = codes;
    this.initial = initial;
    patterns = matrices.length;
    table =
        IntStream.range(0, cells.length * patterns)
            .mapToDouble(k -> matrices[k % patterns][cells[k / patterns]])
            .toArray();
    int more = patterns + 1;
    padded =
        IntStream.range(0, cells.length * more)
            .mapToDouble(
                k ->
                    k % more < patterns
                        ? table[k / more * patterns + k % more]
                        : cells[k / more] % (n + 1) == 0 ? 1 : 0)
            .toArray();
    least =
        IntStream.range(0, table.length)
            .filter(k -> possible[cells[k / patterns]])
            .mapToDouble(k -> table[k])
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
    int count = frame.count();
    boolean pads = cut.isPadded(block);
    makeRoom(frame, patterns + (pads ? 1 : 0));
    frame.anyFar = false;
    double[] weights = frame.weights;
    Arrays.fill(weights, 0, frame.terms * count, 0);
    int steps = cut.steps(block);
    for (int way = 0; way < WAYS; way++) {
      int row = cut.starts[way] + cut.offset(block);
      int rows = pads ? cut.present(way, block) : steps;
      for (int t = 0; t < rows; t++) {
        weights[codes[row + t] * count + t * WAYS + way] = 1;
      }
      for (int t = rows; t < steps; t++) {
        weights[patterns * count + t * WAYS + way] = 1;
      }
    }
    mix(pads ? padded : table, frame);
  }
}
