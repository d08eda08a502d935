package org.wonham.internal.fit.online;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.wonham.Model;
import org.wonham.internal.covariate.Regression;
import org.wonham.internal.engine.Engine;
import org.wonham.internal.engine.step.BoundSensor;
import org.wonham.internal.fit.parameters.Centring;
import org.wonham.internal.fit.parameters.DataSummary;
import org.wonham.internal.fit.parameters.Layout;
import org.wonham.internal.fit.parameters.ParameterMap;
import org.wonham.internal.fit.statistics.Evaluation;
import org.wonham.internal.fit.statistics.Likelihood;
import org.wonham.internal.sensor.SensorLaw;

/** A model that a learner has reached, as the numbers from which it is built again bit for bit. */
final class LearnedModel {
  /** The start with its effects measured from {@link #centres}, whose shape this model has. */
  final Model origin;

  final Model model;
  final BoundSensor bound;
  final Engine engine;

  private final double[] centres;
  private final double[] numbers;
  private @Nullable Model published;

  private LearnedModel(Model origin, double[] centres, double[] numbers) {
    this.origin = origin;
    this.centres = centres;
    this.numbers = numbers;
    model = numbers.length == 0 ? origin : new Layout(origin).build(numbers);
    bound = SensorLaw.of(model);
    engine = new Engine(model.sensor(), bound);
  }

  static LearnedModel at(Model start) {
    return new LearnedModel(start, new double[0], new double[0]);
  }

  /** The model at some coordinates of a map of the {@link #origin}. */
  LearnedModel movedTo(ParameterMap map, double[] x) {
    return new LearnedModel(origin, centres, map.numbers(x));
  }

  /** The same model, with its effects measured from their terms' means in some data. */
  LearnedModel centredOn(DataSummary data, Syllabus syllabus) {
    double[] wanted = centres(Centring.centred(syllabus.map(syllabus.start, data), data));
    if (Arrays.equals(wanted, centres(origin))) {
      return this;
    }
    Model moved = centred(syllabus.start, wanted);
    ParameterMap map = syllabus.map(moved, data);
    return new LearnedModel(moved, wanted, map.numbers(map.encode(centred(model, wanted))));
  }

  private static double[] centres(Model model) {
    return Regression.all(model).stream()
        .flatMapToDouble(one -> Arrays.stream(one.centres))
        .toArray();
  }

  private static Model centred(Model model, double[] centres) {
    Model moved = model;
    int at = 0;
    for (Regression regression :
        centres.length == 0 ? List.<Regression>of() : Regression.all(model)) {
      double[] own = Arrays.copyOfRange(centres, at, at + regression.centres.length);
      moved = Arrays.equals(own, regression.centres) ? moved : regression.centred(moved, own);
      at += own.length;
    }
    return moved;
  }

  /**
   * A block's likelihood here, from the tables that the filter has built; null if it is not finite.
   */
  @Nullable Evaluation evaluate(ParameterMap map, BlockPass pass) {
    return new Likelihood(map, same -> pass.apply(model, bound), () -> false)
        .tryAt(map.encode(model));
  }

  /**
   * The model with its effects measured from where the start's are: one object, however often it is
   * asked for.
   */
  synchronized Model published(Model start) {
    published =
        published == null ? Centring.publishing(model, start.effects()).apply(model) : published;
    return published;
  }

  void write(StateWriter out) {
    out.numbers(centres).numbers(numbers);
  }

  static LearnedModel read(StateReader in, Model start) {
    double[] centres = in.numbers();
    return new LearnedModel(centred(start, centres), centres, in.numbers());
  }
}
