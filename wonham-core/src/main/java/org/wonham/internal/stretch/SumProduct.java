package org.wonham.internal.stretch;

import static org.wonham.internal.kernel.StretchKernels.WAYS;
import static org.wonham.internal.kernel.WideKernels.DEEPEST_LOG;
import static org.wonham.internal.stretch.LogVector.LOG_TWO;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.wonham.internal.kernel.Elementary;
import org.wonham.internal.kernel.Kernels;
import org.wonham.internal.kernel.Pattern;
import org.wonham.internal.kernel.Vectors;
import org.wonham.internal.kernel.WideArray;
import org.wonham.internal.stretch.Workspace.Spare;

/**
 * The filter's recursion. A block is taken in the cheapest arithmetic that proves exact for it. No
 * likelihood is above 1, so beliefs only fall within a block, and are scaled once at its end.
 */
final class SumProduct extends BlockRecursion {
  /** The ways to take a block, cheapest first. */
  enum Arithmetic {
    /** Plain doubles, with likelihoods over a ceiling that the sensor knows. */
    UNDER_CEILING,
    /** Plain doubles, with likelihoods over each row's greatest. */
    UNDER_PEAKS,
    /** An exponent for each state. */
    WIDE
  }

  /** Where any move is likely enough, nothing lost matters while the evidence is above this. */
  private static final double LEAST_EVIDENCE = Job.RAREST * Job.RAREST;

  /** Elsewhere nothing may be lost: each belief is above this, or exactly zero. */
  private static final double LEAST_BELIEF = 1e-200;

  private static final double LEAST_POWER = -600;

  /** For the sum of a block's log densities. */
  private static final double DEEPEST_WITHOUT_PEAKS = -1e7;

  /** With more entries than this, logarithms row by row beat wide numbers. */
  private static final int MOST_WIDE_ENTRIES = 2048;

  /** With more, a block's beliefs come from memory sooner than from filtering it again. */
  private static final int MOST_REFILTERED_STATES = 20;

  private static final int LONGEST_PAUSE = 64;
  private static final Arithmetic[] PLAIN = {Arithmetic.UNDER_CEILING, Arithmetic.UNDER_PEAKS};

  /** What is kept for the way back, so that it need not be worked out again. */
  enum Keeping {
    NOTHING,
    /** The likelihoods that the sensor has no quick way to, and the beliefs of many states. */
    COSTLY,
    FRAMES
  }

  private final boolean keepsFrames;

  /** Each block's, where they are kept. */
  private final double[][] likelihoods;

  private final double[][] beliefs;

  /** The one that each block took. */
  private final Arithmetic[] taken;

  /** After an arithmetic fails it is passed over for some blocks, and longer if it fails again. */
  private final int[] pauses = new int[PLAIN.length];

  private final int[] waits = new int[PLAIN.length];
  private final double[] totals = new double[WAYS];

  /** No likelihood of the block in hand is below this but those that are exactly zero. */
  private double leastLikelihood;

  SumProduct(Job job, Stretches cut, Workspace space, Keeping keeping) {
    super(job, cut, space, 1e-13);
    keepsFrames = keeping == Keeping.FRAMES;
    likelihoods = new double[keeping == Keeping.COSTLY ? cut.blocks() : 0][];
    beliefs = new double[n > MOST_REFILTERED_STATES ? likelihoods.length : 0][];
    taken = new Arithmetic[cut.blocks()];
  }

  @Override
  @Nullable Message advance(Message before, int block) {
    Frame frame = frame(block);
    space.load(cut, block, moves(block), frame);
    for (int k = 0; k < PLAIN.length && !before.isWide(); k++) {
      Arithmetic arithmetic = PLAIN[k];
      taken[block] = arithmetic;
      if (waits[k]-- > 0 || !weigh(frame, block, arithmetic)) {
        continue;
      }
      filter(before, block, frame);
      Message after =
          job.isFull() || isIntact(frame, arithmetic) ? scale(before, block, frame) : null;
      boolean isLastPlain = job.isFull() && arithmetic == Arithmetic.UNDER_PEAKS;
      pauses[k] = after != null || isLastPlain ? 0 : Math.min(LONGEST_PAUSE, 2 * pauses[k] + 1);
      waits[k] = pauses[k] / 2;
      if (after != null) {
        if (isKept(block)) {
          likelihoods[block] = Arrays.copyOf(frame.likelihoods, n * frame.count());
        }
        if (beliefs.length > 0) {
          beliefs[block] = Arrays.copyOf(frame.beliefs, n * frame.stride());
        }
        return after;
      }
    }
    taken[block] = Arithmetic.WIDE;
    Message[] run = {before.copy()};
    return advanceAll(run, new Pattern[] {moves(block).into}, block, frame)
        ? narrowed(run[0], job.isFull())
        : null;
  }

  /**
   * Returns a block's frame as {@link #advance} left it. After a wide block, the beliefs are
   * mantissas, and the workspace has the shares.
   *
   * @param withReadings whether the caller needs those too
   */
  Frame recall(Message before, int block, boolean withReadings) {
    Frame frame = frame(block);
    if (isKept(block) && !withReadings) {
      frame.rows.count = cut.steps(block) * WAYS;
      moves(block).load(cut, block, frame);
    } else if (!keepsFrames) {
      space.load(cut, block, moves(block), frame);
    }
    if (isWide(block)) {
      weigh(frame, block, Arithmetic.WIDE);
      BlockMoves moves = moves(block);
      double[] shares = space.spare(Spare.SHARES, moves.cells.length * frame.count());
      WideArray entries = moves.wide(frame, space);
      filterWide(before.isWide() ? before : widened(before), moves.into, moves, entries, frame);
      for (int e = 0; e < moves.cells.length; e++) {
        int cell = moves.cells[e];
        Kernels.get()
            .wide()
            .share(
                entries,
                moves.isEach(),
                e,
                cell / n,
                cell % n,
                frame.count(),
                wideLikelihoods(frame),
                wideBeliefs(frame),
                shares);
      }
    } else if (!keepsFrames) {
      if (isKept(block)) {
        System.arraycopy(likelihoods[block], 0, frame.likelihoods, 0, n * frame.count());
      } else {
        weigh(frame, block, taken[block]);
      }
      if (beliefs.length > 0) {
        System.arraycopy(beliefs[block], 0, frame.beliefs, 0, n * frame.stride());
      } else {
        filter(before, block, frame);
      }
    }
    return frame;
  }

  private boolean isKept(int block) {
    return likelihoods.length > 0 && taken[block] == Arithmetic.UNDER_PEAKS;
  }

  boolean isWide(int block) {
    return taken[block] == Arithmetic.WIDE;
  }

  /** Returns the beliefs of the wide block in hand. */
  WideArray wideBeliefs(Frame frame) {
    return space.widen(frame.beliefs, Spare.BELIEF_EXPONENTS);
  }

  private Frame frame(int block) {
    return space.frame(keepsFrames ? block : 0);
  }

  /** Finds the frame's likelihoods and their peaks, and returns false if it cannot. */
  private boolean weigh(Frame frame, int block, Arithmetic arithmetic) {
    if (arithmetic == Arithmetic.UNDER_CEILING) {
      leastLikelihood = space.law.densitiesUnderCeiling(frame.rows, frame.likelihoods, space.peaks);
      return !Double.isNaN(leastLikelihood);
    }
    int size = n * frame.count();
    double[] logs = space.spare(Spare.LOGS, size);
    if (!space.logDensities(frame, logs)) {
      return false;
    }
    if (arithmetic == Arithmetic.WIDE) {
      return weighWide(frame, block, logs);
    }
    if (!space.relate(frame, logs)) {
      return false;
    }
    Kernels.get().exp(logs, 0, 0, frame.likelihoods, 0, size);
    return true;
  }

  /** Wide numbers need no peaks, unless a whole block lies so deep that its powers lose digits. */
  private boolean weighWide(Frame frame, int block, double[] logs) {
    Kernels kernels = Kernels.get();
    int size = n * frame.count();
    boolean isShallow =
        Double.isFinite(space.law.logCeiling())
            && kernels.sum(logs, 0, size) >= DEEPEST_WITHOUT_PEAKS;
    if (isShallow) {
      lowerToZero(block, frame, logs);
    } else if (!space.relate(frame, logs)) {
      return false;
    }
    kernels.wide().split(logs, size, wideLikelihoods(frame));
    return isShallow
        || kernels.sum(logs, 0, size) >= DEEPEST_LOG
        || leastFinite(logs, size) >= DEEPEST_LOG;
  }

  private WideArray wideLikelihoods(Frame frame) {
    return space.widen(frame.likelihoods, Spare.LIKELIHOOD_EXPONENTS);
  }

  private void filter(Message before, int block, Frame frame) {
    Message.enter(moves(block).into, before.values, frame, frame.beliefs);
    moves(block).forward(frame);
  }

  /** Returns whether no belief came near underflow, and each zero is a product with a true zero. */
  private boolean isIntact(Frame frame, Arithmetic arithmetic) {
    double least = Kernels.get().min(frame.beliefs, 0, n * frame.stride());
    if (least > 0) {
      return least >= LEAST_BELIEF;
    }
    if (arithmetic == Arithmetic.UNDER_PEAKS) {
      int size = n * frame.count();
      double[] logs = space.spare(Spare.LOGS, size);
      leastLikelihood = Elementary.exp(leastFinite(logs, size));
    }
    least = leastPositive(frame.beliefs, n * frame.stride());
    return least >= LEAST_BELIEF && least * job.leastMove() * leastLikelihood > 1e-300;
  }

  /** Zero's bits less one wrap round to the greatest, so it needs no branch of its own. */
  private static double leastPositive(double[] numbers, int size) {
    long least = Double.doubleToRawLongBits(Double.POSITIVE_INFINITY) - 1;
    for (int k = 0; k < size; k++) {
      least = Math.min(least, (Double.doubleToRawLongBits(numbers[k]) - 1) & Long.MAX_VALUE);
    }
    return Double.longBitsToDouble(least + 1);
  }

  private static double leastFinite(double[] logs, int size) {
    double least = Double.POSITIVE_INFINITY;
    for (int k = 0; k < size; k++) {
      if (logs[k] < least && logs[k] > Double.NEGATIVE_INFINITY) {
        least = logs[k];
      }
    }
    return least;
  }

  /** Returns the message after a plain block, or null if its evidence is too low. */
  private @Nullable Message scale(Message before, int block, Frame frame) {
    Message after = new Message(n, false);
    double[] values = after.values;
    Message.leave(moves(block).into, cut, block, frame, frame.beliefs, values);
    System.arraycopy(values, 0, totals, 0, WAYS);
    Kernels kernels = Kernels.get();
    for (int at = WAYS; at < values.length; at += WAYS) {
      kernels.add(totals, 0, values, at, 0, totals, 0, WAYS);
    }
    double least = job.isFull() ? LEAST_EVIDENCE : LEAST_BELIEF;
    for (int way = 0; way < WAYS; way++) {
      if (!(totals[way] >= least)) {
        return null;
      }
      double power = Math.getExponent(totals[way]) + 1;
      after.powers[way] = before.powers[way] + power;
      totals[way] = WideArray.twoTo(-power);
    }
    for (int at = 0; at < values.length; at += WAYS) {
      kernels.multiply(values, at, totals, 0, values, at, WAYS);
    }
    addPeaks(before, after);
    return after;
  }

  @Override
  boolean advanceAll(Message[] runs, Pattern[] patterns, int block) {
    Frame frame = frame(block);
    space.load(cut, block, moves(block), frame);
    return advanceAll(runs, patterns, block, frame);
  }

  private boolean advanceAll(Message[] runs, Pattern[] patterns, int block, Frame frame) {
    BlockMoves moves = moves(block);
    if (moves.cells.length > MOST_WIDE_ENTRIES || !weigh(frame, block, Arithmetic.WIDE)) {
      return false;
    }
    WideArray entries = moves.wide(frame, space);
    for (int run = 0; run < runs.length; run++) {
      runs[run] = runs[run].isWide() ? runs[run] : widened(runs[run]);
      Message message = runs[run];
      Pattern pattern = block == 0 ? moves.into : patterns[run];
      filterWide(message, pattern, moves, entries, frame);
      Message.leave(pattern, cut, block, frame, frame.beliefs, message.values);
      Message.leave(pattern, cut, block, frame, wideBeliefs(frame).exponents(), message.exponents);
      Kernels.get().wide().settle(new WideArray(message.values, message.exponents), n * WAYS);
    }
    addPeaks(runs[0], runs[0]);
    return true;
  }

  private Message widened(Message plain) {
    Message message = new Message(n, true);
    WideArray wide = new WideArray(message.values, message.exponents);
    for (int k = 0; k < n * WAYS; k++) {
      wide.set(k, plain.values[k]);
    }
    System.arraycopy(plain.powers, 0, message.powers, 0, WAYS);
    System.arraycopy(plain.logScales, 0, message.logScales, 0, WAYS);
    return message;
  }

  private void filterWide(
      Message before, Pattern pattern, BlockMoves moves, WideArray entries, Frame frame) {
    WideArray beliefs = wideBeliefs(frame);
    Message.enter(pattern, before.values, frame, beliefs.mantissas());
    Message.enter(pattern, before.exponents, frame, beliefs.exponents());
    Kernels.get()
        .wide()
        .forward(pattern, entries, moves.isEach(), frame.count(), wideLikelihoods(frame), beliefs);
  }

  /**
   * Returns a wide message in plain doubles if that loses nothing that matters, and as it is if
   * not; or null if some stretch has had an impossible reading.
   *
   * @param mayDrop whether the next move makes up for any probability that underflows
   */
  private @Nullable Message narrowed(Message wide, boolean mayDrop) {
    double[] exponents = wide.exponents;
    for (int way = 0; way < WAYS; way++) {
      double top = exponents[way];
      double least = Double.POSITIVE_INFINITY;
      for (int k = way; k < exponents.length; k += WAYS) {
        top = exponents[k] > top ? exponents[k] : top;
        least = exponents[k] < least && !WideArray.isZero(exponents[k]) ? exponents[k] : least;
      }
      if (WideArray.isZero(top)) {
        return null;
      }
      if (least - top < LEAST_POWER && !mayDrop) {
        return wide;
      }
      totals[way] = top + WideArray.LIFT + 1;
    }
    Message plain = new Message(n, false);
    for (int k = 0; k < exponents.length; k++) {
      plain.values[k] = wide.values[k] * WideArray.twoTo(exponents[k] - totals[k % WAYS]);
    }
    Kernels.get().add(wide.powers, 0, totals, 0, 0, plain.powers, 0, WAYS);
    System.arraycopy(wide.logScales, 0, plain.logScales, 0, WAYS);
    return plain;
  }

  @Override
  Message message(LogVector[] parts) {
    Message message = new Message(n, true);
    WideArray wide = new WideArray(message.values, message.exponents);
    for (int k = 0; k < n * WAYS; k++) {
      LogVector part = parts[k % WAYS];
      double rest = part.rests[k / WAYS];
      if (k % WAYS > 0 && part.equals(parts[k % WAYS - 1])) {
        wide.set(k, message.values[k - 1], message.exponents[k - 1]);
      } else if (rest == Double.NEGATIVE_INFINITY) {
        wide.set(k, 0);
      } else {
        double power = Math.rint(rest / LOG_TWO);
        wide.set(k, Elementary.exp(rest - power * LOG_TWO), part.powers[k / WAYS] + power);
      }
    }
    Message plain = narrowed(message, false);
    return plain == null ? message : plain;
  }

  @Override
  LogVector part(Message message, int way) {
    LogVector part = new LogVector(n);
    WideArray plain = WideArray.of(1);
    for (int i = 0, k = way; i < n; i++, k += WAYS) {
      plain.set(0, message.values[k]);
      double power = plain.exponents()[0] + (message.isWide() ? message.exponents[k] : 0);
      boolean zero = WideArray.isZero(power);
      part.powers[i] = zero ? 0 : power + WideArray.LIFT + message.powers[way];
      part.rests[i] =
          zero
              ? Double.NEGATIVE_INFINITY
              : Elementary.log(Math.scalb(plain.mantissas()[0], -WideArray.LIFT));
    }
    return part;
  }

  @Override
  double total(double[] logs) {
    double top = logs[Vectors.argMax(logs, 0, logs.length)];
    double sum = 0;
    for (double log : logs) {
      sum += Elementary.exp(log - top);
    }
    return top + Elementary.log(sum);
  }

  @Override
  double total(Message message, int way) {
    if (message.isWide()) {
      return normalised(message, way).logOut() + message.logScales[way];
    }
    double sum = 0;
    for (int k = way; k < message.values.length; k += WAYS) {
      sum += message.values[k];
    }
    return message.powers[way] * LOG_TWO + Elementary.log(sum) + message.logScales[way];
  }
}
