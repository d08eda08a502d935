package org.wonham.internal.engine.result;

import java.util.Arrays;
import org.wonham.inference.Belief;

/** A belief that owns its array. */
public final class StoredBelief implements Belief {
  private final BeliefSummary estimates;
  private final double[] probabilities;

  public StoredBelief(BeliefSummary estimates, double[] probabilities) {
    this.estimates = estimates;
    this.probabilities = probabilities;
  }

  @Override
  public int states() {
    return probabilities.length;
  }

  @Override
  public double probability(int state) {
    return probabilities[state];
  }

  @Override
  public double[] probabilities() {
    return probabilities.clone();
  }

  @Override
  public double mean() {
    return estimates.mean(probabilities, 0);
  }

  @Override
  public int map() {
    return estimates.map(probabilities, 0);
  }

  @Override
  public double median() {
    return estimates.median(probabilities, 0);
  }

  @Override
  public double[] marginal(int factor) {
    return estimates.marginal(probabilities, 0, factor);
  }

  @Override
  public String toString() {
    return states() <= 64
        ? Arrays.toString(probabilities)
        : "Belief over " + states() + " states with mean " + mean();
  }
}
