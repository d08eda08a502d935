package org.wonham.internal.sensor;

import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import org.wonham.Recording;
import org.wonham.chain.Chain;
import org.wonham.internal.covariate.RowPatterns;
import org.wonham.internal.engine.step.Block;
import org.wonham.internal.engine.step.Cursor;
import org.wonham.internal.engine.step.PointwiseSensor;
import org.wonham.internal.engine.step.RowArrays;
import org.wonham.internal.simulation.Instrument;
import org.wonham.sensor.Distribution;
import org.wonham.sensor.Sensor;
import org.wonham.sensor.Support;

/** A bound sensor whose reading depends on the state at the row's own time, and nothing else. */
public abstract class PointLaw extends RowLaw implements PointwiseSensor {
  private static final int FEWEST_STATES_TO_SHARE = 32;
  private static final int MOST_SHARED_LAWS = 256;

  protected final int states;

  /** The law whose workspace this is, which keeps what is worked out once. */
  private final PointLaw origin;

  private volatile double @Nullable [] means;
  private volatile boolean sought;
  private @Nullable PointLaw distinct;
  private int[] places = {};

  protected PointLaw(StateParameters parameters, @Nullable PointLaw origin) {
    super(parameters);
    this.origin = origin == null ? this : origin.origin;
    states = parameters.chain().states();
  }

  /** Returns the law of a reading in one state, for one thread. */
  public Distribution distribution(int state) {
    return parameters.distribution(state);
  }

  /** Returns an empty sum of derivatives for one state. */
  public Distribution.Score newScore(int state) {
    return distribution(state).newScore();
  }

  @Override
  public final void logDensities(Block block, double[] out) {
    logDensities(block, out, states, 1);
  }

  @Override
  public PointLaw workspace() {
    return this;
  }

  @Override
  public final Chain chain() {
    return parameters.chain();
  }

  @Override
  public Distribution at(Block block, int row, int state) {
    return distribution(state);
  }

  @Override
  public final boolean onlyMovesVary() {
    return predictors.matrices.size() == 1
        && predictors.sensor.isEmpty()
        && !predictors.hasExactTimes();
  }

  @Override
  public final RowPatterns patterns(Recording recording) {
    return RowPatterns.of(
        predictors.matrices.get(0), design(), recording, RowArrays.of(recording).kept());
  }

  @Override
  public Sums newSums() {
    return new StateSums(this);
  }

  /** Where many states have the same numbers, as in a sum of like chains, one stands for them. */
  @Override
  public final @Nullable Shared shared() {
    if (!origin.sought) {
      origin.seekDistinct();
    }
    PointLaw few = origin.distinct;
    return few == null ? null : new Shared(few.workspace(), few.states, origin.places);
  }

  private synchronized void seekDistinct() {
    List<List<Integer>> classes =
        sought
                || states < FEWEST_STATES_TO_SHARE
                || parameters.dimension() > 1
                || !predictors.sensor.isEmpty()
            ? List.of()
            : parameters.classes(Math.min(MOST_SHARED_LAWS, states / 4));
    if (!classes.isEmpty()) {
      places = new int[states];
      double[][] anyMoves = new double[classes.size()][classes.size()];
      for (int law = 0; law < classes.size(); law++) {
        anyMoves[law][0] = 1;
        for (int state : classes.get(law)) {
          places[state] = law;
        }
      }
      int[] firsts = classes.stream().mapToInt(members -> members.get(0)).toArray();
      Sensor smaller = parameters.sensorOf(firsts, spec -> false);
      distinct = (PointLaw) SensorLaw.of(smaller, Chain.withTransitions(anyMoves));
    }
    sought = true;
  }

  @Override
  public double[] expectedReading(
      Cursor cursor, double[] held, double ahead, double interval, double[] belief) {
    List<Support> supports = Means.supports(parameters.sensor());
    double[] expected = new double[supports.size()];
    double[] known = means;
    if (known == null) {
      known = new double[states * expected.length];
      for (int i = 0; i < states; i++) {
        Distribution law = distribution(i);
        for (int k = 0; k < expected.length; k++) {
          known[i * expected.length + k] = law.mean(k);
        }
      }
      means = known;
    }
    double[] byState = known;
    Arrays.setAll(
        expected,
        k ->
            Means.mix(
                supports.get(k),
                belief,
                i -> byState[i * expected.length + k],
                i -> distribution(i).variance(k)));
    return expected;
  }

  @Override
  public Instrument newInstrument(RandomGenerator random) {
    @Nullable Distribution[] visited = new Distribution[states];
    return (walker, time, interval, out, at) -> {
      walker.advance(interval);
      int state = walker.state();
      Distribution law = visited[state];
      visited[state] = law = law == null ? distribution(state) : law;
      law.draw(random, out, at);
    };
  }
}
