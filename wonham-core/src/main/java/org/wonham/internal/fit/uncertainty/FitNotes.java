package org.wonham.internal.fit.uncertainty;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.wonham.chain.Chain;
import org.wonham.internal.covariate.Target;
import org.wonham.internal.family.Catalogue;
import org.wonham.internal.fit.starts.ModelShape;
import org.wonham.internal.fit.statistics.Evaluation;
import org.wonham.internal.fit.uncertainty.JudgedEstimate.Verdict;
import org.wonham.sensor.ParameterSpec;

/** Says in plain words what a fit leaves in doubt, and what to do about it. */
final class FitNotes {
  private static final int MOST_NAMED = 6;
  private static final double FEW_ROWS = 2.5;
  private static final double SELDOM = 0.01;
  private static final double NEARLY_A_WALK = 0.97;

  private final List<JudgedEstimate> estimates;
  private final List<String> notes = new ArrayList<>();

  private FitNotes(List<JudgedEstimate> estimates) {
    this.estimates = estimates;
  }

  static List<String> about(List<JudgedEstimate> estimates, Evaluation point) {
    FitNotes written = new FitNotes(estimates);
    written.notes.addAll(StationaryStartCheck.notes(point));
    written.addStates(point);
    written.addLadder(point);
    written.add(
        estimate -> estimate.verdict() == Verdict.AT_NOISE_FLOOR,
        "held at the least noise that these readings can show: ",
        "; the readings there repeat one value, so the likelihood would otherwise have no maximum;"
            + " a shared spread or fewer states may suit them better");
    written.add(
        estimate -> estimate.verdict() == Verdict.COLLINEAR,
        "the columns are collinear, which leaves no maximum for ",
        ": one column is a linear combination of others, such as their sum or a copy, so the"
            + " log-likelihood means little; leave that column out");
    written.add(
        estimate -> estimate.verdict() == Verdict.AT_ZERO,
        "on the boundary at zero, and so without a standard error: ",
        "");
    written.add(
        estimate -> estimate.verdict() == Verdict.AT_LIMIT && advice(estimate).isEmpty(),
        "on the boundary of the range that a fit searches, and so without a standard error: ",
        "");
    for (String advice : estimates.stream().map(FitNotes::advice).distinct().toList()) {
      written.add(
          estimate -> !advice.isEmpty() && advice(estimate).equals(advice),
          "on the boundary of the range that a fit searches: ",
          "; " + advice);
    }
    written.add(
        estimate -> estimate.verdict() == Verdict.UNBOUNDED,
        "the data do not bound the ",
        ": the likelihood keeps rising as it runs off to infinity, as when a group has no such event; its size means nothing, so fix it at 0 or leave it out");
    // Collinear columns leave the means undetermined too, and that cause has been given.
    boolean collinear = estimates.stream().anyMatch(one -> one.verdict() == Verdict.COLLINEAR);
    written.add(
        estimate ->
            estimate.verdict() == Verdict.UNDETERMINED
                && !(collinear && estimate.section().isSensor()),
        "the data do not determine ",
        ": very different values fit about as well; use fewer states, tie or fix parameters, or"
            + " add data");
    written.add(
        estimate ->
            ModelShape.isNoiseCorrelation(estimate.section().spec())
                && estimate.value() > NEARLY_A_WALK,
        "nearly 1: ",
        "; noise that slow can stand in for changes of level, so compare the means with the"
            + " plateaus in the signal before trusting them");
    return List.copyOf(written.notes);
  }

  /** What the parameter's spec says of an estimate at its upper limit; otherwise nothing. */
  private static String advice(JudgedEstimate estimate) {
    ParameterSpec spec = estimate.section().spec();
    boolean atTop =
        estimate.verdict() == Verdict.AT_LIMIT && estimate.value() > spec.greatest() / 2;
    return atTop ? spec.adviceAtGreatest() : "";
  }

  private void addStates(Evaluation point) {
    Chain chain = point.model.chain();
    if (!chain.factors().isEmpty()
        || chain.copies() > 1
        || point.totals.observations() < 10L * chain.states()) {
      return;
    }
    double[] rows = point.totals.occupancy;
    addList(
        states(chain, state -> rows[state] < StandardErrors.NO_ROWS),
        "no reading comes from ",
        "; the model has more states than these data need");
    addList(
        states(chain, state -> rows[state] >= StandardErrors.NO_ROWS && rows[state] < FEW_ROWS),
        "only a reading or two come from ",
        "; if those are outliers, remove them or use a " + Catalogue.ROBUST + " sensor");
  }

  /** Standard errors describe one maximum, and copies have another each whole step away. */
  private void addLadder(Evaluation point) {
    Chain chain = point.model.chain();
    if (chain.copies() == 1
        || estimates.stream().filter(one -> one.section().isValues()).count()
            < chain.copy().states()) {
      return;
    }
    double[] values = chain.values();
    DoubleSummaryStatistics range = Arrays.stream(values).summaryStatistics();
    double margin = (range.getMax() - range.getMin()) / chain.copies() / 2;
    double atEnds =
        IntStream.range(0, values.length)
            .filter(
                state ->
                    Math.min(values[state] - range.getMin(), range.getMax() - values[state])
                        < margin)
            .mapToDouble(state -> point.totals.occupancy[state])
            .sum();
    if (atEnds < SELDOM * point.totals.observations()) {
      notes.add(
          "the copies are seldom all at one level, so the fit may have miscounted them by whole steps, which would move the values and rates by more than their standard errors; if the level with all of them in state "
              + chain.copy().stateName(0)
              + " is known, divide it by "
              + chain.copies()
              + " and list "
              + Target.prefix(chain, chain)
              + "values."
              + chain.copy().stateName(0)
              + " under `fixed`");
    }
  }

  private static List<String> states(Chain chain, Predicate<Integer> test) {
    return IntStream.range(0, chain.states())
        .boxed()
        .filter(test)
        .map(state -> "state " + chain.stateName(state))
        .toList();
  }

  private void add(Predicate<JudgedEstimate> test, String before, String after) {
    addList(estimates.stream().filter(test).map(JudgedEstimate::label).toList(), before, after);
  }

  private void addList(List<String> names, String before, String after) {
    if (!names.isEmpty()) {
      int named = names.size() > MOST_NAMED ? MOST_NAMED - 1 : names.size();
      String rest = named < names.size() ? " and " + (names.size() - named) + " more" : "";
      notes.add(before + String.join(", ", names.subList(0, named)) + rest + after);
    }
  }
}
