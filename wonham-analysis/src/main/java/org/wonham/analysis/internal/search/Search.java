package org.wonham.analysis.internal.search;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.wonham.Recording;
import org.wonham.fit.Monitor;
import org.wonham.io.DataSet;
import org.wonham.io.FitOption;
import org.wonham.io.FitOptions;

/**
 * Where {@code analyze} starts: sends the data to the search for drift, for molecules, or for
 * states.
 */
public final class Search {
  private Search() {}

  /** Chooses what the options leave open, and fits the chosen model to all the data. */
  public static Selection run(FitOptions asked, DataSet data, Monitor monitor) {
    if (asked.start().isPresent()) {
      return Selection.of(new SearchOptions(asked, data, monitor).fitter(1).fit(data.recordings()));
    }
    FitOptions given =
        asked.with(
            FitOption.CONTINUOUS, asked.isContinuous() || data.isFret() || !data.isEvenlySpaced());
    if (given.family(1).readsStateNames()) {
      return Selection.of(new SearchOptions(given, data, monitor).fitter(1).fit(data.recordings()));
    }
    SearchOptions options = new SearchOptions(given, data, monitor);
    DriftSearch drift = mayDrift(options) ? DriftSearch.run(options) : null;
    return drift != null
        ? pooled(options, drift)
        : Molecules.select(options, () -> pooled(options, null));
  }

  private static boolean mayDrift(SearchOptions options) {
    List<Recording> recordings = options.data().recordings();
    return options.seeksLevels()
        && (options.describesInstrument()
            || !(ExactLevels.takeAtMost(recordings, options.most())
                || ModelSearch.scatterLikeCounts(Subsample.of(recordings))));
  }

  /** The choice for sequences that are all alike. */
  private static Selection pooled(SearchOptions options, @Nullable DriftSearch drift) {
    FitOptions given = options.given();
    List<Recording> recordings = options.data().recordings();
    Selection first = ModelSearch.run(options, recordings, drift);
    SearchOptions free =
        new SearchOptions(given.with(FitOption.INITIAL, "free"), options.data(), options.monitor());
    return given.get(FitOption.INITIAL).isPresent() || !first.model().sequences().isEmpty()
        ? first
        : InitialLaw.settle(
            first, () -> ModelSearch.run(free, recordings, drift), recordings, options.monitor());
  }
}
