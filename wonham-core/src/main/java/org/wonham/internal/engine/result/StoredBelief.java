package org.wonham.internal.engine.result;

import java.util.Arrays;
import org.wonham.inference.Belief;

/** A belief that owns its array. */
@SuppressWarnings("ArrayRecordComponent") // No two share an array, so each equals only itself.
public record StoredBelief(BeliefSummary estimates, double[] probabilities) implements Belief {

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
