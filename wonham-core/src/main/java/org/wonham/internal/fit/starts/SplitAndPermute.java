package org.wonham.internal.fit.starts;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.wonham.Model;
import org.wonham.chain.Chain;
import org.wonham.internal.sensor.StateParameters;
import org.wonham.sensor.Distribution;
import org.wonham.sensor.Family.Timing;
import org.wonham.sensor.ParameterSpec;
import org.wonham.sensor.ParameterSpec.Range;
import org.wonham.sensor.ParameterSpec.Role;
import org.wonham.sensor.ParameterSpec.Shape;
import org.wonham.sensor.ParameterSpec.Unit;
import org.wonham.sensor.Sensor;

/** Models made from another by reordering its states or splitting one in two. */
public final class SplitAndPermute {
  private static final int MOST_SPLIT = 10;

  /** How the two halves of a split state differ. */
  private enum Split {
    LEVEL,
    /** One is left soon and one lasts, as with a channel's short and long closures. */
    DWELL
  }

  private SplitAndPermute() {}

  /** A chain with these chances a row of going from i to j. The diagonal is ignored. */
  static Chain chainOf(double[][] moves, ModelShape shape, double interval) {
    for (int i = 0; i < moves.length; i++) {
      double[] row = moves[i];
      row[i] = 0;
      double leaving = Arrays.stream(row).sum();
      double scale = shape.continuous() ? 1 / interval : Math.min(1, 0.95 / leaving);
      Arrays.setAll(row, j -> row[j] * scale);
      row[i] = (shape.continuous() ? 0 : 1) - leaving * scale;
    }
    Chain chain = shape.continuous() ? Chain.withRates(moves) : Chain.withTransitions(moves);
    double[] even = new double[moves.length];
    Arrays.fill(even, 1.0 / even.length);
    return shape.freeInitial() ? chain.withInitial(even) : chain;
  }

  /** The inverse of {@link #chainOf}, but for the diagonal. */
  static double[][] chances(Model model, double interval) {
    double[][] moves = model.chain().matrix().toArray();
    for (double[] row : moves) {
      Arrays.setAll(row, j -> row[j] * (model.chain().isContinuous() ? interval : 1));
    }
    return moves;
  }

  /** Each state's mean, its first column's mean, or its mean index of a symbol. */
  public static double[] levels(Model model) {
    StateParameters parameters = new StateParameters(model);
    int symbols = model.sensor().readingColumns().get(0).ownSymbols();
    double[] levels = new double[model.states()];
    for (int state = 0; state < levels.length; state++) {
      Distribution law = parameters.distribution(state);
      for (int k = 0; k < Math.max(1, symbols); k++) {
        levels[state] += law.mean(k) * (symbols > 0 ? k : 1);
      }
    }
    return levels;
  }

  /** The states in order of their level. */
  static int[] upward(Model model) {
    double[] levels = levels(model);
    return IntStream.range(0, levels.length)
        .boxed()
        .sorted(Comparator.comparingDouble(state -> levels[state]))
        .mapToInt(Integer::intValue)
        .toArray();
  }

  /**
   * The same model with its states in order of their level; the same object if they already are.
   */
  public static Model ordered(Model model, ModelShape shape) {
    int[] order = upward(model);
    if (IntStream.range(0, order.length).allMatch(state -> order[state] == state)) {
      return model;
    }
    double[][] old = model.chain().matrix().toArray();
    double[][] matrix = new double[order.length][];
    Arrays.setAll(matrix, i -> pick(old[order[i]], order));
    Chain chain = shape.continuous() ? Chain.withRates(matrix) : Chain.withTransitions(matrix);
    if (shape.freeInitial()) {
      chain = chain.withInitial(pick(model.chain().initial(), order));
    }
    return shape.model(
        chain, new StateParameters(model).sensorOf(order, shape::isShared), model, order);
  }

  /**
   * The models of one state more that split a state, each of which is close to the old model. Of
   * many states, only those with the most rows are split.
   */
  public static List<Supplier<Model>> splits(
      Model model, double[] occupancy, ModelShape shape, double interval) {
    List<Supplier<Model>> splits = new ArrayList<>();
    for (int state = 0; state < model.states(); state++) {
      int parent = state;
      if (Arrays.stream(occupancy).filter(rows -> rows > occupancy[parent]).count() < MOST_SPLIT) {
        for (Split how : Split.values()) {
          splits.add(() -> split(model, parent, how, shape, interval));
        }
      }
    }
    return splits;
  }

  private static Model split(Model model, int state, Split how, ModelShape shape, double interval) {
    int twin = model.states();
    int[] source = IntStream.rangeClosed(0, twin).map(i -> i == twin ? state : i).toArray();
    double[][] old = chances(model, interval);
    double[][] moves = new double[source.length][source.length];
    double leaving = 0.002;
    for (int i = 0; i < source.length; i++) {
      for (int j = 0; j < source.length; j++) {
        if (source[i] != source[j]) {
          double chance = old[source[i]][source[j]];
          moves[i][j] = Math.max(1e-4, Math.min(2, chance)) * (source[j] == state ? 0.5 : 1);
          leaving += i == state ? moves[i][j] : 0;
        }
      }
    }
    for (int j = 0; j < twin && how == Split.DWELL; j++) {
      moves[twin][j] *= Math.max(2, Math.min(30, 0.2 / leaving));
      moves[state][j] *= 0.5;
    }
    moves[state][twin] = how == Split.DWELL ? 0.3 * leaving : 0.02 + 0.3 * leaving;
    moves[twin][state] = 0.02 + 0.3 * leaving;
    StateParameters parent = new StateParameters(model);
    Sensor sensor = parent.sensorOf(source, shape::isShared);
    double deviations = how == Split.LEVEL ? 0.6 : 0.05;
    for (ParameterSpec spec : parent.sensor().specs()) {
      int width = spec.size(parent.dimension());
      double[] numbers = sensor.parameter(spec.name());
      if (spec.role() == Role.LEVEL && spec.range() == Range.SIMPLEX) {
        tilt(numbers, state * width, width, -deviations);
        tilt(numbers, twin * width, width, deviations);
      } else if (spec.role() == Role.LEVEL && spec.range() != Range.COVARIANCE) {
        for (int i = 0; i < width; i++) {
          double level = numbers[state * width + i];
          double noise = Math.min(room(spec, level), noise(parent, spec, state, i, interval));
          numbers[state * width + i] = level - deviations * noise;
          numbers[twin * width + i] = level + deviations * noise;
        }
      }
      sensor = sensor.withParameter(spec.name(), numbers);
    }
    return shape.model(chainOf(moves, shape, interval), sensor, model, source);
  }

  /** How far a level is from the end of its range. */
  private static double room(ParameterSpec spec, double level) {
    return switch (spec.range()) {
      case POSITIVE, RATE -> level;
      case PROBABILITY -> Math.min(level, 1 - level);
      case CORRELATION -> 1 - Math.abs(level);
      default -> Double.POSITIVE_INFINITY;
    };
  }

  /** A state's noise on the scale of a level: its spread, if it has one in a like unit. */
  private static double noise(
      StateParameters parameters, ParameterSpec level, int state, int column, double interval) {
    for (ParameterSpec spec : parameters.sensor().specs()) {
      if (spec.role() == Role.SPREAD
          && !spec.isNarrowing()
          && part(spec).equals(part(level))
          && (spec.unit() == Unit.NONE) == (level.unit() == Unit.NONE)) {
        return spread(parameters, spec, state, column, interval);
      }
    }
    if (parameters.sensor().family().timing() != Timing.INSTANT) {
      return rateNoise(parameters, state, interval);
    }
    double variance =
        parameters
            .distribution(state)
            .variance(parameters.sensor().firstMean(Math.max(0, level.column())) + column);
    return Double.isFinite(variance) ? Math.sqrt(variance) : 1;
  }

  /** About the deviation of the rate of events that one row suggests. */
  static double rateNoise(StateParameters parameters, int state, double interval) {
    double usual = parameters.of(state)[0] * interval;
    boolean single = parameters.sensor().family().timing() == Timing.EVENT;
    return (single ? usual + 0.01 : Math.sqrt(usual + 0.25)) / interval;
  }

  private static String part(ParameterSpec spec) {
    return spec.name().substring(0, spec.name().lastIndexOf('.') + 1);
  }

  /** A state's spread as a deviation of one row's level. */
  static double spread(
      StateParameters parameters, ParameterSpec spec, int state, int column, double interval) {
    int size = spec.size(parameters.dimension());
    int stride = spec.shape() == Shape.MATRIX ? (int) Math.round(Math.sqrt(size)) + 1 : 1;
    double own = parameters.byState(spec)[state * size + column * stride % size];
    return switch (spec.unit()) {
      case NONE, READING -> own;
      case READING_SQUARED -> Math.sqrt(own);
      case READING_ROOT_TIME -> own / Math.sqrt(interval);
    };
  }

  private static void tilt(double[] probabilities, int at, int width, double slope) {
    double total = 0;
    for (int k = 0; k < width; k++) {
      probabilities[at + k] = (probabilities[at + k] + 1e-3) * Math.exp(2 * slope * k / width);
      total += probabilities[at + k];
    }
    for (int k = 0; k < width; k++) {
      probabilities[at + k] /= total;
    }
  }

  private static double[] pick(double[] numbers, int[] source) {
    return Arrays.stream(source).mapToDouble(k -> numbers[k]).toArray();
  }
}
