package org.wonham.internal.integrating;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.wonham.InvalidReadingException;
import org.wonham.internal.engine.step.Block;
import org.wonham.internal.engine.step.Step;
import org.wonham.internal.engine.step.Trellis;
import org.wonham.internal.kernel.Elementary;
import org.wonham.internal.transition.Transition;

/**
 * The Wonham equation by Euler–Maruyama: Δp = pQλ + p ∘ (h − ĥ)(ΔZ − ĥλ) / σ², where ĥ = p · h.
 *
 * <p>This is not linear in the belief, so it has no matrix and can only filter. Nor does it yield a
 * likelihood; the one reported is of the reading if the state before the step had held still.
 */
final class EulerMaruyamaStep implements Step {
  private final ApproximateLaw law;
  private final int n;
  private final Spans spans;
  private final StillEmission emission;
  private final double[] logs;
  private final double[] sorted;
  private Block block = new Block(0, 0);
  private double longestStep;
  private long steps;
  private long projections;

  EulerMaruyamaStep(ApproximateLaw law, int capacity) {
    this.law = law;
    n = law.states;
    spans = new Spans(law, capacity, true);
    emission = new StillEmission(law);
    logs = new double[capacity * n];
    sorted = new double[n];
  }

  @Override
  public void load(Block next) {
    block = next;
  }

  @Override
  public int forward(int from, Trellis trellis) {
    spans.layOut(block);
    Block rows = spans.rows;
    emission.logDensities(rows, logs);
    double[] p = trellis.beliefs;
    for (int r = from; r < rows.count; r++) {
      int at = r * n;
      weigh(r, trellis);
      if (advance(rows, r, p, at) < 0) {
        project(p, at + n);
        projections++;
      }
      double total = 0;
      for (int i = at + n; i < at + 2 * n; i++) {
        total += p[i];
      }
      if (!Double.isFinite(total + trellis.logScales[r])) {
        throw new InvalidReadingException(
            rows.firstRow + r, "the reading overflows the Wonham equation; check it and sigma");
      }
      for (int i = at; i < at + n; i++) {
        p[i + n] /= total;
        trellis.predictions[i] = p[i + n];
      }
      if (rows.intervals[r] > 0) {
        longestStep = Math.max(longestStep, rows.intervals[r]);
        steps++;
      }
    }
    return rows.count;
  }

  private void weigh(int row, Trellis trellis) {
    double top = Double.NEGATIVE_INFINITY;
    for (int i = row * n; i < (row + 1) * n; i++) {
      top = trellis.beliefs[i] > Trellis.LEAST_PREDICTION ? Math.max(top, logs[i]) : top;
    }
    double evidence = 0;
    for (int i = row * n; i < (row + 1) * n; i++) {
      evidence += trellis.beliefs[i] * Elementary.exp(Math.min(0, logs[i] - top));
    }
    trellis.evidence[row] = evidence;
    trellis.logScales[row] = top;
  }

  /** Writes the next belief after the one at {@code at}, and returns its least entry. */
  private double advance(Block rows, int row, double[] p, int at) {
    double step = rows.intervals[row];
    double estimate = 0;
    for (int i = 0; i < n; i++) {
      estimate += p[at + i] * law.mean[i];
    }
    double gain = 0;
    if (!Double.isNaN(rows.readings[row])) {
      double increment = rows.readings[row] * (spans.ofIncrements ? 1 : step);
      double sigma = rows.hasNoise() ? rows.noise(row) : law.sigma[0];
      gain = (increment - estimate * step) / sigma / sigma;
    }
    double least = 0;
    for (int j = 0; j < n; j++) {
      double flow = 0;
      for (int i = 0; i < n; i++) {
        flow += p[at + i] * law.generator[i][j];
      }
      p[at + n + j] = p[at + j] + flow * step + p[at + j] * (law.mean[j] - estimate) * gain;
      least = Math.min(least, p[at + n + j]);
    }
    return least;
  }

  /**
   * Moves a vector to the nearest point of the simplex: all entries fall alike, but not below 0.
   */
  private void project(double[] p, int at) {
    System.arraycopy(p, at, sorted, 0, n);
    Arrays.sort(sorted);
    // Measured from the largest entry, so that a huge one cannot round the unit mass away.
    double top = sorted[n - 1];
    double sum = 0;
    double level = -1;
    for (int kept = 2; kept <= n && sorted[n - kept] - top > level; kept++) {
      sum += sorted[n - kept] - top;
      level = (sum - 1) / kept;
    }
    for (int i = at; i < at + n; i++) {
      p[i] = Math.max(0, p[i] - top - level);
    }
  }

  @Override
  public Transition matrix(int row) {
    throw new IllegalArgumentException(
        "euler-maruyama only filters; to smooth, decode or sample, use the exact or a proximal"
            + " method");
  }

  @Override
  public void logLikelihoods(int row, double[] out) {
    Arrays.fill(out, 0, n, 0);
  }

  @Override
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>(law.warningsFor(longestStep));
    if (projections > 0) {
      warnings.add(
          "euler-maruyama left the simplex in "
              + projections
              + " of "
              + steps
              + " steps and was projected back; the exact and proximal methods cannot leave it");
    }
    return List.copyOf(warnings);
  }
}
