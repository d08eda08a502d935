package org.wonham.internal.stretch;

import static org.wonham.internal.kernel.Kernels.NEGLIGIBLE;
import static org.wonham.internal.kernel.StretchKernels.WAYS;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.wonham.internal.kernel.Kernels;
import org.wonham.internal.kernel.WideArray;
import org.wonham.internal.stretch.Workspace.Spare;

/**
 * The smoother's way back through one task. It carries the law of each stretch's state given all
 * rows, and maps probabilities to probabilities, so it needs no care over range.
 */
final class BackwardSweep {
  /** Every so many blocks the laws are made to sum to one, so that rounding cannot add up. */
  private static final int BLOCKS_TO_NORMALISE = 16;

  /** Receives the blocks from the last to the first, each while it is in hand. */
  interface Visitor {
    void visit(BackwardSweep back, int block, Frame frame);

    default boolean needsReadings() {
      return false;
    }
  }

  final SumProduct forward;
  final Stretches cut;

  /** The smoothed beliefs of the block in hand, laid out as its filtered ones. */
  final double[] smoothed;

  /** Each row's smoothed belief over its prediction, if the block in hand is not wide. */
  final double[] ratios;

  private final Sweep<SumProduct> sweep;
  private final int n;

  BackwardSweep(Sweep<SumProduct> sweep) {
    this.sweep = sweep;
    forward = sweep.recursion;
    cut = sweep.cut;
    n = forward.n;
    smoothed = forward.space.spare(Spare.SMOOTHED, n * (cut.steps + 1) * WAYS);
    ratios = forward.space.spare(Spare.RATIOS, smoothed.length);
  }

  /** Returns each entry's share of its prediction, if the block in hand is wide. */
  double[] shares() {
    return forward.space.spare(Spare.SHARES, 0);
  }

  /**
   * Goes back from the end of a block, and returns the laws before the stretches' starts.
   *
   * @param ends the laws after that block, by state and then by stretch; or null to act as if no
   *     rows came later
   */
  double[] run(int last, double @Nullable [] ends, Visitor visitor) {
    double[] laws = ends == null ? new double[n * WAYS] : ends.clone();
    for (int block = last; block >= 0; block--) {
      Frame frame = forward.recall(sweep.before(block), block, visitor.needsReadings());
      boolean allEnd = ends == null && block == last;
      for (int way = allEnd || block == last || cut.isPadded(block + 1) ? 0 : WAYS;
          way < WAYS;
          way++) {
        if (allEnd || (cut.closes(way) && cut.hasEnded(way, block))) {
          takeFiltered(frame, block, way, laws);
        }
      }
      for (int way = block % BLOCKS_TO_NORMALISE == 1 ? 0 : WAYS; way < WAYS; way++) {
        normalise(laws, way);
      }
      if (forward.isWide(block)) {
        pullWide(frame, block, laws);
      } else {
        pull(frame, block, laws);
      }
      visitor.visit(this, block, frame);
      for (int i = 0; i < n; i++) {
        System.arraycopy(smoothed, i * frame.stride(), laws, i * WAYS, WAYS);
      }
    }
    return laws;
  }

  /** Where no reading follows, the smoothed belief is the filtered one. */
  private void takeFiltered(Frame frame, int block, int way, double[] laws) {
    int stride = frame.stride();
    int end = frame.count() + way;
    for (int i = 0; i < n; i++) {
      laws[i * WAYS + way] = frame.beliefs[i * stride + end];
    }
    if (forward.isWide(block)) {
      double[] exponents = forward.wideBeliefs(frame).exponents();
      double top = exponents[end];
      for (int i = 1; i < n; i++) {
        top = Math.max(top, exponents[i * stride + end]);
      }
      for (int i = 0; i < n; i++) {
        laws[i * WAYS + way] *= WideArray.twoTo(exponents[i * stride + end] - top);
      }
    }
    normalise(laws, way);
  }

  private static void normalise(double[] laws, int way) {
    double sum = 0;
    for (int k = way; k < laws.length; k += WAYS) {
      sum += laws[k];
    }
    double inverse = 1 / sum;
    for (int k = way; k < laws.length; k += WAYS) {
      laws[k] *= inverse;
    }
  }

  private void pull(Frame frame, int block, double[] laws) {
    int count = frame.count();
    double[] beliefs = frame.beliefs;
    for (int i = 0; i < n; i++) {
      int end = i * frame.stride() + count;
      for (int way = 0; way < WAYS; way++) {
        double law = laws[i * WAYS + way];
        double pull = law < NEGLIGIBLE || beliefs[end + way] == 0 ? 0 : law / beliefs[end + way];
        smoothed[end + way] = pull;
        ratios[end - WAYS + way] = pull * frame.likelihoods[(i + 1) * count - WAYS + way];
      }
    }
    forward.moves(block).backward(frame, ratios, smoothed);
    Kernels.get().multiply(smoothed, 0, beliefs, 0, smoothed, 0, n * frame.stride());
  }

  /** The shares are the chain's moves backwards, so the law itself plays the ratio. */
  private void pullWide(Frame frame, int block, double[] laws) {
    int count = frame.count();
    for (int k = 0; k < n * WAYS; k++) {
      int end = k / WAYS * frame.stride() + count + k % WAYS;
      smoothed[end] = laws[k] < NEGLIGIBLE ? 0 : laws[k];
      ratios[end - WAYS] = smoothed[end];
    }
    double[] ones = forward.space.spare(Spare.ONES, smoothed.length);
    if (ones[0] == 0) {
      Arrays.fill(ones, 1);
    }
    Kernels.get()
        .stretches()
        .backwardEach(forward.moves(block).outOf, shares(), count, ones, ratios, smoothed);
  }
}
