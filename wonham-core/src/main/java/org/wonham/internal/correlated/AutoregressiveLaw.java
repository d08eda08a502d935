package org.wonham.internal.correlated;

import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.wonham.InvalidModelException;
import org.wonham.chain.Chain;
import org.wonham.chain.Matrix;
import org.wonham.internal.covariate.Design;
import org.wonham.internal.covariate.Predictor;
import org.wonham.internal.covariate.Regression;
import org.wonham.internal.covariate.RegressionSums;
import org.wonham.internal.engine.step.Block;
import org.wonham.internal.kernel.Elementary;
import org.wonham.internal.moves.HistoryDynamics;
import org.wonham.internal.sensor.RowLaw;
import org.wonham.internal.sensor.StateParameters;
import org.wonham.internal.transition.Dynamics;
import org.wonham.sensor.Distribution;

/**
 * Hamilton's model: a reading is its state's mean plus noise e, and e = Σ φ(k) e(k rows back) + sd
 * × a standard normal. The noise of earlier rows depends on their states, so a hidden state is the
 * last p + 1 of those. A reading that lacks any of the p before it is conditioned on.
 */
public final class AutoregressiveLaw extends RowLaw {
  private static final int MOST_HIDDEN = 1 << 20;

  private final int n;
  private final int order;
  private final int histories;
  private final Chain hidden;

  /** The mean and the reading, by the number of rows back. */
  private final Predictor[] means;

  private final Design.Use[] readings;
  private final Predictor sd;
  private final Predictor coefficients;

  public AutoregressiveLaw(StateParameters parameters) {
    super(parameters);
    n = parameters.chain().states();
    order = parameters.dimension();
    if (Math.pow(n, order + 1) > MOST_HIDDEN) {
      throw new InvalidModelException(
          "sensor.autoregression: "
              + n
              + " states and "
              + order
              + " lags make more than "
              + MOST_HIDDEN
              + " histories; use fewer, or effects of lag(y) on sensor.mean");
    }
    histories = (int) Math.round(Math.pow(n, order));
    predictors.bindMoves();
    Predictor mean = predictors.ofSensor("mean");
    means =
        IntStream.rangeClosed(0, order)
            .mapToObj(back -> mean.earlier(back, predictors.design))
            .toArray(Predictor[]::new);
    readings =
        IntStream.rangeClosed(0, order)
            .mapToObj(predictors.design::reading)
            .toArray(Design.Use[]::new);
    sd = predictors.ofSensor("sd");
    coefficients = predictors.ofSensor("autoregression");
    hidden = standIn(n * histories, parameters.chain().isContinuous());
  }

  /**
   * The algorithms take only its size and its start. The move into the first row sets the state.
   */
  private static Chain standIn(int states, boolean continuous) {
    int[] all = IntStream.range(0, states).toArray();
    double[] diagonal = new double[states];
    Arrays.fill(diagonal, continuous ? 0 : 1);
    Matrix still = Matrix.sparse(states, all, all, diagonal);
    double[] start = new double[states];
    start[0] = 1;
    return (continuous ? Chain.withRates(still) : Chain.withTransitions(still)).withInitial(start);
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
  public Dynamics newDynamics() {
    return new HistoryDynamics(newMoves(), n, n * histories);
  }

  /** One row's numbers, by state. One thread's workspace. */
  private final class Row {
    final double[][] terms = new double[order + 3][];

    /** The means by the number of rows back, then the deviations, and then the coefficients. */
    final double[][] tables = new double[order + 3][];

    final double[][] noise = new double[order + 1][n];
    final double[] innovations = new double[n * histories];

    Row() {
      for (int k = 0; k < tables.length; k++) {
        tables[k] = predictor(k).regression().base.clone();
        terms[k] = new double[predictor(k).uses().length];
      }
    }

    /** Returns whether the reading and all that its law needs are there. Unknown noise is 0. */
    boolean read(Block block, int row) {
      boolean known = true;
      for (int k = 0; k < tables.length; k++) {
        if (terms[k].length > 0) {
          known &= predictor(k).terms(block.terms, row, terms[k], 0);
          predictor(k).regression().at(terms[k], tables[k]);
        }
      }
      for (int back = 0; back <= order; back++) {
        double reading = block.terms.get(readings[back], row);
        known &= !Double.isNaN(reading) || (back == 0 && block.ahead);
        for (int state = 0; state < n; state++) {
          noise[back][state] = Double.isNaN(reading) ? 0 : reading - tables[back][state];
        }
      }
      return known;
    }

    /** Writes each hidden state's innovation, a digit at a time. */
    void innovate() {
      System.arraycopy(noise[0], 0, innovations, 0, n);
      for (int back = 1, size = n; back <= order; back++, size *= n) {
        for (int k = size - 1; k >= 0; k--) {
          double later = innovations[k];
          double coefficient = tables[order + 2][k / (size / n) * order + back - 1];
          for (int state = 0; state < n; state++) {
            innovations[k * n + state] = later - coefficient * noise[back][state];
          }
        }
      }
    }
  }

  private Predictor predictor(int table) {
    return table <= order ? means[table] : table == order + 1 ? sd : coefficients;
  }

  @Override
  public void logDensities(Block block, double[] out) {
    Row one = new Row();
    Arrays.fill(out, 0, block.count * n * histories, 0);
    for (int row = 0; row < block.count; row++) {
      if (!one.read(block, row)) {
        continue;
      }
      one.innovate();
      for (int state = 0; state < n; state++) {
        double inverse = 1 / one.tables[order + 1][state];
        double peak = Math.log(inverse) - Elementary.LOG_ROOT_TWO_PI;
        for (int k = state * histories; k < (state + 1) * histories; k++) {
          double z = one.innovations[k] * inverse;
          // The comparison also catches the NaN of numbers that overflow.
          out[row * n * histories + k] =
              peak - z * z / 2 < Double.POSITIVE_INFINITY
                  ? peak - z * z / 2
                  : Double.NEGATIVE_INFINITY;
        }
      }
    }
  }

  @Override
  public boolean counts(Block block, int row, int column) {
    return new Row().read(block, row);
  }

  @Override
  public Distribution at(Block block, int row, int history) {
    int state = history / histories;
    double[] numbers = parameters.of(state);
    double[] phi = table(coefficients, block, row);
    numbers[0] = table(means[0], block, row)[state];
    numbers[1] = table(sd, block, row)[state];
    for (int back = order, rest = history; back > 0; back--, rest /= n) {
      double noise =
          block.terms.get(readings[back], row) - table(means[back], block, row)[rest % n];
      numbers[0] += Double.isNaN(noise) ? 0 : phi[state * order + back - 1] * noise;
    }
    return parameters.sensor().distribution(numbers, shownChain(), state);
  }

  private static double[] table(Predictor predictor, Block block, int row) {
    Regression regression = predictor.regression();
    return regression.effects.isEmpty()
        ? regression.base
        : regression.at(predictor.terms(block.terms, row), new double[regression.base.length]);
  }

  @Override
  public Sums newSums() {
    return new NoiseSums();
  }

  private final class NoiseSums implements Sums {
    private final Row one = new Row();
    private final RegressionSums[] sums =
        Stream.of(means[0], sd, coefficients)
            .map(each -> new RegressionSums(each.regression()))
            .toArray(RegressionSums[]::new);
    private final double[] rows = new double[n];
    private final double[][] slopes =
        Arrays.stream(one.tables).map(double[]::clone).toArray(double[][]::new);
    private final double[][] weights =
        Arrays.stream(one.tables).map(double[]::clone).toArray(double[][]::new);

    @Override
    public void add(Block block, double[] smoothed) {
      for (int row = 0; row < block.count; row++) {
        if (one.read(block, row)) {
          one.innovate();
          for (int k = 0; k < slopes.length; k++) {
            Arrays.fill(slopes[k], 0);
            Arrays.fill(weights[k], 0);
          }
          for (int history = 0; history < n * histories; history++) {
            add(history, smoothed[(row + 1) * n * histories + history]);
          }
          for (int k = 0; k < slopes.length; k++) {
            sums[Math.max(0, k - order)].add(one.terms[k], slopes[k], weights[k]);
          }
        }
      }
    }

    private void add(int history, double probability) {
      if (probability <= 0) {
        return;
      }
      int state = history / histories;
      double precision =
          probability / (one.tables[order + 1][state] * one.tables[order + 1][state]);
      double pull = precision * one.innovations[history];
      double level = 1;
      for (int back = order, rest = history; back > 0; back--, rest /= n) {
        int place = state * order + back - 1;
        double noise = one.noise[back][rest % n];
        slopes[back][rest % n] -= pull * one.tables[order + 2][place];
        slopes[order + 2][place] += pull * noise;
        weights[order + 2][place] += precision * noise * noise * order;
        level -= rest % n == state ? one.tables[order + 2][place] : 0;
      }
      rows[state] += probability;
      slopes[0][state] += pull;
      // A jump between levels tells of them however slow the noise is.
      weights[0][state] += precision * (level * level + 0.1);
      slopes[order + 1][state] += pull * one.innovations[history] - probability;
      weights[order + 1][state] += 2 * probability;
    }

    @Override
    public void finish(Receiver receiver) {
      for (int state = 0; state < n; state++) {
        receiver.addState(
            state, rows[state], new double[parameters.size()], new double[parameters.size()]);
      }
      Arrays.stream(sums).forEach(receiver::addRegression);
    }
  }
}
