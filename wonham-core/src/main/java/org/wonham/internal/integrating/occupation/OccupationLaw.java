package org.wonham.internal.integrating.occupation;

import java.util.Arrays;
import org.wonham.internal.kernel.Kernels;
import org.wonham.internal.kernel.Vectors;

/**
 * The joint law of the end state and the average level after k events, by Sericola's recursion.
 *
 * <p>Paths that never left their level are <em>atoms</em>. The rest have a density in the average
 * u, which on each piece is a polynomial of degree k − 1, kept as its k Bernstein coefficients.
 * With T the coefficients after k − 1 events times the chances of the moves, each end state's are a
 * running mix, from the far levels toward its own h:
 *
 * <pre>next = (|h − near| last + k/(k − 1) · width · T) / |h − far|</pre>
 *
 * where near and far are the piece's ends as seen from h. Crossing a level adds k / |h − far| times
 * the atoms that leave it.
 */
final class OccupationLaw {
  private static final double[] NONE = {};

  final UniformisedChain chain;
  int events;

  /** The lowest and highest levels that a path may have visited. */
  int lowest;

  int highest;

  /** By end state. What a state that is not reached holds means nothing. */
  final boolean[] reached;

  final double[] atoms;

  /**
   * By end state, the coefficients of each piece from {@link #lowest} on, {@link #events} a piece.
   */
  final double[][] densities;

  private double[] moved = NONE;
  private final double[] leaving;

  OccupationLaw(UniformisedChain chain) {
    this.chain = chain;
    reached = new boolean[chain.states];
    atoms = new double[chain.states];
    densities = new double[chain.states][];
    Arrays.fill(densities, NONE);
    leaving = new double[chain.levels.length];
  }

  /** Becomes the law before any event, from weights on the states, of which some are positive. */
  OccupationLaw start(double[] weights) {
    events = 0;
    for (int i = 0; i < chain.states; i++) {
      atoms[i] = weights[i];
      reached[i] = weights[i] > 0;
    }
    makeRoom();
    return this;
  }

  /** Becomes the law one event after another. */
  OccupationLaw follow(OccupationLaw before) {
    events = before.events + 1;
    for (int j = 0; j < chain.states; j++) {
      reached[j] = false;
      for (int source : chain.sources[j]) {
        reached[j] |= before.reached[source];
      }
    }
    makeRoom();
    for (int j = 0; j < chain.states; j++) {
      if (reached[j]) {
        gather(before, j);
        atoms[j] = leaving[chain.levelOf[j]];
        mix(j, lowest, 1);
        mix(j, highest, -1);
      }
    }
    return this;
  }

  /** Returns where a piece's coefficients start. */
  int indexOf(int piece) {
    return (piece - lowest) * events;
  }

  private void makeRoom() {
    lowest = chain.levels.length;
    highest = 0;
    for (int i = 0; i < chain.states; i++) {
      if (reached[i]) {
        lowest = Math.min(lowest, chain.levelOf[i]);
        highest = Math.max(highest, chain.levelOf[i]);
      }
    }
    int size = indexOf(highest);
    for (int i = 0; i < chain.states; i++) {
      if (reached[i] && densities[i].length < size) {
        densities[i] = new double[size];
      }
    }
    moved = moved.length < size ? new double[size] : moved;
  }

  /** Sums what one event brings to a state: densities in {@link #moved}, atoms by level. */
  private void gather(OccupationLaw before, int j) {
    Arrays.fill(moved, 0, (highest - lowest) * before.events, 0);
    Arrays.fill(leaving, lowest, highest + 1, 0);
    int at = (before.lowest - lowest) * before.events;
    int size = before.indexOf(before.highest);
    Kernels kernels = Kernels.forLength(size);
    for (int s = 0; s < chain.sources[j].length; s++) {
      int i = chain.sources[j][s];
      if (before.reached[i] && chain.chances[j][s] > 0) {
        leaving[chain.levelOf[i]] += chain.chances[j][s] * before.atoms[i];
        kernels.addProduct(chain.chances[j], s, before.densities[i], 0, 1, size, moved, at);
      }
    }
  }

  /** Fills a state's coefficients from one of the outermost levels to its own. */
  private void mix(int j, int from, int way) {
    int k = events;
    double[] out = densities[j];
    double[] in = moved;
    double own = chain.levels[chain.levelOf[j]];
    double last = 0;
    for (int far = from; far != chain.levelOf[j]; far += way) {
      double inverse = 1 / (own - chain.levels[far]);
      double keep = (own - chain.levels[far + way]) * inverse;
      double gain =
          (chain.levels[far + way] - chain.levels[far]) * inverse * k / Math.max(1, k - 1);
      int read = (far - lowest) * (k - 1) + Math.min(way, 0);
      int write = indexOf(far) + Math.min(way, 0);
      last += k * leaving[far] * Math.abs(inverse);
      out[write] = last;
      for (int m = 1; m < k; m++, read += way) {
        last = keep * last + gain * in[read];
        write += way;
        out[write] = last;
      }
    }
  }

  /** Becomes zeros in the shape of another law, to hold derivatives by its numbers. */
  OccupationLaw zerosLike(OccupationLaw law) {
    events = law.events;
    System.arraycopy(law.reached, 0, reached, 0, reached.length);
    makeRoom();
    Arrays.fill(atoms, 0);
    for (int i = 0; i < chain.states; i++) {
      Arrays.fill(densities[i], 0, reached[i] ? indexOf(highest) : 0, 0);
    }
    return this;
  }

  /**
   * Runs {@link #follow} backwards, when this holds a sum's derivatives by the law after an event.
   *
   * @param byBefore has the derivatives by the law before it added
   * @param byChances has those by the chain's chances added
   */
  void pullBack(OccupationLaw before, OccupationLaw byBefore, double[][] byChances) {
    int at = (before.lowest - lowest) * before.events;
    int size = before.indexOf(before.highest);
    Kernels kernels = Kernels.forLength(size);
    for (int j = 0; j < chain.states; j++) {
      if (!reached[j]) {
        continue;
      }
      leaving[chain.levelOf[j]] = atoms[j];
      unmix(j, lowest, 1);
      unmix(j, highest, -1);
      for (int s = 0; s < chain.sources[j].length; s++) {
        int i = chain.sources[j][s];
        if (before.reached[i]) {
          double byLeaving = leaving[chain.levelOf[i]];
          byChances[j][s] +=
              byLeaving * before.atoms[i] + Vectors.dot(moved, at, before.densities[i], 0, size);
          byBefore.atoms[i] += chain.chances[j][s] * byLeaving;
          kernels.addProduct(chain.chances[j], s, moved, at, 1, size, byBefore.densities[i], 0);
        }
      }
    }
  }

  /** The transpose of {@link #mix}. */
  private void unmix(int j, int from, int way) {
    int k = events;
    double[] by = densities[j];
    double own = chain.levels[chain.levelOf[j]];
    double last = 0;
    for (int near = chain.levelOf[j]; near != from; near -= way) {
      int far = near - way;
      double inverse = 1 / (own - chain.levels[far]);
      double keep = (own - chain.levels[near]) * inverse;
      double gain = (chain.levels[near] - chain.levels[far]) * inverse * k / Math.max(1, k - 1);
      int write = (near - lowest) * (k - 1) + Math.min(-way, 0);
      int read = indexOf(near) + Math.min(-way, 0);
      for (int m = 1; m < k; m++, read -= way, write -= way) {
        last += by[read];
        moved[write] = gain * last;
        last *= keep;
      }
      last += by[read];
      leaving[far] = k * last * Math.abs(inverse);
    }
  }

  /** Returns the laws after each number of events from 0 to a depth. */
  static OccupationLaw[] upTo(int depth, UniformisedChain chain, double[] weights) {
    OccupationLaw[] laws = new OccupationLaw[depth + 1];
    laws[0] = new OccupationLaw(chain).start(weights);
    for (int k = 1; k <= depth; k++) {
      laws[k] = new OccupationLaw(chain).follow(laws[k - 1]);
    }
    return laws;
  }
}
