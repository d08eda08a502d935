package org.wonham.internal.response;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.wonham.internal.engine.step.Lattice;
import org.wonham.internal.kernel.Elementary;
import org.wonham.internal.kernel.Vectors;

/** Layers that hold only the histories of a {@link Beam}, and cost as much as they have edges. */
final class BeamLayers implements Layers {
  /** A node is saved as its state, its score, and the two halves of its history. */
  static final int A_NODE = 4;

  private static final int MOST_EDGES = 1 << 18;

  /** A smaller probability adds nothing that a sum over rows could show. */
  private static final double NEGLIGIBLE = 1e-14;

  Lattice lattice = new Lattice();

  /** Once turned, the probabilities of the last layer's nodes. */
  double[] after = {};

  private final int n;
  private final int slots;
  private final Beam beam;
  private double[] before = {};

  BeamLayers(ResponseLaw law) {
    n = law.states;
    slots = n * law.slots;
    beam = new Beam(law);
  }

  @Override
  public void start(double[] logInitial, Whitener rows) {
    beam.start(lattice, logInitial, rows);
  }

  @Override
  public boolean advance(double[] logMoves, Whitener rows, boolean counted, double width) {
    return beam.advance(lattice, logMoves, rows, counted, width);
  }

  @Override
  public boolean isFull() {
    return lattice.edgeEnd() > MOST_EDGES;
  }

  @Override
  public double logScale() {
    return Arrays.stream(lattice.scales, 1, lattice.layers + 1).sum();
  }

  @Override
  public double[] save() {
    double[] layer = new double[1 + A_NODE * (lattice.nodeEnd() - lattice.firstNode())];
    save(layer, 0);
    return layer;
  }

  /** Writes the last layer, and returns where it ends. */
  int save(double[] memory, int start) {
    int at = start;
    memory[at++] = lattice.nodeEnd() - lattice.firstNode();
    for (int node = lattice.firstNode(); node < lattice.nodeEnd(); node++) {
      memory[at++] = lattice.states[node];
      memory[at++] = lattice.scores[node];
      memory[at++] = (int) (lattice.histories[node] >>> 32);
      memory[at++] = (int) lattice.histories[node];
    }
    return at;
  }

  @Override
  public void restore(double[] layer) {
    restore(layer, 0);
  }

  void restore(double[] memory, int start) {
    int count = (int) memory[start];
    lattice.clear(count);
    for (int node = 0, at = start + 1; node < count; node++, at += A_NODE) {
      lattice.states[node] = (int) memory[at];
      lattice.scores[node] = memory[at + 1];
      lattice.histories[node] =
          (long) memory[at + 2] << 32 | Integer.toUnsignedLong((int) memory[at + 3]);
    }
    lattice.nodeStarts[1] = count;
    beam.seat(lattice, 0, count);
  }

  @Override
  public double turn() {
    after = new double[slots];
    before = new double[slots];
    for (int node = lattice.firstNode(); node < lattice.nodeEnd(); node++) {
      after[node - lattice.firstNode()] = Math.exp(lattice.scores[node]);
    }
    double sum = Vectors.sum(after);
    Vectors.normalise(after);
    return Math.log(sum);
  }

  @Override
  public void share(@Nullable Whitener rows, ResponseSums sums, double[] pairs) {
    int layer = lattice.layers--;
    int earlier = lattice.nodeStarts[layer - 1];
    int later = lattice.nodeStarts[layer];
    Arrays.fill(before, 0, later - earlier, 0);
    for (int edge = lattice.edgeStarts[layer]; edge < lattice.edgeStarts[layer + 1]; edge++) {
      int from = lattice.from[edge];
      int to = lattice.to[edge];
      double probability = after[to - later];
      if (probability > NEGLIGIBLE) {
        double part = lattice.scores[from] + lattice.logs[edge] - lattice.scores[to];
        probability *= part == 0 ? 1 : Elementary.exp(part);
        before[from - earlier] += probability;
        pairs[lattice.states[from] * n + lattice.states[to]] += probability;
        if (rows != null && probability > NEGLIGIBLE) {
          sums.add(rows, lattice.histories[from], lattice.states[to], probability);
        }
      }
    }
    double[] swap = after;
    after = before;
    before = swap;
  }

  @Override
  public double[] finish(ResponseSums sums) {
    double[] law = new double[n];
    for (int node = lattice.firstNode(); node < lattice.nodeEnd(); node++) {
      law[lattice.states[node]] += after[node - lattice.firstNode()];
    }
    return law;
  }
}
