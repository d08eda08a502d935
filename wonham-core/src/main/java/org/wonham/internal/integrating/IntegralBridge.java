package org.wonham.internal.integrating;

import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;
import org.wonham.InvalidReadingException;
import org.wonham.Recording;
import org.wonham.internal.integrating.density.AccuracyException;
import org.wonham.internal.integrating.density.UnitInterval;
import org.wonham.internal.integrating.table.ExactKernel;
import org.wonham.internal.integrating.table.KernelReader;
import org.wonham.internal.matrixstep.Bridge;
import org.wonham.internal.matrixstep.ChainBridge;
import org.wonham.internal.matrixstep.SpanMatrices;

/**
 * The states at missing cumulative readings. The increment over the gap says where the chain spent
 * its time, so the missing value of Z is integrated out: the chance of passing through k is in
 * proportion to ∫ G(i, k; z) G(k, j; increment − z) dz. The integrand is a mixture of Gaussians, so
 * the trapezoid rule is exact to rounding, and a z drawn from its nodes serves as a drawn z would.
 */
final class IntegralBridge implements Bridge {
  private static final double STEP_IN_DEVIATIONS = 0.8;
  private static final double MOST_NUMBERS = 1 << 22;

  /** A pair of end states with less posterior probability than this is left out. */
  private static final double NEGLIGIBLE = 1e-20;

  private final ExactLaw law;
  private final int n;

  IntegralBridge(ExactLaw law) {
    this.law = law;
    n = law.states;
  }

  @Override
  public double[] middle(Recording recording, int from, int row, int to, double[] pairs) {
    Split split =
        new Split(recording, from, row, to, recording.reading(to) - recording.reading(from));
    double[] law = new double[n];
    for (int e = 0; e < n * n; e++) {
      if (pairs[e] > NEGLIGIBLE) {
        double[] through = split.byState(split.weights(e / n, e % n));
        for (int k = 0; k < n; k++) {
          law[k] += pairs[e] * through[k];
        }
      }
    }
    return law;
  }

  @Override
  public void fill(
      Recording recording, int from, int to, int[] states, @Nullable UniformRandomProvider random) {
    double left = recording.reading(to) - recording.reading(from);
    for (int row = from + 1; row < to; row++) {
      Split split = new Split(recording, row - 1, row, to, left);
      double[] weights = split.weights(states[row - 1], states[to]);
      int state = ChainBridge.choose(split.byState(weights), random);
      int nodes = split.increments.length;
      double[] byNode = Arrays.copyOfRange(weights, state * nodes, (state + 1) * nodes);
      left -= split.increments[ChainBridge.choose(byNode, random)];
      states[row] = state;
    }
  }

  /** The kernels on the two sides of a row, for each way to share an increment between them. */
  private final class Split {
    /** The first side's share at each node. */
    final double[] increments;

    private final Side first;
    private final Side second;

    Split(Recording recording, int from, int row, int to, double increment) {
      if (n > ExactLaw.MOST_INVERTED) {
        throw new InvalidReadingException(
            row,
            "the state at a missing cumulative reading can be placed only in a chain of at most "
                + ExactLaw.MOST_INVERTED
                + " states; remove its row, which changes no other");
      }
      first = new Side(recording, from, row);
      second = new Side(recording, row, to);
      try {
        increments =
            first.span == 0 || second.span == 0
                ? new double[] {first.span == 0 ? 0 : increment}
                : nodes(increment);
        first.evaluate(increments);
        second.evaluate(Arrays.stream(increments).map(z -> increment - z).toArray());
      } catch (AccuracyException refusal) {
        throw refusal.at(row);
      }
    }

    /**
     * Given a path, the first share is normal about its own drift plus its part, by variance, of
     * what the two drifts leave unexplained. The nodes cover that for every path.
     */
    private double[] nodes(double increment) {
      double low = Double.POSITIVE_INFINITY;
      double high = Double.NEGATIVE_INFINITY;
      double[] levels = {UnitInterval.min(law.mean), UnitInterval.max(law.mean)};
      double[] parts = {
        first.least / (first.least + second.most), first.most / (first.most + second.least)
      };
      for (int corner = 0; corner < 8; corner++) {
        double drift = levels[corner & 1] * first.span;
        double unexplained = increment - drift - levels[corner >> 1 & 1] * second.span;
        low = Math.min(low, drift + parts[corner >> 2] * unexplained);
        high = Math.max(high, drift + parts[corner >> 2] * unexplained);
      }
      double margin = 8 / Math.sqrt(1 / first.most + 1 / second.most);
      double step = STEP_IN_DEVIATIONS / Math.sqrt(1 / first.least + 1 / second.least);
      double start = low - margin;
      double count = (high + margin - start) / step + 2;
      if (!(count * n * n <= MOST_NUMBERS)) {
        throw new AccuracyException(
            "the missing reading could lie in too wide a range for the noise; remove its row");
      }
      double[] nodes = new double[(int) count];
      Arrays.setAll(nodes, node -> start + node * step);
      return nodes;
    }

    /** Returns the weights, by state at the row and then by node, given the states at the ends. */
    double[] weights(int i, int j) {
      int nodes = increments.length;
      double[] logs = new double[n * nodes];
      Arrays.setAll(
          logs, at -> first.log(at % nodes, i, at / nodes) + second.log(at % nodes, at / nodes, j));
      double top = UnitInterval.max(logs);
      Arrays.setAll(logs, at -> logs[at] > top - 700 ? Math.exp(logs[at] - top) : 0);
      return logs;
    }

    double[] byState(double[] weights) {
      int nodes = increments.length;
      double total = Math.max(Double.MIN_NORMAL, Arrays.stream(weights).sum());
      double[] sums = new double[n];
      Arrays.setAll(sums, k -> Arrays.stream(weights, k * nodes, (k + 1) * nodes).sum() / total);
      return sums;
    }
  }

  /** The interval between two rows. */
  private final class Side {
    final double span;

    /** The least and the greatest variance that the noise can have over it. */
    final double least;

    final double most;

    private final ExactKernel kernel;
    private final double noise;
    private final boolean own;
    private double[] logs = {};
    private double[] scales = {};

    Side(Recording recording, int from, int to) {
      span = SpanMatrices.span(law.chain(), recording, from, to);
      kernel = law.kernel(recording.hasNoise() || law.curve != null);
      if (recording.hasNoise()) {
        double variance = 0;
        for (int row = from + 1; row <= to; row++) {
          double sigma = recording.noise(row);
          variance += sigma * sigma * SpanMatrices.span(law.chain(), recording, row - 1, row);
        }
        noise = Math.sqrt(variance / span);
      } else if (law.curve != null) {
        noise = law.curve.over(recording.time(from), recording.time(to), to);
      } else {
        noise = kernel.noise;
      }
      own = TableChoice.isEarly(kernel, to, span);
      least = noise * noise * span;
      most = least * UnitInterval.max(kernel.model.variances);
    }

    void evaluate(double[] increments) {
      scales = new double[increments.length];
      if (span == 0) {
        logs = SpanMatrices.of(law.chain()).over(0).logs();
        return;
      }
      logs = new double[increments.length * n * n];
      KernelReader reader = new KernelReader(kernel);
      Arrays.setAll(
          scales,
          node -> reader.logs(span, noise, own, increments[node], true, logs, node * n * n));
    }

    double log(int node, int from, int to) {
      return scales[node] + logs[(node * n + from) * n + to];
    }
  }
}
