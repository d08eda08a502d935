package org.wonham.analysis.internal.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.wonham.Model;
import org.wonham.chain.Chain;
import org.wonham.fit.Constraints;
import org.wonham.sensor.ParameterSpec;
import org.wonham.sensor.Sensor;

/**
 * Which level each state has. A level with both brief and long dwells needs two states. States of
 * one level are never linked directly: such links could not be told from the other rates (Kienker's
 * uncoupled form).
 */
record KineticScheme(List<Integer> levelOfState) {
  private static final double SPEED_RATIO = 4;

  static KineticScheme oneStateEach(int levels) {
    return new KineticScheme(IntStream.range(0, levels).boxed().toList());
  }

  /** With a second state after the given one. */
  KineticScheme splitting(int state) {
    List<Integer> levels = new ArrayList<>(levelOfState);
    levels.add(state, levels.get(state));
    return new KineticScheme(levels);
  }

  /** A start for {@link #splitting}: one slow copy of the state, and one fast. */
  static Model split(Model model, int state, double typicalBriefRate) {
    double[][] old = model.chain().matrix().toArray();
    int count = old.length + 1;
    boolean continuous = model.chain().isContinuous();
    double leaving = (continuous ? 0 : 1) - old[state][state];
    double fast = Math.max(typicalBriefRate, 2 * leaving);
    double[][] matrix = new double[count][count];
    for (int i = 0; i < count; i++) {
      double speed = 1;
      if (i == state) {
        speed = 1 / SPEED_RATIO;
      } else if (i == state + 1) {
        speed = (continuous ? fast : Math.min(0.8, fast)) / leaving;
      }
      for (int j = 0; j < count; j++) {
        int from = origin(i, state);
        int to = origin(j, state);
        matrix[i][j] = from == to ? 0 : speed * old[from][to] / (to == state ? 2 : 1);
      }
      matrix[i][i] = (continuous ? 0 : 1) - Arrays.stream(matrix[i]).sum();
    }
    Chain chain = continuous ? Chain.withRates(matrix) : Chain.withTransitions(matrix);
    chain =
        switch (model.chain().start()) {
          case STATIONARY -> chain;
          case UNIFORM -> chain.withUniformInitial();
          case GIVEN -> InitialLaw.free(chain);
        };
    return Model.of(chain, copying(model.sensor(), state, count));
  }

  private static int origin(int state, int split) {
    return state <= split ? state : state - 1;
  }

  private static Sensor copying(Sensor sensor, int state, int count) {
    Sensor wider = sensor;
    for (ParameterSpec spec : sensor.family().parameters()) {
      if (spec.shape() == ParameterSpec.Shape.SCALAR
          && sensor.parameterNames().contains(spec.name())) {
        wider =
            wider.withParameter(spec.name(), widened(sensor.parameter(spec.name()), state, count));
      }
    }
    return wider;
  }

  private static double[] widened(double[] byState, int state, int count) {
    if (byState.length == 1) {
      return byState;
    }
    double[] values = new double[count];
    Arrays.setAll(values, i -> byState[origin(i, state)]);
    return values;
  }

  Constraints constraints() {
    List<String> classes = levelOfState.stream().map(level -> "level " + (level + 1)).toList();
    boolean shared = classes.stream().distinct().count() < classes.size();
    return shared ? Constraints.none().withClasses(classes) : Constraints.none();
  }

  /** 1, 2, 3 by level; 1a and 1b where a level has two states. */
  List<String> names() {
    List<String> names = new ArrayList<>();
    for (int state = 0; state < levelOfState.size(); state++) {
      Integer level = levelOfState.get(state);
      int first = levelOfState.indexOf(level);
      boolean alone = first == levelOfState.lastIndexOf(level);
      names.add((level + 1) + (alone ? "" : Character.toString('a' + state - first)));
    }
    return names;
  }
}
