package org.wonham.internal.engine.step;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.wonham.InvalidReadingException;
import org.wonham.internal.kernel.Kernels;
import org.wonham.internal.transition.DenseTransition;
import org.wonham.internal.transition.Dynamics;
import org.wonham.internal.transition.IdentityTransition;
import org.wonham.internal.transition.Transition;

/** The transition into the row, and then a diagonal of likelihoods. */
public final class DiagonalStep implements Step {
  private final int n;
  private final Dynamics dynamics;
  private final boolean rests;
  private final Emission emission;
  private final Emission.@Nullable Shared shared;
  private final Transition identity;
  private final double[] logs;

  /**
   * Each row's likelihoods, of its states or their shared laws, over the greatest of them, whose
   * logarithm is the row's peak.
   */
  private final double[] likelihoods;

  private final double[] peaks;

  private Block block = new Block(0, 0);
  private double[] keys = {};
  private boolean hasLogs;

  /** Whether the likelihoods and keys are the block's. */
  private boolean isPrepared;

  /** Makes a workspace for blocks of at most so many rows. */
  public DiagonalStep(int states, int capacity, Dynamics dynamics, Emission emission) {
    this.n = states;
    this.dynamics = dynamics;
    rests = dynamics.restsInNoTime();
    this.emission = emission;
    identity = new IdentityTransition(states);
    logs = new double[capacity * states];
    shared = emission.shared();
    likelihoods = new double[capacity * (shared == null ? states : shared.count())];
    peaks = new double[capacity];
  }

  @Override
  public void load(Block next) {
    block = next;
    hasLogs = false;
    isPrepared = false;
  }

  @Override
  public int forward(int from, Trellis trellis) {
    Kernels kernels = Kernels.get();
    if (!isPrepared) {
      scaleLikelihoods(kernels);
      keys = dynamics.keys(block);
      isPrepared = true;
    }
    Transition transition = identity;
    double[] rowKeys = keys;
    double key = Double.NaN;
    for (int r = from; r < block.count; r++) {
      if (rowKeys[r] != key) {
        key = rowKeys[r];
        transition = matrix(r);
      }
      double evidence =
          n <= FewStates.MOST && transition instanceof DenseTransition dense
              ? FewStates.forward(
                  dense.matrix().entries(),
                  n,
                  r * n,
                  likelihoods,
                  trellis.beliefs,
                  trellis.predictions)
              : forward(kernels, transition, r, trellis.beliefs, trellis.predictions);
      if (Double.isNaN(evidence)) {
        return r;
      }
      trellis.evidence[r] = evidence;
      trellis.logScales[r] = peaks[r];
    }
    return block.count;
  }

  /** Takes a row, and returns its evidence, or NaN if it must be extended. */
  private double forward(
      Kernels kernels, Transition transition, int row, double[] beliefs, double[] predictions) {
    int at = row * n;
    transition.forward(beliefs, at, predictions, at);
    if (shared == null) {
      kernels.multiply(predictions, at, likelihoods, at, beliefs, at + n, n);
    } else {
      shared.multiply(predictions, at, likelihoods, row * shared.count(), beliefs, at + n);
    }
    double evidence = kernels.sum(beliefs, at + n, n);
    kernels.scale(beliefs, at + n, 1 / evidence, n);
    // The beliefs sum to one, so no prediction is below the transition's floor.
    boolean exact =
        transition.floor() > 2 * Trellis.LEAST_PREDICTION
            || kernels.min(predictions, at, n) >= Trellis.LEAST_PREDICTION;
    return exact && evidence >= Trellis.LEAST_EVIDENCE ? evidence : Double.NaN;
  }

  @Override
  public Transition matrix(int row) {
    return block.intervals[row] == 0 && rests ? identity : dynamics.into(block, row);
  }

  @Override
  public void logLikelihoods(int row, double[] out) {
    System.arraycopy(logs(), row * n, out, 0, n);
  }

  public Dynamics dynamics() {
    return dynamics;
  }

  @Override
  public InvalidReadingException refusal(Block rows, int row, double[] before) {
    return emission.refusal(rows, row, before, Arrays.copyOfRange(logs(), row * n, (row + 1) * n));
  }

  private double[] logs() {
    if (!hasLogs) {
      emission.logDensities(block, logs);
      hasLogs = true;
    }
    return logs;
  }

  private void scaleLikelihoods(Kernels kernels) {
    if (shared == null) {
      relate(kernels, logs(), n);
    } else {
      shared.laws().logDensities(block, likelihoods);
      relate(kernels, likelihoods, shared.count());
    }
  }

  /** Finds the peaks of rows of log densities, and the likelihoods over them. */
  private void relate(Kernels kernels, double[] all, int width) {
    int count = block.count;
    // Peaks stay finite, so a reading that no state gives has likelihoods of 0, and no evidence.
    if (width >= 32) {
      for (int r = 0; r < count; r++) {
        peaks[r] = Math.max(kernels.max(all, r * width, width), -Double.MAX_VALUE);
        kernels.exp(all, r * width, -peaks[r], likelihoods, r * width, width);
      }
    } else {
      // Rows are the inner loops, which are then long enough to be worth entering.
      Arrays.fill(peaks, 0, count, -Double.MAX_VALUE);
      for (int i = 0; i < width; i++) {
        for (int r = 0; r < count; r++) {
          peaks[r] = Math.max(peaks[r], all[r * width + i]);
        }
      }
      for (int i = 0; i < width; i++) {
        for (int r = 0; r < count; r++) {
          likelihoods[r * width + i] = all[r * width + i] - peaks[r];
        }
      }
      kernels.exp(likelihoods, 0, 0, likelihoods, 0, count * width);
    }
  }
}
