package org.wonham.internal.response;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.wonham.InvalidModelException;
import org.wonham.InvalidReadingException;
import org.wonham.Recording;
import org.wonham.chain.Chain;
import org.wonham.chain.Matrix;
import org.wonham.internal.covariate.Design;
import org.wonham.internal.covariate.Predictor;
import org.wonham.internal.covariate.Target;
import org.wonham.internal.engine.step.Block;
import org.wonham.internal.engine.step.Cursor;
import org.wonham.internal.engine.step.LatticeStep;
import org.wonham.internal.engine.step.Step;
import org.wonham.internal.engine.step.Tracker;
import org.wonham.internal.kernel.Vectors;
import org.wonham.internal.sensor.FamilySensor;
import org.wonham.internal.sensor.Forecaster;
import org.wonham.internal.sensor.Responsive;
import org.wonham.internal.sensor.RowLaw;
import org.wonham.internal.sensor.StateParameters;
import org.wonham.sensor.Distribution;
import org.wonham.sensor.Lowpass;

/**
 * A reading is Σ response(j) mean(state j rows back) plus noise e, where e = Σ φ(k) e(k rows back)
 * + sd × a standard normal. With one tap this is Hamilton's model. A reading that lacks any of the
 * p before it is conditioned on.
 *
 * <p>A reading's law then depends on the last few levels (Venkataramanan and Sigworth 2002; Qin,
 * Auerbach and Sachs 2000). Nearly all such histories are out of the question at any one row, so
 * only a {@link Beam} of them is followed.
 */
public final class ResponseLaw extends RowLaw {
  private static final int MOST_STATES = 512;
  private static final int MOST_SLOTS = 64;
  private static final int LONGEST_MEMORY = 2000;
  private static final int HISTORY_BITS = 62;

  /** Of 16 histories or fewer, none is dropped. */
  private static final int FEW_BITS = 4;

  /** Odds of 4e-18, which serve where there is no response, and in a sequence's first rows. */
  private static final double BELOW_ROUNDING = 40;

  private static final int CLOSE_ROWS = 100;

  /** Odds of 2e-9. */
  private static final double WIDTH = 20;

  final int states;
  final int order;

  /** The hidden states that each of the chain's has, and the bits in a history's digit. */
  final int slots;

  final int bits;

  /** Each state's digit, and the states of each digit in turn. */
  final int[] digits;

  final int[][] levels;

  /** The taps, unless they follow from a filter. */
  final double[] taps;

  final @Nullable Lowpass lowpass;

  /** The mean from 0 rows back, and the reading from 1. */
  final Predictor[] means;

  final Design.Use[] readings;
  final Predictor sd;

  /** With no autoregression, this is the sd again. */
  final Predictor coefficients;

  final boolean hasEffects;
  final boolean sharesCoefficients;
  private final Chain hidden;

  public ResponseLaw(StateParameters parameters) {
    super(parameters);
    FamilySensor sensor = parameters.sensor();
    states = parameters.chain().states();
    order = sensor.values().containsKey("autoregression") ? parameters.dimension() : 0;
    lowpass = sensor.lowpass().orElse(null);
    taps = sensor.values().getOrDefault(Responsive.RESPONSE, new double[] {1});
    bits = Math.max(1, Integer.SIZE - Integer.numberOfLeadingZeros(states - 1));
    int depth = lowpass == null ? Math.max(1, taps.length - 1 + order) : HISTORY_BITS / bits;
    check(depth);
    slots = (int) Math.min(MOST_SLOTS, Math.round(Math.min(1e9, Math.pow(states, depth - 1))));
    Predictor mean = predictors.ofSensor("mean");
    means = new Predictor[depth + 1];
    Arrays.setAll(means, back -> mean.earlier(back, predictors.design));
    readings = new Design.Use[order];
    Arrays.setAll(readings, k -> predictors.design.reading(k + 1));
    sd = predictors.ofSensor("sd");
    coefficients = order == 0 ? sd : predictors.ofSensor("autoregression");
    hasEffects = !predictors.sensor.isEmpty();
    sharesCoefficients =
        order == 0
            || (coefficients.regression().target.isShared() && coefficients.uses().length == 0);
    Map<Double, Integer> firsts = new HashMap<>();
    double[] base = mean.regression().base;
    digits = new int[states];
    Arrays.setAll(
        digits, i -> mean.uses().length > 0 ? i : firsts.computeIfAbsent(base[i], unseen -> i));
    levels =
        Arrays.stream(digits)
            .distinct()
            .mapToObj(digit -> IntStream.range(0, states).filter(i -> digits[i] == digit).toArray())
            .toArray(int[][]::new);
    hidden = standIn(states * slots, parameters.chain().isContinuous());
  }

  private void check(int depth) {
    String key = parameters.sensor().memory();
    if (states > MOST_STATES) {
      throw new InvalidModelException(
          key + " takes at most " + MOST_STATES + " states, and the chain has " + states);
    }
    if (depth * bits > HISTORY_BITS || order > depth) {
      throw new InvalidModelException(
          ("sensor: with " + states + " states, the response and the autoregression together may")
              + (" reach " + HISTORY_BITS / bits + " rows back; use fewer taps or lags"));
    }
    for (Target target : Target.all(shownChain(), parameters.sensor())) {
      if (target.key().equals("sensor." + Responsive.RESPONSE) && !target.isShared()) {
        throw new InvalidModelException("sensor.response: all states share it; give one list");
      }
    }
    if (Math.abs(Vectors.sum(taps) - 1) > 1e-9) {
      throw new InvalidModelException(
          "sensor.response sums to " + Vectors.sum(taps) + "; scale the taps to sum to 1");
    }
    if ((lowpass != null || taps.length > 1) && predictors.hasExactTimes()) {
      throw new InvalidModelException(
          "exact_times cannot go with sensor.response, which blurs the time of every move");
    }
  }

  /** The algorithms take only its size and its start. The lattice's first row sets the state. */
  private static Chain standIn(int states, boolean continuous) {
    int[] all = IntStream.range(0, states).toArray();
    double[] diagonal = new double[states];
    Arrays.fill(diagonal, continuous ? 0 : 1);
    Matrix still = Matrix.sparse(states, all, all, diagonal);
    double[] start = new double[states];
    start[0] = 1;
    return (continuous ? Chain.withRates(still) : Chain.withTransitions(still)).withInitial(start);
  }

  /** Returns the logarithm of the odds against an edge into a row at which it is dropped. */
  double width(Whitener rows, long row) {
    return rows.depth * bits <= FEW_BITS
        ? Double.POSITIVE_INFINITY
        : row < CLOSE_ROWS || rows.response.length == 1 ? BELOW_ROUNDING : WIDTH;
  }

  /** Returns the time between the first two rows of a block's sequence. */
  static double interval(Block block) {
    if (!(block.firstInterval > 0)) {
      throw new InvalidReadingException(
          0,
          "the response reaches back before the first row, by intervals as long as the second"
              + " row's; give two rows at different times, or the interval (--dt, or"
              + " setFirstInterval in Java)");
    }
    return block.firstInterval;
  }

  /** Returns the taps for a block's sequence. */
  double[] response(Block block) {
    return response(lowpass == null ? 1 : interval(block));
  }

  /** Returns the taps for rows some time apart. */
  public double[] response(double interval) {
    double[] found = lowpass == null ? taps : Taps.of(lowpass, interval, means.length - order);
    if (found.length == 0) {
      throw new InvalidModelException(
          ("sensor.response: at rows " + (float) interval + " apart, the filter needs more than ")
              + (means.length - order + " taps; check that the cutoff is in cycles a unit of the")
              + " recording's time, or keep only every few rows");
    }
    double sum = Vectors.sum(found);
    return Arrays.stream(found).map(tap -> tap / sum).toArray();
  }

  /** Returns the deviation of a state's noise over that of its innovations. */
  public double noiseGain(int state) {
    double[] phi = coefficients.regression().base;
    double[] impulse = new double[order == 0 ? 1 : LONGEST_MEMORY];
    impulse[0] = 1;
    for (int t = 1; t < impulse.length; t++) {
      for (int k = 1; k <= Math.min(t, order); k++) {
        impulse[t] += phi[state * order + k - 1] * impulse[t - k];
      }
    }
    double gain = Math.sqrt(Vectors.dot(impulse, 0, impulse, 0, impulse.length));
    return Double.isNaN(gain) ? Double.POSITIVE_INFINITY : gain;
  }

  int parameterCount() {
    return parameters.size();
  }

  /** Returns whether a term acts on the chain or on the reading's mean. */
  boolean actsOnExpectation(Design.Use use) {
    return design().movesChain(use)
        || Stream.of(means[0], order == 0 ? means[0] : coefficients)
            .anyMatch(one -> Arrays.asList(one.uses()).contains(use));
  }

  @Override
  public Chain chain() {
    return hidden;
  }

  @Override
  public RowLaw workspace() {
    return this;
  }

  @Override
  public boolean varies() {
    return true;
  }

  @Override
  public List<String> extras() {
    return Stream.concat(
            super.extras().stream(),
            Stream.ofNullable(lowpass)
                .map(f -> f.poles() + " poles at " + Double.toHexString(f.cutoff())))
        .toList();
  }

  @Override
  public List<Tracker> trackers() {
    return List.of(new BeamTracker(this));
  }

  @Override
  public Step newStep(int capacity) {
    return new LatticeStep(states * slots);
  }

  /** A reading rules out none of the chain's states. */
  @Override
  public void logDensities(Block block, double[] out) {
    Arrays.fill(out, 0, block.count * states, 0);
  }

  @Override
  public Distribution at(Block block, int row, int state) {
    return parameters.distribution(state);
  }

  @Override
  public History newHistory() {
    return new History() {
      private final LayerFeed feed = new LayerFeed(ResponseLaw.this);
      private final double[] recent = new double[means.length];
      private long history;

      @Override
      public int earlierMoves(Block block) {
        return feed.whitener(block).response.length - 1;
      }

      @Override
      public Block earlierRow(Block block) {
        return feed.moves.before(block);
      }

      @Override
      public void add(Block block, int state) {
        int depth = feed.whitener(block).depth;
        history = (long) digits[state] << ((depth - 1) * bits) | history >>> bits;
      }

      @Override
      public Distribution law(Block block, int state) {
        Whitener rows = feed.whitener(block);
        var unused = rows.read(block, 0);
        rows.levels(state, history, recent);
        double[] numbers = parameters.of(state);
        numbers[0] = rows.origin + rows.filtered(recent, 0);
        numbers[1] = rows.sd[state];
        for (int k = 0; k < order; k++) {
          numbers[0] += rows.coefficients[state * order + k] * rows.noise(recent, k + 1);
        }
        return parameters.sensor().distribution(numbers, shownChain(), state);
      }
    };
  }

  @Override
  public double smoothQuickly(Recording recording, double[] table) {
    HistorySmoother.MoveCounts beliefs =
        new HistorySmoother.MoveCounts() {
          @Override
          public void addBelief(long row, double[] pairs) {
            double total = Vectors.sum(pairs);
            Arrays.fill(table, (int) row * states, ((int) row + 1) * states, 0);
            for (int k = 0; k < pairs.length; k++) {
              table[(int) row * states + k % states] += pairs[k] / total;
            }
          }
        };
    double inRuns = HistoryRuns.add(this, recording, () -> new HistorySmoother(this, beliefs));
    return Double.isNaN(inRuns) ? new HistorySmoother(this, beliefs).add(recording) : inRuns;
  }

  @Override
  public Forecaster newForecaster() {
    return new ResponseForecaster(this);
  }

  @Override
  public void forecast(
      Cursor cursor, double[] belief, Recording future, BiConsumer<double[], double[]> results) {
    new ResponseOutlook(this, cursor).run(future, results);
  }
}
