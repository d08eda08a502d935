package org.wonham.internal.engine.step;

import java.util.Arrays;
import org.wonham.internal.kernel.Elementary;
import org.wonham.internal.kernel.Kernels;
import org.wonham.internal.transition.Transition;

/**
 * A step whose K holds the edges of a block's {@link Lattice}. A slot with no node is ruled out.
 */
public final class LatticeStep implements Step, Transition {
  private final int n;
  private final double[] tops;
  private Block block = new Block(0, 0);
  private Lattice lattice = new Lattice();

  /** The current row's edges, and the greatest of their logarithms, which K leaves out. */
  private int first;

  private int end;
  private double top;

  public LatticeStep(int slots) {
    n = slots;
    tops = new double[slots];
  }

  @Override
  public void load(Block next) {
    block = next;
    lattice = next.lattice();
  }

  @Override
  public int forward(int start, Trellis trellis) {
    for (int row = start; row < block.count; row++) {
      int at = row * n;
      double[] beliefs = trellis.beliefs;
      matrix(row).forward(beliefs, at, beliefs, at + n);
      // The way back divides by every prediction.
      Arrays.fill(trellis.predictions, at, at + n, 1);
      double sum = 0;
      double least = 1;
      for (int node = lattice.nodeStarts[row + 1]; node < lattice.nodeStarts[row + 2]; node++) {
        double prediction = beliefs[at + n + lattice.slots[node]];
        trellis.predictions[at + lattice.slots[node]] = prediction;
        sum += prediction;
        least = Math.min(least, prediction);
      }
      if (!(sum >= Trellis.LEAST_EVIDENCE && least >= Trellis.LEAST_PREDICTION)) {
        return row;
      }
      for (int node = lattice.nodeStarts[row + 1]; node < lattice.nodeStarts[row + 2]; node++) {
        beliefs[at + n + lattice.slots[node]] /= sum;
      }
      trellis.evidence[row] = sum;
      trellis.logScales[row] = lattice.scales[row + 1] + top;
    }
    return block.count;
  }

  @Override
  public Transition matrix(int row) {
    first = lattice.edgeStarts[row + 1];
    end = lattice.edgeStarts[row + 2];
    top = top(row);
    return this;
  }

  private double top(int row) {
    int start = lattice.edgeStarts[row + 1];
    return Kernels.scalar().max(lattice.logs, start, lattice.edgeStarts[row + 2] - start);
  }

  @Override
  public void logLikelihoods(int row, double[] out) {
    Arrays.fill(out, 0, n, Double.NEGATIVE_INFINITY);
    double scale = lattice.scales[row + 1] + top(row);
    for (int node = lattice.nodeStarts[row + 1]; node < lattice.nodeStarts[row + 2]; node++) {
      out[lattice.slots[node]] = scale;
    }
  }

  @Override
  public void multiply(boolean forward, double[] in, int inAt, double[] out, int outAt) {
    int[] sources = forward ? lattice.from : lattice.to;
    int[] targets = forward ? lattice.to : lattice.from;
    Arrays.fill(out, outAt, outAt + n, 0);
    for (int edge = first; edge < end; edge++) {
      out[outAt + lattice.slots[targets[edge]]] +=
          in[inAt + lattice.slots[sources[edge]]] * Elementary.exp(lattice.logs[edge] - top);
    }
  }

  @Override
  public void logMultiply(boolean forward, double[] in, double[] out) {
    int[] sources = forward ? lattice.from : lattice.to;
    int[] targets = forward ? lattice.to : lattice.from;
    greatest(sources, targets, in, 0, tops, 0);
    Arrays.fill(out, 0, n, 0);
    for (int edge = first; edge < end; edge++) {
      int slot = lattice.slots[targets[edge]];
      double log = in[lattice.slots[sources[edge]]] + (lattice.logs[edge] - top);
      out[slot] += log > Double.NEGATIVE_INFINITY ? Elementary.exp(log - tops[slot]) : 0;
    }
    for (int slot = 0; slot < n; slot++) {
      out[slot] = out[slot] > 0 ? tops[slot] + Elementary.log(out[slot]) : Double.NEGATIVE_INFINITY;
    }
  }

  @Override
  public void maxForward(double[] in, int inAt, double[] out, int outAt) {
    greatest(lattice.from, lattice.to, in, inAt, out, outAt);
  }

  private void greatest(int[] sources, int[] targets, double[] in, int inAt, double[] out, int at) {
    Arrays.fill(out, at, at + n, Double.NEGATIVE_INFINITY);
    for (int edge = first; edge < end; edge++) {
      int place = at + lattice.slots[targets[edge]];
      double log = in[inAt + lattice.slots[sources[edge]]] + (lattice.logs[edge] - top);
      out[place] = Math.max(out[place], log);
    }
  }

  @Override
  public void logColumn(int slot, double[] out) {
    Arrays.fill(out, 0, n, Double.NEGATIVE_INFINITY);
    for (int edge = first; edge < end; edge++) {
      if (lattice.slots[lattice.to[edge]] == slot) {
        out[lattice.slots[lattice.from[edge]]] = lattice.logs[edge] - top;
      }
    }
  }
}
