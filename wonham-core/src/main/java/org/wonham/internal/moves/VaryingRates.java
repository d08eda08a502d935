package org.wonham.internal.moves;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.wonham.InvalidReadingException;
import org.wonham.internal.chain.exponential.FreshExponential;
import org.wonham.internal.chain.exponential.Generator;
import org.wonham.internal.chain.exponential.LogExponential;
import org.wonham.internal.covariate.Predictor;
import org.wonham.internal.covariate.RecentKeys;
import org.wonham.internal.engine.step.Block;
import org.wonham.internal.kernel.Kernels;
import org.wonham.internal.kernel.Vectors;

/**
 * Rates whose logarithms are linear in some terms, and exact times. Rows with the same terms and
 * interval share one exponential, and one way back through it.
 */
final class VaryingRates extends OwnMoves {
  /** Below this, a probability has lost digits to underflow. */
  private static final double SLIGHT = 1e-290;

  private final boolean allExact;

  /** Gives the state that a row of the open block is the instant of entry to, or −1. */
  private final IntUnaryOperator entered;

  private final FreshExponential exponential;
  private final RecentKeys recent;
  private final @Nullable Span[] spans;

  /** The terms, and then the interval. */
  private final double[] key;

  private final double[] slope;
  private final double[] weight;

  /**
   * An interval at some rates, and the derivatives by its transition and by the logarithms of the
   * rates.
   */
  private final class Span {
    final double[] rates = new double[n * n];
    final double[] transition = new double[n * n];
    final double[] byTransition = new double[n * n];
    final double[] byRate = new double[n * n];
    final double[] jumps = new double[n * n];
    boolean isUsed;
  }

  VaryingRates(Predictor predictor, boolean allExact, IntUnaryOperator entered) {
    super(predictor);
    this.allExact = allExact;
    this.entered = entered;
    exponential = new FreshExponential(n, cells);
    recent = new RecentKeys(5L * n * n);
    spans = new Span[recent.places()];
    key = new double[predictor.uses().length + 1];
    slope = new double[n * n];
    weight = new double[n * n];
  }

  @Override
  double[] rates(Block block, int row) {
    return span(block, row).rates;
  }

  private Span span(Block block, int row) {
    predictor.terms(block.terms, row, key, 0);
    key[key.length - 1] = block.intervals[row];
    int place = recent.place(key);
    Span span = spans[place];
    if (span != null && recent.holds(place, key)) {
      return span;
    }
    span = span == null ? new Span() : span;
    spans[place] = span;
    flush(span, recent.key(place));
    if (!(Vectors.sum(regression.at(key, span.rates)) < 1e300)) {
      recent.clear(place);
      throw new InvalidReadingException(
          block.firstRow + row,
          "the effects of the row before make a rate too large for a number; check its covariates");
    }
    System.arraycopy(
        exponential.of(span.rates, block.intervals[row]), 0, span.transition, 0, n * n);
    recent.put(place, key);
    return span;
  }

  private double leaving(Span span, int state) {
    return Kernels.scalar().sum(span.rates, state * n, n);
  }

  /** The density of entering a state at the end of a span, from any other. */
  private double entry(Span span, int from, int state) {
    double density = 0;
    for (int k = 0; k < n; k++) {
      density += span.transition[from * n + k] * span.rates[k * n + state];
    }
    return density;
  }

  @Override
  void write(Block block, int row, double[] out) {
    Span span = span(block, row);
    if (allExact && !block.ahead) {
      mend(block, row, out);
      Arrays.setAll(out, k -> Math.exp(out[k]));
      return;
    }
    System.arraycopy(span.transition, 0, out, 0, n * n);
    int state = entered.applyAsInt(row);
    for (int i = 0; i < n && state >= 0; i++) {
      out[i * n + state] = entry(span, i, state);
    }
  }

  @Override
  void mend(Block block, int row, double[] logs) {
    Span span = span(block, row);
    double interval = block.intervals[row];
    if (allExact && !block.ahead) {
      for (int k = 0; k < n * n; k++) {
        // A state that is never left ends its sequence.
        double leaving = leaving(span, k / n);
        logs[k] =
            leaving == 0
                ? Double.NEGATIVE_INFINITY
                : -leaving * interval + (k % (n + 1) == 0 ? 0 : Math.log(span.rates[k]));
      }
    } else if (n <= LogExponential.MOST_STATES && interval > 0 && mayUnderflow(span, interval)) {
      double[] exact = Arrays.stream(span.transition).map(Math::log).toArray();
      new LogExponential(Generator.of(regression.target.matrix(span.rates))).mend(interval, exact);
      int state = entered.applyAsInt(row);
      for (int k = 0; k < n * n; k++) {
        logs[k] = k % n == state ? logEntry(span, exact, k / n, state) : exact[k];
      }
    }
  }

  /** Only a long stay, or a chain of rare jumps, can be that unlikely. */
  private boolean mayUnderflow(Span span, double interval) {
    double least = 1;
    for (int cell : cells) {
      least = Math.min(least, span.rates[cell] * interval / n);
    }
    return Math.pow(least, n - 1) * Math.exp(-Vectors.sum(span.rates) * interval) < SLIGHT
        && Kernels.scalar().min(span.transition, 0, n * n) < SLIGHT;
  }

  private double logEntry(Span span, double[] logs, int from, int state) {
    double[] ways =
        IntStream.range(0, n)
            .mapToDouble(k -> logs[from * n + k] + Math.log(span.rates[k * n + state]))
            .toArray();
    double top = Math.max(-Double.MAX_VALUE, Kernels.scalar().max(ways, 0, n));
    return top + Math.log(Arrays.stream(ways).map(way -> Math.exp(way - top)).sum());
  }

  @Override
  void add(Block block, int row, double[] pairs) {
    Span span = span(block, row);
    int state = entered.applyAsInt(row);
    span.isUsed = true;
    for (int k = 0; k < n * n; k++) {
      if (pairs[k] <= 0) {
        continue;
      }
      int from = k / n;
      if (allExact) {
        span.jumps[k] += pairs[k];
        span.byRate[from * n + from] += pairs[k] * block.intervals[row];
      } else if (k % n == state) {
        double ratio = quotient(pairs[k], entry(span, from, state));
        for (int last = 0; last < n; last++) {
          double byTransition = ratio * span.rates[last * n + state];
          span.byTransition[from * n + last] += byTransition;
          span.jumps[last * n + state] += byTransition * span.transition[from * n + last];
        }
      } else {
        span.byTransition[k] += quotient(pairs[k], span.transition[k]);
      }
    }
  }

  /**
   * A fit refuses a point whose gradient is NaN, as it is if the data need a move that underflows.
   */
  private static double quotient(double expected, double probability) {
    return probability > SLIGHT ? expected / probability : expected > 1e-9 ? Double.NaN : 0;
  }

  private void flush(Span span, double[] terms) {
    if (!span.isUsed) {
      return;
    }
    if (!allExact) {
      exponential.of(span.rates, terms[terms.length - 1]);
      exponential.pullBack(span.byTransition, span.byRate);
    }
    for (int cell : cells) {
      weight[cell] = span.rates[cell] * span.byRate[cell / n * (n + 1)];
      slope[cell] = span.jumps[cell] + span.rates[cell] * span.byRate[cell] - weight[cell];
    }
    sums.add(terms, slope, weight);
    Arrays.fill(span.byTransition, 0);
    Arrays.fill(span.byRate, 0);
    Arrays.fill(span.jumps, 0);
    span.isUsed = false;
  }

  @Override
  void finish() {
    for (int place = 0; place < spans.length; place++) {
      Span span = spans[place];
      if (span != null) {
        flush(span, recent.key(place));
      }
    }
  }
}
