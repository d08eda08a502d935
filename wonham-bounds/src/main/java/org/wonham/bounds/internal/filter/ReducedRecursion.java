package org.wonham.bounds.internal.filter;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.wonham.Recording;
import org.wonham.bounds.Bounds;
import org.wonham.bounds.Side;
import org.wonham.bounds.internal.filter.Hypotheses.Finding;
import org.wonham.bounds.internal.filter.Hypotheses.Ground;
import org.wonham.chain.Chain;
import org.wonham.internal.kernel.Kernels;

/** The filters of a reduction's lower and upper models, side by side. */
public final class ReducedRecursion implements Recursion {
  private final ReducedModel reduced;
  private final Hypotheses hypotheses;
  private final Likelihoods likelihoods;
  private final double[] prior;
  private final boolean product;
  private final BoundingFilter lower;
  private final BoundingFilter upper;
  private final Drift drift;
  private final List<String> notes = new ArrayList<>();
  private boolean independent;
  private boolean ordered;

  public ReducedRecursion(ReducedModel reduced, Chain chain, Likelihoods likelihoods) {
    this.reduced = reduced;
    this.likelihoods = likelihoods;
    hypotheses = reduced.hypotheses();
    prior = chain.initial();
    product = chain.factors().size() > 1;
    lower = new BoundingFilter(reduced.lower());
    upper = new BoundingFilter(reduced.upper());
    drift = new Drift(chain);
    independent = hypotheses.startsIndependent();
  }

  @Override
  public void update(Recording rows, Consumer<Bounds> sink) {
    for (int row = 0; row < rows.rows(); row++) {
      double[] logs = likelihoods.next(Kernels.get(), rows, row, prior);
      Recording one = rows.slice(row, row + 1);
      boolean lowerWentOn = lower.update(one, logs, likelihoods.peak());
      boolean upperWentOn = upper.update(one, logs, likelihoods.peak());
      Finding finding = hypotheses.judge(logs, independent);
      Ground ground = finding.ground();
      if (ground == Ground.NONE && hypotheses.failures().isEmpty()) {
        note("not certified: " + hypotheses.whyNot());
      }
      if (hypotheses.isMemoryless()) {
        drift.reset();
      }
      drift.add(likelihoods.peak(), finding.defect());
      independent &= ground == Ground.EACH_CHAIN;
      ordered = ground == Ground.EACH_CHAIN && !product;
      // Among sums, the first joint state that a reading allows need not have the least.
      boolean lost = ground == Ground.SUM && !(lowerWentOn && upperWentOn);
      sink.accept(bounds(ground, lost ? Double.POSITIVE_INFINITY : 2 * drift.total()));
    }
  }

  private Bounds bounds(Ground ground, double logError) {
    boolean ofSum = ground == Ground.SUM;
    if (ofSum) {
      note(
          "only the sum of the chains is bounded, so the bounds on the likeliest state are trivial");
    }
    MeanBounds values = ofSum ? reduced.bySum() : reduced.byChain();
    double doubt = values.doubt(logError);
    return values.bounds(
        values.between(lower.belief, 1, upper.belief, 1) - doubt,
        values.between(upper.belief, 1, lower.belief, 1) + doubt,
        ofSum ? 0 : drift.firstMode(lower.belief),
        ofSum ? prior.length - 1 : drift.lastMode(upper.belief),
        ground != Ground.NONE);
  }

  private void note(String note) {
    if (!notes.contains(note)) {
      notes.add(note);
    }
  }

  @Override
  public double[] belief(Side side) {
    return (side == Side.LOWER ? lower : upper).belief.clone();
  }

  /** A probability is the difference of two tails, and the order brackets each tail. */
  @Override
  public double[] probabilities(Side side) {
    double[] bound = new double[prior.length];
    if (!ordered) {
      Arrays.fill(bound, side == Side.LOWER ? 0 : 1);
      return bound;
    }
    double[] with = (side == Side.LOWER ? lower : upper).belief;
    double[] after = (side == Side.LOWER ? upper : lower).belief;
    double difference = (side == Side.LOWER ? -8 : 8) * drift.total();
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
    return Math.min(2, (side == Side.LOWER ? lower : upper).distance() + 4 * drift.total());
  }

  @Override
  public List<String> notes() {
    return List.copyOf(notes);
  }
}
