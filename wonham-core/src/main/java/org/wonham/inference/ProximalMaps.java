package org.wonham.inference;

import java.util.Arrays;
import org.wonham.InvalidModelException;
import org.wonham.Model;
import org.wonham.chain.Chain;
import org.wonham.internal.chain.matrix.SizeLimits;
import org.wonham.internal.engine.step.RowRules;
import org.wonham.internal.integrating.IntegratingLaw;
import org.wonham.internal.integrating.Resolvent;
import org.wonham.internal.matrixstep.SpanMatrices;
import org.wonham.internal.sensor.SensorLaw;

/**
 * The two halves of a step of Halder and Georgiou's proximal filter, each with the objective that
 * it minimises over probability vectors. One step of {@link org.wonham.sensor.Method#PROXIMAL} is
 * {@code update(prior(belief), average)}. Immutable.
 *
 * <p>Below, λ is the step, Q holds the rates, and h and σ are the sensor's mean and sigma.
 */
public final class ProximalMaps {
  private final Chain chain;
  private final int n;
  private final double step;
  private final double[] mean;
  private final double[] sigma;
  private final double[][] generator;
  private final double[] resolvent;

  private ProximalMaps(IntegratingLaw law, double step) {
    this.step = step;
    chain = law.chain();
    n = chain.states();
    mean = law.mean;
    sigma = law.sigma;
    SizeLimits.requireDense(n);
    generator = SpanMatrices.generator(chain);
    resolvent = Resolvent.of(generator, step);
  }

  /**
   * {@return the maps for one step length, with I − λQ factored once}
   *
   * @param model a model with an integrating sensor whose sigma does not vary with time
   * @param step λ, positive
   * @throws InvalidModelException for any other model
   */
  public static ProximalMaps of(Model model, double step) {
    if (SensorLaw.of(model) instanceof IntegratingLaw law && law.curve == null) {
      return new ProximalMaps(law, RowRules.checkInterval("the step", step));
    }
    throw new InvalidModelException(
        "the proximal maps need an integrating sensor whose sigma does not vary with time");
  }

  /**
   * {@return belief (I − λQ)⁻¹, which is a probability vector for every chain and step}
   *
   * @param belief the probabilities at the step's start
   */
  public double[] prior(double[] belief) {
    check(belief);
    double[] prior = new double[n];
    for (int e = 0; e < n * n; e++) {
      prior[e % n] += belief[e / n] * resolvent[e];
    }
    return prior;
  }

  /**
   * Returns ½ ⟨p − belief, p − belief⟩ − ½ λ ⟨pQ, p⟩, which {@link #prior} minimises. The inner
   * product weighs each state by the reciprocal of its stationary probability.
   *
   * @param candidate p
   * @param belief the probabilities at the step's start
   * @return the objective's value
   * @throws InvalidModelException unless the chain is irreducible and reversible
   */
  public double priorObjective(double[] candidate, double[] belief) {
    check(candidate);
    check(belief);
    if (!chain.isIrreducible() || !chain.isReversible()) {
      throw new InvalidModelException(
          "the prior minimises this objective only for an irreducible, reversible chain");
    }
    double[] stationary = chain.stationary();
    double sum = 0;
    for (int j = 0; j < n; j++) {
      double flow = 0;
      for (int i = 0; i < n; i++) {
        flow += candidate[i] * generator[i][j];
      }
      double change = candidate[j] - belief[j];
      sum += (change * change - step * flow * candidate[j]) / stationary[j];
    }
    return sum / 2;
  }

  /**
   * {@return prior ∘ exp(−cost), normalised}
   *
   * @param prior the probabilities before the reading
   * @param average Y, the change in Z over the step divided by λ
   * @see #updateObjective
   */
  public double[] update(double[] prior, double average) {
    check(prior);
    double[] costs = costs(average);
    double[] logs = new double[n];
    Arrays.setAll(logs, i -> Math.log(prior[i]) - costs[i]);
    double top = Arrays.stream(logs).max().orElseThrow();
    double[] weights = Arrays.stream(logs).map(log -> Math.exp(log - top)).toArray();
    double total = Arrays.stream(weights).sum();
    return Arrays.stream(weights).map(weight -> weight / total).toArray();
  }

  /**
   * Returns KL(p ‖ prior) + p · cost, which {@link #update} minimises. A state's cost is λ (Y − h)²
   * / (2σ²), plus log(σ / the least σ) if sigma differs by state.
   *
   * @param candidate p
   * @param prior the probabilities before the reading
   * @param average Y, the change in Z over the step divided by λ
   * @return the objective's value, which is infinite if p has mass where the prior has none
   */
  public double updateObjective(double[] candidate, double[] prior, double average) {
    check(candidate);
    check(prior);
    double[] costs = costs(average);
    double sum = 0;
    for (int i = 0; i < n; i++) {
      sum += candidate[i] == 0 ? 0 : candidate[i] * (Math.log(candidate[i] / prior[i]) + costs[i]);
    }
    return sum;
  }

  private double[] costs(double average) {
    double least = Arrays.stream(sigma).min().orElseThrow();
    double[] costs = new double[n];
    for (int i = 0; i < n; i++) {
      double score = (average - mean[i]) / sigma[i];
      costs[i] = step * score * score / 2 + Math.log(sigma[i] / least);
      if (!Double.isFinite(costs[i])) {
        throw new IllegalArgumentException("the reading " + average + " has no finite cost");
      }
    }
    return costs;
  }

  private void check(double[] probabilities) {
    if (probabilities.length != n
        || !Arrays.stream(probabilities).allMatch(p -> p >= 0)
        || !(Math.abs(Arrays.stream(probabilities).sum() - 1) < 1e-6)) {
      throw new IllegalArgumentException(
          "expected " + n + " probabilities that sum to 1, not " + Arrays.toString(probabilities));
    }
  }
}
