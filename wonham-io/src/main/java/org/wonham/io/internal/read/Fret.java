package org.wonham.io.internal.read;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.wonham.io.InvalidFileException;
import org.wonham.io.internal.text.Text;

/** Turns a donor's and an acceptor's intensities into efficiencies, for as long as both work. */
final class Fret {
  private static final int FEWEST_FRAMES = 3;

  /** The sum over its noise, below which the ratio's noise is far from Gaussian. */
  private static final double CLEAR = 4.5;

  private Fret() {}

  /** Blinks become missing readings. A trace is cut to its first and last good frames. */
  static List<SequenceRows> efficiencies(
      List<SequenceRows> intensities, String source, Consumer<String> notes) {
    List<FretTrace> traces =
        intensities.parallelStream()
            .map(rows -> new FretTrace(rows.readings(0), rows.readings(1)))
            .toList();
    double leak = leak(traces);
    List<double[]> efficiencies =
        traces.parallelStream().map(trace -> trace.withBothDyes(leak)).toList();
    List<SequenceRows> kept = new ArrayList<>();
    List<String> lost = new ArrayList<>();
    long frames = 0;
    long used = 0;
    long spanned = 0;
    for (int s = 0; s < traces.size(); s++) {
      double[] efficiency = efficiencies.get(s);
      int[] good =
          IntStream.range(0, efficiency.length)
              .filter(row -> !Double.isNaN(efficiency[row]))
              .toArray();
      frames += efficiency.length;
      if (good.length < FEWEST_FRAMES) {
        lost.add(intensities.get(s).track.id);
        continue;
      }
      int end = good[good.length - 1] + 1;
      kept.add(intensities.get(s).withReadings(kept.size(), efficiency, good[0], end));
      used += good.length;
      spanned += end - good[0];
    }
    if (kept.isEmpty()) {
      throw new InvalidFileException(
          source
              + ": no trace has frames in which both dyes shine; check that --fret names the"
              + " donor and then the acceptor, and that the background has been subtracted");
    }
    notes.accept(
        String.format(
            Locale.ROOT,
            "%s: the efficiency A/(A+D) was read in %,d of %,d frames; left out were %,d in blinks,"
                + " and %,d with a dye bleached or absent (a donor alone was taken to give %.2f)",
            source,
            used,
            frames,
            spanned - used,
            frames - spanned,
            Math.rint(100 * leak) / 100 + 0.0));
    if (!lost.isEmpty()) {
      notes.accept(
          (source
                  + ": "
                  + lost.size()
                  + (lost.size() == 1 ? " trace never shows" : " traces never show"))
              + (" both dyes above the noise, and so went unused: " + Text.list(lost, false)));
    }
    double clarity =
        DyeStates.median(traces.stream().mapToDouble(trace -> trace.clarity).toArray());
    if (clarity < CLEAR) {
      notes.accept(
          String.format(
              Locale.ROOT,
              "%s: the sum of the intensities is only %.1f times its noise, and so noisy a ratio"
                  + " can make rates a fifth too slow",
              source,
              clarity));
    }
    return kept;
  }

  /**
   * The efficiency of a donor alone: where traces end when their acceptors bleach. It is 0 if more
   * traces come and go at that level than end there, since it is then a state of the molecules.
   */
  private static double leak(List<FretTrace> traces) {
    double[] ends =
        traces.stream()
            .filter(trace -> trace.endsLow)
            .mapToDouble(trace -> trace.lowLevel)
            .toArray();
    double level = DyeStates.median(ends);
    long returning =
        traces.stream().filter(trace -> trace.returns && trace.lowLevel > level - 0.04).count();
    long agreeing = Arrays.stream(ends).filter(end -> Math.abs(end - level) < 0.03).count();
    return 2 * agreeing > returning || (agreeing > 4 && 5 * agreeing >= 4L * ends.length)
        ? level
        : 0;
  }
}
