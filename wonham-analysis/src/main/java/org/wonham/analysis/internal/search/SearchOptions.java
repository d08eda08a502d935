package org.wonham.analysis.internal.search;

import org.jspecify.annotations.Nullable;
import org.wonham.fit.Fitter;
import org.wonham.fit.Monitor;
import org.wonham.io.DataSet;
import org.wonham.io.FitOption;
import org.wonham.io.FitOptions;
import org.wonham.sensor.Family;

/** What the user has settled, and who is watching. The search chooses the rest. */
record SearchOptions(FitOptions given, DataSet data, Monitor monitor) {
  int fewest() {
    return given.fewestStates();
  }

  int most() {
    return given.mostStates();
  }

  /** The sensor's family, or null to choose one. */
  @Nullable Family family() {
    Family family = given.family(data.recordings().get(0).width());
    return given.get(FitOption.SENSOR).isEmpty() && family.equals(Candidates.NORMAL)
        ? null
        : family;
  }

  /** Whether each state has its own sd, or null to choose. */
  @Nullable Boolean spreadByState() {
    return given.get(FitOption.SD).map("per-state"::equals).orElse(null);
  }

  /** Whether the initial law is estimated, or null to choose. */
  @Nullable Boolean freeInitial() {
    return given.get(FitOption.INITIAL).map("free"::equals).orElse(null);
  }

  /** Whether the noise must be correlated. */
  boolean correlation() {
    return given.get(FitOption.CORRELATION).isPresent();
  }

  /** The taps of the response, or null to choose. */
  @Nullable Integer taps() {
    return (Integer) given.get(FitOption.RESPONSE).orElse(null);
  }

  /** Whether the options ask for a baseline or a response. */
  boolean describesInstrument() {
    return given.get(FitOption.HUM).isPresent()
        || given.get(FitOption.BASELINE).filter(spacing -> !spacing.equals("none")).isPresent()
        || given.get(FitOption.RESPONSE).filter(taps -> !taps.equals(1)).isPresent();
  }

  /** The options but for the instrument, which the search for levels adds in its own way. */
  SearchOptions bare() {
    FitOptions fewer =
        given.without(FitOption.BASELINE).without(FitOption.HUM).without(FitOption.RESPONSE);
    return new SearchOptions(
        taps() == null ? fewer : fewer.without(FitOption.AUTOREGRESSION), data, monitor);
  }

  /** Whether the states are to be levels in noise, whose number is open. */
  boolean seeksLevels() {
    Family family = family();
    return fewest() < most()
        && !bare().given.addsToFamily(data)
        && (family == null || Candidates.LEVELS_IN_NOISE.contains(family));
  }

  /** The fitter that the options describe. In a search, sequences get no numbers of their own. */
  Fitter fitter(int states) {
    boolean searching =
        given.start().isEmpty() && fewest() < most() && !given.family(1).readsStateNames();
    return (searching ? given.without(FitOption.PER_SEQUENCE) : given)
        .fitter(states, data)
        .withMonitor(monitor);
  }

  /** Announces the next step, and says whether to take it. */
  boolean proceedsTo(String stage, double fractionDone) {
    monitor.progress(stage, fractionDone, Double.NaN);
    return !monitor.stopRequested();
  }
}
