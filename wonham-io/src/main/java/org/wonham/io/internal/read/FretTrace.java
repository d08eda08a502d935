package org.wonham.io.internal.read;

import java.util.Arrays;
import java.util.stream.IntStream;

/** One molecule's efficiency in the frames in which its donor shines. */
final class FretTrace {
  /** The highest efficiency that the donor's leak into the acceptor's channel is taken to give. */
  private static final double MOST_LEAK = 0.16;

  /** Frames; fewer do not show a level. */
  private static final int HELD = 10;

  /** Of the molecule's brightness: the dark is below the first, and a state above the second. */
  private static final double DARK = 0.4;

  private static final double BRIGHT = 0.5;

  /** Above the leak: the donor alone is below the first, and a state above the second. */
  private static final double NO_ACCEPTOR = 0.04;

  private static final double SOME_ACCEPTOR = 0.08;

  /** A/(A + D); NaN in the dark. */
  private final double[] efficiency;

  /** The lowest level that the trace holds, if a leak could explain it; otherwise NaN. */
  final double lowLevel;

  /** Whether the trace falls to that level for good, as it does when the acceptor bleaches. */
  final boolean endsLow;

  /** Whether it leaves that level again and again, as it would a state of the molecule. */
  final boolean returns;

  /** The sum's level over its noise, while the donor shines; NaN if it never does. */
  final double clarity;

  FretTrace(double[] donor, double[] acceptor) {
    double[] total = new double[donor.length];
    Arrays.setAll(total, row -> donor[row] + acceptor[row]);
    boolean[] shines = shines(total);
    double[] sums =
        IntStream.range(0, total.length)
            .filter(row -> shines[row])
            .mapToDouble(row -> total[row])
            .toArray();
    clarity = DyeStates.median(sums) / DyeStates.noise(sums);
    efficiency = new double[total.length];
    Arrays.setAll(efficiency, row -> shines[row] ? acceptor[row] / total[row] : Double.NaN);
    double[] lit = Arrays.stream(efficiency).filter(Double::isFinite).toArray();
    boolean[] low =
        lit.length == 0 ? new boolean[0] : DyeStates.off(lit, 0.05, MOST_LEAK, MOST_LEAK + 0.04);
    double[] lows =
        IntStream.range(0, lit.length).filter(k -> low[k]).mapToDouble(k -> lit[k]).toArray();
    int tail = 0;
    while (tail < lit.length && low[lit.length - 1 - tail]) {
      tail++;
    }
    long exits = IntStream.range(1, lit.length).filter(k -> low[k - 1] && !low[k]).count();
    double level = DyeStates.median(lows);
    lowLevel = lows.length >= HELD && level < MOST_LEAK ? level : Double.NaN;
    boolean isLow = !Double.isNaN(lowLevel);
    endsLow = isLow && tail >= 2 * HELD && tail < lit.length && tail >= 0.8 * lows.length;
    returns = isLow && !endsLow && exits > 0;
  }

  private static boolean[] shines(double[] total) {
    boolean[] shines = new boolean[total.length];
    double brightness = brightness(total);
    if (!(brightness > 0)) {
      return shines;
    }
    double[] scaled = Arrays.stream(total).map(sum -> sum / brightness).toArray();
    boolean[] dark = DyeStates.off(scaled, 0, DARK, BRIGHT);
    double[] lit =
        IntStream.range(0, total.length)
            .filter(row -> !dark[row])
            .mapToDouble(row -> scaled[row])
            .toArray();
    double level = DyeStates.median(lit);
    double spread =
        DyeStates.median(Arrays.stream(lit).map(y -> Math.abs(y - level)).toArray()) / 0.6745;
    // What stands under two deviations above zero is the background's noise, and a ratio to a sum
    // near zero could be anything.
    for (int row = 0; row < total.length; row++) {
      shines[row] = level > 2 * spread && !dark[row] && scaled[row] > level / 3;
    }
    long below = Arrays.stream(scaled).filter(y -> y < -level / 2).count();
    return 4 * below > lit.length ? new boolean[total.length] : shines;
  }

  /** The sum at the start, or the highest that is held if the start is dark. */
  private static double brightness(double[] total) {
    double[] present = Arrays.stream(total).filter(Double::isFinite).toArray();
    double first = DyeStates.median(Arrays.copyOf(present, Math.min(HELD, present.length)));
    double highest = first;
    for (int from = 0; from + HELD <= present.length; from += HELD / 2) {
      highest = Math.max(highest, DyeStates.median(Arrays.copyOfRange(present, from, from + HELD)));
    }
    return first > DARK * highest ? first : highest;
  }

  /**
   * Returns the efficiency where both dyes work, and NaN elsewhere.
   *
   * @param leak the efficiency of a donor alone
   */
  double[] withBothDyes(double leak) {
    double own = endsLow && lowLevel < leak + 0.1 ? lowLevel : leak;
    boolean[] off = DyeStates.off(efficiency, own, own + NO_ACCEPTOR, own + SOME_ACCEPTOR);
    double[] kept = efficiency.clone();
    for (int row = 0; row < kept.length; row++) {
      // The acceptor may go off or come on within the frame before or after.
      if (off[row] || off[Math.max(0, row - 1)] || off[Math.min(kept.length - 1, row + 1)]) {
        kept[row] = Double.NaN;
      }
    }
    dropFlashes(kept);
    return kept;
  }

  /** A few frames after a long gap are a passing molecule, and not the return of a dye. */
  private static void dropFlashes(double[] kept) {
    int[] rows = IntStream.range(0, kept.length).filter(row -> !Double.isNaN(kept[row])).toArray();
    int end = rows.length;
    for (int k = end - 1; k > 0 && end - k < HELD; k--) {
      if (rows[k] - rows[k - 1] > 2 * HELD) {
        Arrays.fill(kept, rows[k], kept.length, Double.NaN);
        end = k;
      }
    }
  }
}
