package org.wonham.analysis.internal.search;

import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.chain.Chain;
import org.wonham.fit.Fit;
import org.wonham.fit.Fitter;
import org.wonham.fit.Monitor;
import org.wonham.fit.UnfittableDataException;
import org.wonham.inference.StatePath;

/**
 * Decides whether the first state's law should be estimated. When sequences all begin alike, a
 * stationary start can explain it only by bending the transitions.
 */
final class InitialLaw {
  static final String NOTE =
      "the first state's law was estimated, as with `--initial free`, because the sequences do"
          + " not begin as a stationary chain would";

  private InitialLaw() {}

  /**
   * Keeps a choice, or makes it again with a free start if that clearly wins. It is made again
   * because a wrong start also pays for states that are not there.
   *
   * @param tied the choice made without estimating the first state's law
   * @param withFreeStart makes the choice with that law estimated
   */
  static Selection settle(
      Selection tied,
      Supplier<Selection> withFreeStart,
      List<Recording> recordings,
      Monitor monitor) {
    if (recordings.size() < 2 || monitor.stopRequested() || !freeWins(tied, recordings, monitor)) {
      return tied;
    }
    Selection free = withFreeStart.get();
    if (monitor.stopRequested() || free.fit().bic() >= tied.fit().bic()) {
      return tied;
    }
    return free.withNote(NOTE);
  }

  /** An even law that a fit will estimate. It has no zeros, which would be held. */
  static Chain free(Chain chain) {
    return chain.withInitial(chain.withUniformInitial().initial());
  }

  private static boolean freeWins(Selection tied, List<Recording> recordings, Monitor monitor) {
    Model model = tied.fit().model();
    if (model.states() == 1) {
      return false;
    }
    Model start = model.with(free(model.chain()), model.sensor());
    Fit free;
    try {
      Fitter fitter = TrialFits.near(start, tied.fit().constraints());
      free = fitter.withMonitor(monitor).fit(recordings);
    } catch (UnfittableDataException tooFewRows) {
      return false;
    }
    double lead = tied.fit().bic() - free.bic();
    // A stationary start has to invent the way back, so even a few such sequences tell against it.
    return lead > TrialFits.DECISIVE || (lead > 0 && isOneWay(free.model(), recordings));
  }

  /** Whether the best paths enter some state and never leave it, or leave and never enter. */
  private static boolean isOneWay(Model model, List<Recording> recordings) {
    boolean[] entered = new boolean[model.states()];
    boolean[] left = new boolean[model.states()];
    for (StatePath path : model.decode(recordings)) {
      for (int row = 1; row < path.rows(); row++) {
        if (path.state(row) != path.state(row - 1)) {
          entered[path.state(row)] = true;
          left[path.state(row - 1)] = true;
        }
      }
    }
    return !Arrays.equals(entered, left);
  }
}
