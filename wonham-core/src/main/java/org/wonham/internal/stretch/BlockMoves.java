package org.wonham.internal.stretch;

import java.util.Arrays;
import java.util.function.IntPredicate;
import org.wonham.internal.kernel.Pattern;
import org.wonham.internal.kernel.WideArray;

/** The transitions into a block's rows, as the stretch kernels take them. */
abstract sealed class BlockMoves permits FixedMoves, MixedMoves {
  final int n;

  /** The place, from × states + to, of each entry that may be positive or is on the diagonal. */
  final int[] cells;

  /** Those entries, by the state that they lead to and by the one that they leave. */
  final Pattern into;

  final Pattern outOf;

  /** Each cell's place among the entries. */
  private final int[] places;

  BlockMoves(int n, IntPredicate isPossible) {
    this.n = n;
    places = new int[n * n];
    int[] listed = new int[n * n];
    int size = 0;
    for (int cell = 0; cell < n * n; cell++) {
      listed[size] = cell;
      places[cell] = cell % (n + 1) == 0 || isPossible.test(cell) ? size++ : Pattern.ZERO;
    }
    cells = Arrays.copyOf(listed, size);
    into = Pattern.of(n, places, false);
    outOf = Pattern.of(n, places, true);
  }

  /** Returns the entries that leave some states. */
  final Pattern from(boolean[] states) {
    int[] some = places.clone();
    for (int cell : cells) {
      some[cell] = states[cell / n] ? places[cell] : Pattern.ZERO;
    }
    return Pattern.of(n, some, false);
  }

  /** Returns which states can be reached from one, itself included. */
  final boolean[] reach(int state) {
    boolean[] reached = new boolean[n];
    int[] queue = new int[n];
    queue[0] = state;
    reached[state] = true;
    for (int next = 0, size = 1; next < size; next++) {
      for (int p = outOf.starts()[queue[next]]; p < outOf.starts()[queue[next] + 1]; p++) {
        int to = outOf.sources()[p];
        if (!reached[to]) {
          reached[to] = true;
          queue[size++] = to;
        }
      }
    }
    return reached;
  }

  /** Returns whether each row has a matrix of its own. */
  abstract boolean isEach();

  /** Does what a block needs first; the frame has its readings. */
  abstract void load(Stretches cut, int block, Frame frame);

  /** Filters the frame's steps in plain doubles. */
  abstract void forward(Frame frame);

  /** Goes back over them, from the last row's ratios. */
  abstract void backward(Frame frame, double[] ratios, double[] pulls);

  /** Returns the frame's entries as wide numbers. */
  abstract WideArray wide(Frame frame, Workspace space);

  /** Returns their logarithms. */
  abstract double[] logs(Frame frame, Workspace space);
}
