package org.wonham.internal.sensor;

import java.util.List;
import java.util.function.BiConsumer;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import org.wonham.InvalidReadingException;
import org.wonham.Recording;
import org.wonham.chain.Chain;
import org.wonham.internal.covariate.Design;
import org.wonham.internal.covariate.Predictors;
import org.wonham.internal.covariate.RegressionSums;
import org.wonham.internal.engine.step.Block;
import org.wonham.internal.engine.step.Cursor;
import org.wonham.internal.engine.step.DiagonalStep;
import org.wonham.internal.engine.step.Emission;
import org.wonham.internal.engine.step.Step;
import org.wonham.internal.moves.VaryingDynamics;
import org.wonham.internal.simulation.Instrument;
import org.wonham.internal.transition.Dynamics;
import org.wonham.internal.transition.Semigroup;
import org.wonham.sensor.Distribution;
import org.wonham.sensor.ReadingColumn;
import org.wonham.sensor.Support;

/**
 * A bound sensor whose step is a move and then a diagonal, and which can give the law of any row's
 * reading in any hidden state. Effects, exact times and codes go with these.
 */
public abstract class RowLaw implements SensorLaw, Emission {
  protected final StateParameters parameters;
  protected final Predictors predictors;

  /** Sums what weighted rows say about the sensor's numbers, on one thread. */
  public interface Sums {
    /** Adds a block, given the hidden states' probabilities as a posterior lays them out. */
    void add(Block block, double[] smoothed);

    /** Hands the sums over. Call it once. */
    void finish(Receiver receiver);
  }

  /** Takes those sums. */
  public interface Receiver {
    /** Takes a state's expected readings, and its sums by the parameters that have no effects. */
    void addState(int state, double rows, double[] slope, double[] information);

    void addRegression(RegressionSums sums);
  }

  /** The states so far of one path, as far as readings depend on them. */
  public interface History {
    /** Returns the law of the reading in a block of one row, if the next state is that. */
    Distribution law(Block block, int state);

    /** Makes a state the latest. */
    default void add(Block block, int state) {}

    /** Returns how many moves lead from the initial law to the state at a first row. */
    default int earlierMoves(Block block) {
      return 0;
    }

    /** Returns a block whose one row has such a move. */
    default Block earlierRow(Block block) {
      return block;
    }
  }

  protected RowLaw(StateParameters parameters) {
    this.parameters = parameters;
    predictors = parameters.predictors();
  }

  /** Returns this, or a copy of it if it needs scratch space, for one thread's use. */
  public abstract RowLaw workspace();

  /**
   * Returns the law of a row's reading, in which unknown terms add nothing. Call it on a workspace.
   */
  public abstract Distribution at(Block block, int row, int hidden);

  /** Returns false if a column of a row counts as missing, since a term of its law has no value. */
  public boolean counts(Block block, int row, int column) {
    return true;
  }

  /** Returns sums for a law whose step is a move and then a diagonal. */
  public Sums newSums() {
    throw new UnsupportedOperationException("this law is differentiated on its lattice");
  }

  /** Returns what a sampler must remember of the states that it has drawn. */
  public History newHistory() {
    RowLaw own = workspace();
    return (block, state) -> own.at(block, 0, state);
  }

  @Override
  public Instrument newInstrument(RandomGenerator random) {
    throw new UnsupportedOperationException("a model that varies is drawn by a RowSampler");
  }

  @Override
  public double[] expectedReading(
      Cursor cursor, double[] held, double ahead, double interval, double[] belief) {
    throw new UnsupportedOperationException("a model that varies is forecast by an Outlook");
  }

  @Override
  public final Chain shownChain() {
    return parameters.chain();
  }

  @Override
  public final int width() {
    return parameters.sensor().width();
  }

  @Override
  public final Design design() {
    return predictors.design;
  }

  @Override
  public List<String> extras() {
    return predictors.describe();
  }

  @Override
  public boolean varies() {
    return !predictors.isEmpty();
  }

  public final boolean movesVary() {
    return predictors.movesVary();
  }

  @Override
  public Dynamics newDynamics() {
    return movesVary()
        ? new VaryingDynamics(shownChain(), predictors, this::workspace)
        : Semigroup.of(shownChain());
  }

  @Override
  public Step newStep(int capacity) {
    return new DiagonalStep(chain().states(), capacity, newDynamics(), workspace());
  }

  @Override
  public final InvalidReadingException refusal(
      Block block, int row, double[] before, double[] logs) {
    return Refusals.of(parameters, workspace(), block, row, before, logs);
  }

  @Override
  public void forecast(
      Cursor cursor, double[] belief, Recording future, BiConsumer<double[], double[]> results) {
    new Outlook(workspace(), cursor, belief).run(future, results);
  }

  @Override
  public @Nullable Forecaster newForecaster() {
    List<ReadingColumn> columns = parameters.sensor().readingColumns();
    boolean ordered = columns.stream().anyMatch(column -> column.support() != Support.SYMBOL);
    // Counts that share out an unknown total have no distribution function.
    boolean open =
        !parameters.sensor().namesStates()
            && ordered
            && Double.isNaN(parameters.distribution(0).cumulative(0, 0.5));
    return ordered && !open ? new PointForecaster(workspace(), columns) : null;
  }

  @Override
  public final double[] amplitudes(Recording recording, int column) {
    ReadingColumn kind = parameters.sensor().readingColumns().get(column);
    double[] readings = SensorLaw.super.amplitudes(recording, column);
    for (int row = 0; row < readings.length; row++) {
      readings[row] = PointForecaster.measured(kind, readings[row]);
    }
    return readings;
  }
}
