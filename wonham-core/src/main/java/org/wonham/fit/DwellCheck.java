package org.wonham.fit;

import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.wonham.InvalidReadingException;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.inference.StatePath;
import org.wonham.internal.diagnostics.Cadence;
import org.wonham.internal.diagnostics.PhaseType;
import org.wonham.internal.diagnostics.Stays;
import org.wonham.internal.diagnostics.Warnings;
import org.wonham.internal.fit.starts.Excerpts;
import org.wonham.internal.sensor.StateParameters;

/** Measures the dwells of paths through some recordings, and holds them against the chain's law. */
record DwellCheck(Model model, List<Recording> recordings, Cadence cadence) {
  static final int MOST_STATES = 256;

  private static final int FEWEST_STAYS = 10;

  /** A stretch shows dwells whole if it is this many times their mean. */
  private static final int AMPLE = 20;

  private static final int SCREEN_ONE_IN = 8;

  /** With so many stays, chance hides half of a noticeable misfit once in ten thousand times. */
  private static final int STAYS_TO_CLEAR = 2000;

  List<DwellTimes> measure(List<StatePath> paths) {
    double step = cadence.step();
    double[][] transitions = model.chain().transitionsOver(model.chain().isContinuous() ? step : 1);
    double[] occupancy = new double[model.states()];
    for (StatePath path : paths) {
      for (int state : path.states()) {
        occupancy[state]++;
      }
    }
    return new StateParameters(model)
        .classes(MOST_STATES).stream()
            .map(
                states ->
                    new DwellTimes(
                        states,
                        stays(paths, states),
                        new PhaseType(transitions, states, occupancy),
                        step))
            .toList();
  }

  private double[] stays(List<StatePath> paths, List<Integer> states) {
    boolean[] inClass = new boolean[model.states()];
    states.forEach(state -> inClass[state] = true);
    double rowLength = model.chain().isContinuous() ? Double.NaN : cadence.step();
    return Stays.durations(paths, recordings, inClass, rowLength);
  }

  /** Adds what is doubtful, given a way to the dwells of the best paths. */
  void warn(Warnings warnings, Supplier<List<DwellTimes>> best) {
    double step = cadence.step();
    double shortest = shortestRun();
    // No mean dwell is under a row, so then neither check below could have anything to say.
    if ((!warnings.checksSpeed() && shortest <= AMPLE * step) || isClearedByExcerpts(warnings)) {
      return;
    }
    List<DwellTimes> visited =
        best.get().stream().filter(dwells -> dwells.durations().length >= FEWEST_STAYS).toList();
    visited.stream()
        .min(Comparator.comparingDouble(DwellTimes::mean))
        .ifPresent(briefest -> warnings.checkSpeed(briefest.states(), briefest.mean() / step));
    boolean even =
        !model.chain().isContinuous()
            || recordings.stream().allMatch(r -> r.evenStep().isPresent());
    List<StatePath> drawn = List.of();
    for (DwellTimes dwells : visited) {
      // Short stretches show only the brief dwells whole, and uneven rows blur the brief ones.
      if (shortest > AMPLE * dwells.mean() && (even || dwells.mean() > AMPLE * step)) {
        drawn = drawn.isEmpty() ? drawPaths() : drawn;
        double[] durations = stays(drawn, dwells.states());
        warnings.checkDwells(dwells.states(), dwells.with(durations).distance(), durations.length);
      }
    }
  }

  /** Whether a part of long recordings has so many stays, so like the law, as to settle it. */
  private boolean isClearedByExcerpts(Warnings warnings) {
    int rows = (int) (Excerpts.rows(recordings) / SCREEN_ONE_IN);
    if (rows < AMPLE * STAYS_TO_CLEAR || model.states() > MOST_STATES) {
      return false;
    }
    DwellCheck part =
        new DwellCheck(
            Excerpts.startingAnywhere(model), Excerpts.evenly(recordings, rows), cadence);
    try {
      return part.measure(part.drawPaths()).stream()
          .allMatch(
              dwells ->
                  dwells.durations().length >= STAYS_TO_CLEAR
                      && warnings.isFarFromDoubt(
                          dwells.mean() / cadence.step(), dwells.distance()));
    } catch (InvalidReadingException needsTheRowsBefore) {
      return false;
    }
  }

  private double shortestRun() {
    double shortest =
        recordings.stream().mapToDouble(r -> r.time(r.rows() - 1) - r.time(0)).min().orElse(0);
    return model.chain().isContinuous() ? Math.min(shortest, cadence.stretch()) : shortest;
  }

  /** The best path skips brief events, but one drawn from the posterior obeys the true law. */
  private List<StatePath> drawPaths() {
    return IntStream.range(0, recordings.size())
        .mapToObj(s -> model.samplePaths(recordings.get(s), 1, s).get(0))
        .toList();
  }
}
