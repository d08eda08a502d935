package org.wonham.internal.fit.statistics;

import java.util.Arrays;
import org.wonham.internal.chain.Copies;
import org.wonham.internal.fit.parameters.Layout;
import org.wonham.internal.fit.parameters.Section;
import org.wonham.internal.fit.parameters.Sparsity;

/**
 * Carries what a pass says about the joint moves and starts of some copies back to one copy's
 * numbers: the transpose of the Jacobian of {@link org.wonham.chain.Chain#withCopies}.
 */
final class CopyTotals {
  private CopyTotals() {}

  /** Turns the flat totals of a layout's {@link Layout#joint} into its own. */
  static double[] of(Layout layout, double[] flat) {
    if (!layout.hasCopies()) {
      return flat;
    }
    Layout joint = layout.joint();
    Totals totals = Totals.read(joint, flat);
    for (int f = 0; f < layout.factors.size(); f++) {
      if (layout.copies(f) > 1) {
        Copies copies = Copies.of(joint.factors.get(f));
        double[] starts = copies.expected(joint.initial(f).of(totals.slope));
        for (int state = 0; state < starts.length; state++) {
          totals.slope[layout.initial(f).offset() + state] += starts[state];
        }
        if (layout.sparsities.get(f).continuous) {
          addRates(layout, f, copies, totals);
        } else {
          addSteps(layout, f, copies, totals);
        }
      }
    }
    // The joint sections come last, so the totals are the first slopes and the first weights.
    int slopes = flat.length - 2 * joint.size();
    double[] own = Arrays.copyOf(flat, slopes + 2 * layout.size());
    System.arraycopy(totals.slope, 0, own, slopes, layout.size());
    System.arraycopy(totals.weight, 0, own, slopes + layout.size(), layout.size());
    return own;
  }

  private static void addRates(Layout layout, int factor, Copies copies, Totals totals) {
    Sparsity one = layout.sparsities.get(factor);
    Sparsity all = layout.joint().sparsities.get(factor);
    int at = layout.joint().matrix(factor).offset();
    double[] slopes = new double[one.states * one.states];
    double[] times = new double[slopes.length];
    for (int k = 0; k < all.size(); k++) {
      int cell = copies.move(all.from[k], all.to[k]);
      slopes[cell] += totals.slope[at + k];
      times[cell] += copies.count(all.from[k], cell / one.states) * totals.weight[at + k];
    }
    add(layout, factor, slopes, totals.slope);
    add(layout, factor, times, totals.weight);
  }

  private static void addSteps(Layout layout, int factor, Copies copies, Totals totals) {
    Sparsity all = layout.joint().sparsities.get(factor);
    int at = layout.joint().matrix(factor).offset();
    double[] steps = new double[all.states * all.states];
    for (int k = 0; k < all.size(); k++) {
      steps[all.from[k] * all.states + all.to[k]] = totals.slope[at + k];
    }
    double[] each = layout.target(layout.matrix(factor)).numbers();
    add(layout, factor, copies.steps(each).shareOut(steps), totals.slope);
  }

  private static void add(Layout layout, int factor, double[] table, double[] sums) {
    Section section = layout.matrix(factor);
    for (int k = 0; k < section.length(); k++) {
      sums[section.offset() + k] += table[layout.cell(section, k)];
    }
  }
}
