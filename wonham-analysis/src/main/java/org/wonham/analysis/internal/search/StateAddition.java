package org.wonham.analysis.internal.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.chain.Chain;
import org.wonham.fit.Constraints;
import org.wonham.fit.Fit;
import org.wonham.fit.UnfittableDataException;
import org.wonham.inference.StatePath;
import org.wonham.sensor.Sensor;

/**
 * Adds a level to a model of white Gaussian noise. It is far quicker than a fit from no start,
 * which also looks for states that share a level.
 */
final class StateAddition {
  private static final int TRIAL_ITERATIONS = 3;

  private static final int HELD = 4;

  private StateAddition() {}

  /**
   * Races a new state at each far reach of the readings and, if asked, each state split in two.
   * Returns null if the rows are too few.
   */
  static @Nullable Fit byOneState(Model model, List<Recording> rows, boolean splits) {
    double[] means = model.sensor().parameter("mean");
    double sd = model.sensor().parameter("sd")[0];
    List<Model> starts = new ArrayList<>();
    for (int state = 0; splits && state < means.length; state++) {
      starts.add(adding(model, state, 0.5, means[state] - 0.6 * sd, means[state] + 0.6 * sd));
      if (means.length <= 2) {
        starts.add(
            flickering(
                adding(model, state, 0.5, means[state] - 0.8 * sd, means[state] + 0.8 * sd)));
      }
    }
    List<StatePath> paths = model.decode(rows);
    for (int side = -1; side <= 1; side += 2) {
      Reach reach = farthest(means, rows, paths, side);
      starts.add(adding(model, reach.state, 0.01, means[reach.state], reach.level));
    }
    try {
      Fit leader =
          starts.parallelStream()
              .map(start -> sprint(start, rows))
              .max(Comparator.comparingDouble(Fit::logLikelihood))
              .orElseThrow();
      return TrialFits.brief(leader.model(), rows);
    } catch (UnfittableDataException tooFewRows) {
      return null;
    }
  }

  /** States that persist, in the noise of a level not yet split, cannot follow fast switching. */
  private static Model flickering(Model model) {
    double[][] matrix = model.chain().matrix().toArray();
    for (double[] row : matrix) {
      Arrays.setAll(row, to -> (row[to] + 1.0 / row.length) / 2);
    }
    Sensor sensor = model.sensor().withParameter("sd", 0.6 * model.sensor().parameter("sd")[0]);
    return Model.of(Chain.withTransitions(matrix).withUniformInitial(), sensor);
  }

  private static Fit sprint(Model start, List<Recording> rows) {
    return TrialFits.near(start, Constraints.none()).withMaxIterations(TRIAL_ITERATIONS).fit(rows);
  }

  private record Reach(int state, double level) {}

  /** Where the readings stray farthest to one side of their state for a few rows together. */
  private static Reach farthest(
      double[] means, List<Recording> rows, List<StatePath> paths, int side) {
    Reach reach = new Reach(0, means[0]);
    double greatest = 0;
    for (int s = 0; s < rows.size(); s++) {
      double straying = 0;
      for (int row = 0; row < rows.get(s).rows(); row++) {
        int state = paths.get(s).state(row);
        double reading = rows.get(s).reading(row);
        if (!Double.isNaN(reading)) {
          straying += (side * (reading - means[state]) - straying) / HELD;
          if (straying > greatest) {
            greatest = straying;
            reach = new Reach(state, reading);
          }
        }
      }
    }
    return reach;
  }

  /** A last state that takes a share of the entries to its parent, and that tends to persist. */
  private static Model adding(Model model, int parent, double share, double kept, double added) {
    int child = model.states();
    double[][] matrix = new double[child + 1][];
    for (int from = 0; from <= child; from++) {
      double[] row =
          Arrays.copyOf(model.chain().matrix().row(from == child ? parent : from), child + 1);
      double toChild = from == child ? 1 - 0.05 : from == parent ? 0.1 * share : share;
      row[child] = toChild * row[parent];
      row[parent] -= row[child];
      // Nothing is left at zero, where it would be held.
      Arrays.setAll(row, to -> (1 - 1e-4) * row[to] + 1e-4 / row.length);
      matrix[from] = row;
    }
    double[] means = Arrays.copyOf(model.sensor().parameter("mean"), child + 1);
    means[parent] = kept;
    means[child] = added;
    Sensor sensor = Sensor.of(Candidates.NORMAL, means, model.sensor().parameter("sd"));
    return Model.of(Chain.withTransitions(matrix).withUniformInitial(), sensor);
  }
}
