package org.wonham.fit;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.wonham.Baseline;
import org.wonham.Effect;
import org.wonham.Model;
import org.wonham.internal.fit.Bootstrap;
import org.wonham.internal.fit.Effort;
import org.wonham.internal.fit.Estimation;
import org.wonham.internal.fit.statistics.OwnValues;
import org.wonham.internal.fit.uncertainty.JudgedEstimate;
import org.wonham.internal.fit.uncertainty.StandardErrors;

/** A fitted model, how well it fits, and how well its numbers are known. Immutable. */
public final class Fit {
  private final Model model;
  private final Constraints constraints;
  private final double logLikelihood;
  private final int parameters;
  private final long observations;
  private final boolean converged;
  private final int iterations;
  private final int refits;
  private final List<Estimate> estimates;
  private final Map<String, @Nullable Object> standardErrors;
  private final List<String> notes;

  private final Map<String, Object> covariance;
  private final Map<String, Double> spreads;

  /**
   * Describes the top of a climb.
   *
   * @param publishing gives a model near it as the user is to see it
   * @param own what each sequence has of its own, if anything
   */
  Fit(
      Constraints constraints,
      Estimation result,
      Effort effort,
      boolean measured,
      boolean searched,
      UnaryOperator<Model> publishing,
      @Nullable OwnValues own,
      StaticSequences apart,
      @Nullable Bootstrap bootstrap) {
    Model shared =
        publishing.apply(searched ? result.withLevelsAsValues(result.model()) : result.model());
    this.model =
        apart.addTo(
            own == null ? shared : shared.withSequences(own.numbers(result.model(), publishing)));
    this.constraints = constraints;
    logLikelihood =
        (own == null ? result.logLikelihood() : own.logLikelihood()) + apart.logLikelihood(model);
    parameters =
        result.parameters()
            + apart.parameters()
            + (own == null ? 0 : (int) Math.round(own.effectiveParameters()));
    spreads = own == null ? Map.of() : own.spreads();
    observations = result.observations() + apart.observations(model);
    iterations = result.iterations();
    boolean stopped = effort.stop().getAsBoolean();
    converged = result.converged() && !stopped;
    StandardErrors errors = result.errors(publishing);
    List<JudgedEstimate> judged = errors.all();
    if (bootstrap != null && bootstrap.succeeded() && errors.whyNoErrors() == null) {
      judged = judged.stream().map(bootstrap::rejudge).toList();
      covariance = bootstrap.covariance(errors.covariance());
      standardErrors = bootstrap.tables(errors.standardErrors(), judged);
      refits = bootstrap.refits();
    } else {
      covariance = errors.covariance();
      standardErrors = errors.standardErrors();
      refits = 0;
    }
    estimates = judged.stream().map(Estimate::new).toList();
    List<String> all = new ArrayList<>();
    String whyNoErrors = errors.whyNoErrors();
    if (stopped) {
      all.add("the fit was stopped early and has not converged; this is the best model so far");
    } else if (!converged && iterations >= effort.maxIterations()) {
      all.add(
          ("the fit has not converged: it reached its limit of " + iterations + " iterations;")
              + " raise the limit, or fit again from this model");
    } else if (!converged) {
      all.add(
          "the fit has not converged: the likelihood still slopes upward, but no step could raise"
              + " it; try fewer states or another start");
    } else if (measured && whyNoErrors != null) {
      all.add(whyNoErrors);
    }
    all.addAll(errors.notes());
    all.addAll(bootstrap == null ? List.of() : bootstrap.notes());
    List<String> centred =
        model.effects().stream()
            .filter(effect -> effect.centre() != 0)
            .map(Effect::parameter)
            .distinct()
            .toList();
    if (!centred.isEmpty()) {
      all.add(
          String.join(" and ", centred)
              + ": given where the terms are at their `centres`, and not at 0");
    }
    if (converged && own == null && (measured || searched)) {
      result.farRows().ifPresent(all::add);
    }
    notes = List.copyOf(all);
  }

  private Fit(Fit plain, Baseline baseline, int more, boolean settled) {
    model = plain.model.withBaseline(baseline);
    constraints = plain.constraints;
    logLikelihood = plain.logLikelihood;
    parameters = plain.parameters + more;
    observations = plain.observations;
    converged = plain.converged && settled;
    iterations = plain.iterations;
    refits = plain.refits;
    estimates = plain.estimates;
    standardErrors = plain.standardErrors;
    covariance = plain.covariance;
    spreads = plain.spreads;
    String unsettled =
        "the fit has not converged: the baseline and the states keep trading places; give a longer spacing";
    notes =
        Stream.concat(plain.notes.stream(), Stream.of(unsettled).limit(settled ? 0 : 1)).toList();
  }

  /** Returns this fit of recordings less their baselines, which had so many numbers, as a whole. */
  Fit withBaseline(Baseline baseline, int more, boolean settled) {
    return new Fit(this, baseline, more, settled);
  }

  /** {@return the fitted model} */
  public Model model() {
    return model;
  }

  /** {@return the constraints that the fit kept} */
  public Constraints constraints() {
    return constraints;
  }

  /** {@return the log-likelihood of the data under {@link #model}} */
  public double logLikelihood() {
    return logLikelihood;
  }

  /** {@return Akaike's criterion, −2 log L + 2 × parameters; less is better} */
  public double aic() {
    return -2 * logLikelihood + 2.0 * parameters;
  }

  /** {@return Schwarz's criterion, −2 log L + parameters × log(observations); less is better} */
  public double bic() {
    return -2 * logLikelihood + parameters * Math.log((double) observations);
  }

  /**
   * {@return the number of free parameters; a row of n probabilities has n − 1} A sequence's own
   * numbers count by the share of each that its data, and not the shared value, settle.
   */
  public int parameters() {
    return parameters;
  }

  /** {@return the number of rows that have a reading} */
  public long observations() {
    return observations;
  }

  /**
   * {@return whether a maximum was reached, rather than the iteration limit or a request to stop}
   */
  public boolean converged() {
    return converged;
  }

  /** {@return the number of steps of the climb that won} */
  public int iterations() {
    return iterations;
  }

  /**
   * {@return how many {@linkplain Fitter#withBootstrap bootstrap} refits gave the standard errors
   * and intervals; 0 if they are from the observed information}
   */
  public int bootstrapRefits() {
    return refits;
  }

  /** {@return plain sentences on anything doubtful; empty for a clean fit} */
  public List<String> notes() {
    return notes;
  }

  /** {@return every estimated number: the chain's, row by row, and then the sensor's} */
  public List<Estimate> estimates() {
    return estimates;
  }

  /**
   * Returns the standard errors in the shape of a model file: maps by key, holding lists of lists
   * of doubles. A number that is not free has 0, and one without a standard error has null. On the
   * diagonal of {@code rates} is the standard error of the rate of leaving.
   *
   * @return an unmodifiable map, empty if standard errors were not computed
   */
  public Map<String, @Nullable Object> standardErrors() {
    return standardErrors;
  }

  /** {@return how well quantities that follow from the chain's numbers are known} */
  public Uncertainty uncertainty() {
    return Uncertainty.of(model, summary());
  }

  /** {@return the value of a model file's {@code fit} key, in order} */
  public Map<String, Object> summary() {
    Map<String, Object> summary = new LinkedHashMap<>();
    summary.put("log_likelihood", logLikelihood);
    summary.put("aic", aic());
    summary.put("bic", bic());
    summary.put("parameters", parameters);
    summary.put("observations", observations);
    summary.put("converged", converged);
    summary.put("iterations", iterations);
    if (refits > 0) {
      summary.put("bootstrap", refits);
    }
    if (!standardErrors.isEmpty()) {
      summary.put("standard_errors", standardErrors);
    }
    if (!spreads.isEmpty()) {
      summary.put("spreads", spreads);
    }
    if (!covariance.isEmpty()) {
      summary.put("covariance", covariance);
    }
    return Collections.unmodifiableMap(summary);
  }

  @Override
  public String toString() {
    return "fit of "
        + model.states()
        + " states with log-likelihood "
        + logLikelihood
        + (converged ? "" : ", not converged");
  }
}
