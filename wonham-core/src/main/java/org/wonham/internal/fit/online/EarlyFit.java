package org.wonham.internal.fit.online;

import java.util.List;
import java.util.stream.IntStream;
import org.wonham.InvalidModelException;
import org.wonham.InvalidReadingException;
import org.wonham.Model;
import org.wonham.internal.fit.Effort;
import org.wonham.internal.fit.Estimation;
import org.wonham.internal.fit.GivenStart;
import org.wonham.internal.fit.Passes;
import org.wonham.internal.fit.parameters.DataSummary;
import org.wonham.internal.fit.parameters.ParameterMap;
import org.wonham.internal.fit.starts.StateLevels;
import org.wonham.internal.fit.statistics.Evaluation;

/** A fit from the start to all the rows so far, while they are few enough to keep. */
final class EarlyFit {
  private static final int MOST_ITERATIONS = 100;

  /** A climb is over when this seems left to gain. Where states are well hidden, far more is. */
  private static final double ROUGHLY = 1e-3;

  /** The same for a fit of too few rows to search, which a later one will replace. */
  private static final double HASTILY = 0.05;

  /** Beside a saddle there seems to be little to gain. */
  private static final double CLOSELY = 1e-5;

  /**
   * States within so many deviations of each other may be sharing one level, while another has
   * none.
   */
  private static final double TWINS = 0.5;

  private static final int MOST_PAIRED = 12;

  private final Syllabus syllabus;
  private final BlockPass whole;
  private final DataSummary data;
  private final Effort effort;

  /**
   * Prepares one, which looks beyond the nearest maximum only if there are rows enough to search.
   */
  EarlyFit(Syllabus syllabus, BlockPass whole, DataSummary data, boolean searches) {
    this.syllabus = syllabus;
    this.whole = whole;
    this.data = data;
    Effort asked = syllabus.effort;
    effort =
        new Effort(
            searches ? asked.restarts() : 1,
            asked.seed(),
            MOST_ITERATIONS,
            searches ? ROUGHLY : HASTILY,
            (stage, fraction, logLikelihood) -> {},
            () -> false);
  }

  /**
   * Returns the fit, if it beats the model in hand by more than chance. A fit of a few rows would
   * otherwise spend the states that it has not met on the noise.
   */
  LearnedModel orElse(LearnedModel held, ParameterMap map) {
    try {
      Estimation fit = fit(map);
      Evaluation now = held.evaluate(map, whole);
      double half = fit.parameters() / 2.0;
      return now != null && fit.logLikelihood() - now.logLikelihood() < half + 3 * Math.sqrt(half)
          ? held
          : held.movedTo(map, map.encode(fit.model()));
    } catch (InvalidModelException | InvalidReadingException outOfRange) {
      return held;
    }
  }

  private Estimation fit(ParameterMap map) {
    Passes passes = new Passes(whole, List.of());
    Estimation fit = new GivenStart(map, data, whole.recordings, effort).best(passes, first -> {});
    fit.climb(effort.tolerance());
    if (hasTwins(fit.model(), 0)) {
      fit.climb(CLOSELY);
      fit.measure(true);
    }
    // States that are still equal are so by the constraints.
    if (effort.restarts() == 1 || !hasTwins(fit.model(), Double.MIN_VALUE)) {
      return fit;
    }
    Estimation other =
        new GivenStart(syllabus.map(fit.model(), data), data, whole.recordings, effort)
            .fromOtherLevels(passes);
    if (other == null) {
      return fit;
    }
    other.climb(ROUGHLY);
    return other.logLikelihood() > fit.logLikelihood() + fit.parameters() ? other : fit;
  }

  private boolean hasTwins(Model model, double leastDistance) {
    if (model.states() > MOST_PAIRED
        || !model.chain().factors().isEmpty()
        || model.sensor().parameterNames().isEmpty()) {
      return false;
    }
    StateLevels levels = new StateLevels(model, data);
    return IntStream.range(0, model.states())
        .boxed()
        .flatMapToDouble(
            state ->
                IntStream.range(0, state)
                    .mapToDouble(other -> levels.distance(state, levels, other)))
        .anyMatch(distance -> distance >= leastDistance && distance < TWINS);
  }
}
