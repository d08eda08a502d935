package org.wonham.internal.fit.starts;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.wonham.Model;
import org.wonham.internal.fit.parameters.DataSummary;
import org.wonham.internal.sensor.StateParameters;
import org.wonham.sensor.ParameterSpec;
import org.wonham.sensor.ParameterSpec.Role;
import org.wonham.sensor.Sensor;

/** Models made from another by merging two of its states, or by adding a new one. */
public final class MergeAndBirth {
  /** Fewer rows than this say too little about their own spread. */
  private static final int ROWS_FOR_SPREAD = 8;

  private static final double FEW_VISITS = 15;
  private static final int REWIRINGS = 3;

  private final ModelShape shape;
  private final DataSummary data;

  public MergeAndBirth(ModelShape shape, DataSummary data) {
    this.shape = shape;
    this.data = data;
  }

  /** The models in which a state has merged with the one most like it. */
  public List<Model> merges(Model model, double[] occupancy) {
    StateLevels levels = new StateLevels(model, data);
    Set<List<Integer>> pairs = new LinkedHashSet<>();
    for (int state = 0; state < model.states(); state++) {
      int own = state;
      IntStream.range(0, model.states())
          .filter(other -> other != own)
          .boxed()
          .min(Comparator.comparingDouble(other -> levels.distance(own, levels, other)))
          .ifPresent(other -> pairs.add(List.of(Math.min(own, other), Math.max(own, other))));
    }
    return pairs.stream().map(pair -> merged(model, pair.get(0), pair.get(1), occupancy)).toList();
  }

  /** The later state goes, and the earlier takes their mean, weighted by their rows. */
  private Model merged(Model model, int kept, int gone, double[] occupancy) {
    double share = (occupancy[gone] + 1e-9) / (occupancy[kept] + occupancy[gone] + 2e-9);
    int[] source = IntStream.range(0, model.states()).filter(state -> state != gone).toArray();
    double[][] old = SplitAndPermute.chances(model, data.interval);
    blend(old[kept], 0, old[gone], 0, old.length, share);
    double[][] moves = new double[source.length][source.length];
    for (int i = 0; i < source.length; i++) {
      double[] row = old[source[i]];
      row[kept] += row[gone];
      Arrays.setAll(moves[i], j -> row[source[j]]);
    }
    StateParameters parameters = new StateParameters(model);
    Sensor sensor = parameters.sensorOf(source, shape::isShared);
    for (ParameterSpec spec : parameters.sensor().specs()) {
      if (!shape.isShared(spec)) {
        int size = spec.size(parameters.dimension());
        double[] numbers = sensor.parameter(spec.name());
        blend(numbers, kept * size, parameters.byState(spec), gone * size, size, share);
        sensor = sensor.withParameter(spec.name(), numbers);
      }
    }
    return shape.model(SplitAndPermute.chainOf(moves, shape, data.interval), sensor, model, source);
  }

  private static void blend(
      double[] into, int at, double[] other, int from, int count, double share) {
    for (int k = 0; k < count; k++) {
      into[at + k] += share * (other[from + k] - into[at + k]);
    }
  }

  /**
   * The models in which the states that are seldom entered have other ways in and out; none if all
   * are entered often. A few visits are soon put down to some neighbours, and stay so.
   */
  public List<Supplier<Model>> rewirings(Model model, double[] occupancy) {
    int n = model.states();
    double[][] old = SplitAndPermute.chances(model, data.interval);
    double[] leaving = new double[n];
    Arrays.setAll(leaving, i -> Math.max(1e-12, Arrays.stream(old[i]).sum() - old[i][i]));
    int[] rare =
        IntStream.range(0, n).filter(i -> occupancy[i] * leaving[i] < FEW_VISITS).toArray();
    List<Supplier<Model>> models = new ArrayList<>();
    SplittableRandom random = new SplittableRandom(n);
    for (int k = 0; k < REWIRINGS && rare.length > 0 && n > 2; k++) {
      double[][] moves = SplitAndPermute.chances(model, data.interval);
      for (int state : rare) {
        for (int other = 0; other < n; other++) {
          double entering = (1 + occupancy[state] * leaving[state]) / (n * (1 + occupancy[other]));
          moves[other][state] = entering * Math.exp(k * random.nextDouble(-1, 0.5));
          moves[state][other] = leaving[state] / n * Math.exp(k * random.nextDouble(-1, 0.5));
        }
      }
      models.add(
          () -> model.with(SplitAndPermute.chainOf(moves, shape, data.interval), model.sensor()));
    }
    return models;
  }

  /**
   * The model with a last state that is like a stretch and lasts as long. It is entered twice in
   * all the data.
   *
   * @param alone a sensor of one state that suits the stretch
   */
  public Model born(Model model, WorstStretches.Stretch stretch, Sensor alone) {
    int child = model.states();
    int rows = stretch.to() - stretch.from();
    double[][] old = SplitAndPermute.chances(model, data.interval);
    double[][] moves = new double[child + 1][child + 1];
    for (int i = 0; i < child; i++) {
      System.arraycopy(old[i], 0, moves[i], 0, child);
      moves[i][child] = 2.0 / data.rows;
      moves[child][i] = 1.0 / (rows + 1) / child;
    }
    StateParameters parameters = new StateParameters(model);
    int[] source = IntStream.rangeClosed(0, child).toArray();
    source[child] = stretch.state();
    Sensor sensor = parameters.sensorOf(source, shape::isShared);
    for (ParameterSpec spec : parameters.sensor().specs()) {
      if (!shape.isShared(spec) && (spec.role() == Role.LEVEL || rows >= ROWS_FOR_SPREAD)) {
        double[] numbers = sensor.parameter(spec.name());
        double[] own = alone.parameter(spec.name());
        System.arraycopy(own, 0, numbers, child * own.length, own.length);
        sensor = sensor.withParameter(spec.name(), numbers);
      }
    }
    return shape.model(SplitAndPermute.chainOf(moves, shape, data.interval), sensor, model, source);
  }
}
