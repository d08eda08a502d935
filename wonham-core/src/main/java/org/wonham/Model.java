package org.wonham;

import java.util.List;
import org.wonham.chain.Chain;
import org.wonham.inference.BeliefSink;
import org.wonham.inference.Beliefs;
import org.wonham.inference.Filter;
import org.wonham.inference.Snapshot;
import org.wonham.inference.StatePath;
import org.wonham.internal.sensor.SensorLaw;
import org.wonham.internal.stretch.StretchEngine;
import org.wonham.sensor.Sensor;

/**
 * A hidden chain and the sensor that watches it. Immutable, so threads may share one.
 *
 * <p>A row that cannot be used throws {@link InvalidReadingException}, and one of probability zero
 * {@link ImpossibleReadingException}. The methods that take a list treat its recordings as
 * independent. Those, and the parts of one long recording, run on all cores (or on the fork-join
 * pool that calls them), with the same result on any number.
 */
public final class Model {
  private final Chain chain;
  private final Sensor sensor;
  private final StretchEngine engine;

  private Model(Chain chain, Sensor sensor) {
    this.chain = chain;
    this.sensor = sensor;
    // A stationary start that does not exist is reported now, not at the first reading.
    var unused = chain.initial();
    this.engine = new StretchEngine(sensor, SensorLaw.of(sensor, chain));
  }

  /**
   * {@return a model}
   *
   * @param chain how the state moves
   * @param sensor what a reading says about it
   * @throws InvalidModelException if the two do not fit each other
   */
  public static Model of(Chain chain, Sensor sensor) {
    return new Model(chain, sensor);
  }

  /** {@return how the state moves} */
  public Chain chain() {
    return chain;
  }

  /** {@return what a reading says about the state} */
  public Sensor sensor() {
    return sensor;
  }

  /** {@return the number of states} */
  public int states() {
    return chain.states();
  }

  /** {@return a live filter that has seen no rows} */
  public Filter filter() {
    return engine.filter();
  }

  /**
   * {@return a live filter that carries on exactly as the one that gave a snapshot would have}
   *
   * @param snapshot from {@link Filter#snapshot()}
   * @throws IllegalArgumentException if it is of another model. Functions given in Java cannot be
   *     compared, so those are taken on trust
   */
  public Filter restore(Snapshot snapshot) {
    return engine.restore(snapshot);
  }

  /**
   * {@return each row's belief given the rows up to it}
   *
   * @param recording the rows
   */
  public Beliefs filter(Recording recording) {
    return engine.filter(recording);
  }

  /**
   * {@return the filtered beliefs of each recording}
   *
   * @param recordings independent sequences
   */
  public List<Beliefs> filter(List<Recording> recordings) {
    return Sequences.map(recordings, all -> List.of(), group -> List.of(), engine::filter);
  }

  /**
   * {@return the log of the readings' density: −∞ if one is impossible}
   *
   * @param recording the rows
   */
  public double logLikelihood(Recording recording) {
    return engine.logLikelihood(recording);
  }

  /**
   * {@return the sum of the recordings' log-likelihoods}
   *
   * @param recordings independent sequences
   */
  public double logLikelihood(List<Recording> recordings) {
    double total = 0;
    for (double one :
        Sequences.map(
            recordings, engine::groups, engine::logLikelihoodTogether, engine::logLikelihood)) {
      total += one;
    }
    return total;
  }

  /**
   * {@return each row's belief given all rows}
   *
   * @param recording the rows
   */
  public Beliefs smooth(Recording recording) {
    return smooth(recording, Integer.MAX_VALUE);
  }

  /**
   * {@return each row's belief given the rows up to a fixed number after it}
   *
   * @param recording the rows
   * @param lag that number; 0 gives the filtered beliefs
   */
  public Beliefs smooth(Recording recording, int lag) {
    return engine.smooth(recording, atLeastZero("the lag", lag));
  }

  /**
   * Hands on each row's belief given all rows. Where those would not fit in memory, it keeps
   * checkpoints and filters again, so memory grows with the square root of the number of rows.
   *
   * @param recording the rows
   * @param sink gets the beliefs in order
   */
  public void smooth(Recording recording, BeliefSink sink) {
    smooth(recording, Integer.MAX_VALUE, sink);
  }

  /**
   * Hands on each row's belief given the rows up to a fixed number after it.
   *
   * @param recording the rows
   * @param lag that number; 0 gives the filtered beliefs
   * @param sink gets the beliefs in order
   */
  public void smooth(Recording recording, int lag, BeliefSink sink) {
    engine.smooth(recording, atLeastZero("the lag", lag), sink);
  }

  /**
   * {@return the smoothed beliefs of each recording}
   *
   * @param recordings independent sequences
   */
  public List<Beliefs> smooth(List<Recording> recordings) {
    return Sequences.map(recordings, engine::groups, engine::smoothTogether, this::smooth);
  }

  /**
   * {@return the likeliest sequence of states at the rows' times} Where paths tie, the one with the
   * lower state at the last row where they differ is chosen.
   *
   * @param recording the rows
   */
  public StatePath decode(Recording recording) {
    return engine.decode(recording);
  }

  /**
   * {@return the best path of each recording}
   *
   * @param recordings independent sequences
   */
  public List<StatePath> decode(List<Recording> recordings) {
    return Sequences.map(recordings, engine::groups, engine::decodeTogether, engine::decode);
  }

  /**
   * {@return paths drawn independently from the posterior}
   *
   * @param recording the rows
   * @param count how many; the first paths do not depend on it
   * @param seed the same seed gives the same paths
   */
  public List<StatePath> samplePaths(Recording recording, int count, long seed) {
    return engine.samplePaths(recording, atLeastZero("the number of paths", count), seed);
  }

  private static int atLeastZero(String what, int number) {
    if (number < 0) {
      throw new IllegalArgumentException(what + " is " + number + "; give 0 or more");
    }
    return number;
  }

  @Override
  public String toString() {
    return "Model of " + chain + " and a " + sensor;
  }
}
