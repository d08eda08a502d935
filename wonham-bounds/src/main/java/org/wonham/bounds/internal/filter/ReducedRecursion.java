package org.wonham.bounds.internal.filter;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import org.wonham.Recording;
import org.wonham.bounds.Bounds;
import org.wonham.bounds.Side;
import org.wonham.bounds.internal.filter.Hypotheses.Finding;
import org.wonham.bounds.internal.filter.Hypotheses.Ground;
import org.wonham.chain.Chain;

/** The filters of a reduction's lower and upper models, side by side. */
public final class ReducedRecursion implements Recursion {
  private final ReducedModel reduced;
  private final Hypotheses hypotheses;
  private final Likelihoods likelihoods;
  private final double[] prior;
  private final boolean product;
  private final Drift drift;
  private final List<String> notes = new ArrayList<>();
  private BoundingFilter lower;
  private BoundingFilter upper;
  private Ground ground = Ground.NONE;
  private boolean independent;

  public ReducedRecursion(ReducedModel reduced, Chain chain, Likelihoods likelihoods) {
    this.reduced = reduced;
    this.likelihoods = likelihoods;
    hypotheses = reduced.hypotheses();
    prior = chain.initial();
    product = chain.factors().size() > 1;
    lower = reduced.lower().filter(prior);
    upper = reduced.upper().filter(prior);
    drift = new Drift(chain);
    independent = hypotheses.startsIndependent();
  }

  @Override
  public void update(Recording rows, Consumer<Bounds> sink) {
    likelihoods.forEach(rows, prior, row -> sink.accept(take(rows, row)));
  }

  private Bounds take(Recording rows, int row) {
    Finding finding = hypotheses.judge(likelihoods, independent);
    if (finding.ground() != ground || likelihoods.isFirst()) {
      ground = finding.ground();
      explain();
    }
    independent &= ground == Ground.EACH_CHAIN;
    if (!independent) {
      lower = lower.coupled();
      upper = upper.coupled();
    }
    boolean lowerWentOn = lower.update(rows, row, likelihoods);
    boolean upperWentOn = upper.update(rows, row, likelihoods);
    if (hypotheses.isMemoryless()) {
      drift.reset();
    }
    drift.add(
        (likelihoods.isFirst() ? likelihoods.byState() : likelihoods.byLaw()).peak,
        finding.defect());
    // Among sums, the first joint state that a reading allows need not have the least.
    boolean lost = ground == Ground.SUM && !(lowerWentOn && upperWentOn);
    return bounds(lost ? Double.POSITIVE_INFINITY : 2 * logError());
  }

  private void explain() {
    if (ground == Ground.NONE && hypotheses.failures().isEmpty()) {
      note("not certified: " + hypotheses.whyNot());
    }
    if (ground == Ground.SUM) {
      note(
          "only the sum of the chains is bounded, so the bounds on the likeliest state are trivial");
    }
  }

  /** The most by which the logs of either belief can be off. */
  private double logError() {
    return drift.total() + Math.max(lower.rounding(), upper.rounding());
  }

  private Bounds bounds(double logError) {
    boolean ofSum = ground == Ground.SUM;
    MeanBounds values = ofSum ? reduced.bySum() : reduced.byChain();
    double doubt = values.doubt(logError) + (ofSum ? 0 : upper.loss(values) - lower.loss(values));
    return values.bounds(
        lower.moment(values) - doubt,
        upper.moment(values) + doubt,
        ofSum ? 0 : lower.mode(1 - logError),
        ofSum ? prior.length - 1 : upper.mode(1 - logError),
        ground != Ground.NONE);
  }

  /** Bounds of rank 1 forget the belief, so their predictions hold even if its bounds did not. */
  @Override
  public List<Bounds> forecast(int steps, OptionalDouble interval) {
    boolean holds =
        ground == Ground.EACH_CHAIN
            || (hypotheses.isMemoryless() && hypotheses.failures().isEmpty());
    return new Predictions(reduced)
        .from(
            lower.belief(),
            upper.belief(),
            logError(),
            holds ? Predictions.Order.LIKELIHOOD_RATIO : Predictions.Order.NONE,
            steps);
  }

  private void note(String note) {
    if (!notes.contains(note)) {
      notes.add(note);
    }
  }

  @Override
  public double[] belief(Side side) {
    return (side == Side.LOWER ? lower : upper).belief().clone();
  }

  /** A probability is the difference of two tails, and the order brackets each tail. */
  @Override
  public double[] probabilities(Side side) {
    double[] bound = new double[prior.length];
    if (ground != Ground.EACH_CHAIN || product) {
      Arrays.fill(bound, side == Side.LOWER ? 0 : 1);
      return bound;
    }
    double[] with = (side == Side.LOWER ? lower : upper).belief();
    double[] after = (side == Side.LOWER ? upper : lower).belief();
    double difference = (side == Side.LOWER ? -8 : 8) * logError();
    for (int j = bound.length - 1; j >= 0; j--) {
      bound[j] = Math.max(0, Math.min(1, difference + with[j]));
      difference += with[j] - after[j];
    }
    return bound;
  }

  @Override
  public double distance(Side side) {
    if (!likelihoods.isPointwise()) {
      return 2;
    }
    return Math.min(2, (side == Side.LOWER ? lower : upper).distance + 4 * logError());
  }

  @Override
  public List<String> notes() {
    return List.copyOf(notes);
  }
}
