package org.wonham.sensor;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import org.wonham.InvalidModelException;
import org.wonham.internal.family.Custom;
import org.wonham.internal.sensor.FamilySensor;

/**
 * What a reading says about the hidden state. Immutable.
 *
 * <p>A numeric parameter is one number for all states, or one for each. An empty {@code mean}
 * stands for the chain's values. A parameter out of range is an {@link
 * org.wonham.InvalidModelException}.
 */
public sealed interface Sensor permits FamilySensor {
  /**
   * {@return a builder of a sensor of any family}
   *
   * @param family one of the catalogue, or your own
   */
  static SensorBuilder builder(Family family) {
    return new SensorBuilder(family);
  }

  /**
   * {@return a sensor of a family whose parameters are one number a state}
   *
   * @param family one of the catalogue, or your own
   * @param parameters in the family's order; optional ones at the end may be left off
   */
  static Sensor of(Family family, double[]... parameters) {
    List<String> names = family.parameterNames();
    if (parameters.length > names.size()) {
      throw new InvalidModelException("a " + family + " sensor has only the parameters " + names);
    }
    SensorBuilder builder = builder(family);
    for (int p = 0; p < parameters.length; p++) {
      builder.numbers(names.get(p), parameters[p]);
    }
    return builder.build();
  }

  /**
   * {@return a level in independent Gaussian noise}
   *
   * @param mean the level
   * @param sd the noise's standard deviation, positive
   */
  static Sensor gaussian(double[] mean, double... sd) {
    return of(Family.named("gaussian"), mean, sd);
  }

  /**
   * {@return the chain's value in independent Gaussian noise}
   *
   * @param sd the noise's standard deviation, positive
   */
  static Sensor gaussian(double sd) {
    return gaussian(new double[0], sd);
  }

  /**
   * {@return a level in Gaussian noise that, divided by sd, is AR(1) from row to row}
   *
   * @param mean the level
   * @param sd the standard deviation of the noise itself, not of its innovations; positive
   * @param correlation between the noise of neighbouring rows, strictly between −1 and 1
   */
  static Sensor correlatedGaussian(double[] mean, double[] sd, double[] correlation) {
    return of(Family.named("gaussian"), mean, sd, correlation);
  }

  /**
   * {@return a level in Student-t noise, which forgives outliers}
   *
   * @param mean the level
   * @param scale positive
   * @param df the degrees of freedom, positive
   */
  static Sensor studentT(double[] mean, double[] scale, double[] df) {
    return of(Family.named("student-t"), mean, scale, df);
  }

  /**
   * {@return a level in noise of density exp(−|x| / scale) / (2 scale)}
   *
   * @param mean the level
   * @param scale positive
   */
  static Sensor laplace(double[] mean, double... scale) {
    return of(Family.named("laplace"), mean, scale);
  }

  /**
   * {@return Poisson counts}
   *
   * @param mean the expected count a row, at least 0
   */
  static Sensor poisson(double... mean) {
    return of(Family.named("poisson"), mean);
  }

  /**
   * {@return the number of events since the row before, while the state moves} It {@link #reads} an
   * increment, and needs a chain with rates.
   *
   * @param rate the events in a unit of time, at least 0
   */
  static Sensor counts(double... rate) {
    return of(Family.named("counts"), rate);
  }

  /**
   * {@return a sensor whose rows are events, and whose readings are ignored} The first row starts
   * the clock. It needs a chain with rates.
   *
   * @param rate the events in a unit of time, at least 0
   */
  static Sensor events(double... rate) {
    return builder(Family.named("events")).numbers("rate", rate).build();
  }

  /**
   * {@return a sensor whose rows are events, and whose readings are the indices of their colours} A
   * missing reading is an event of unknown colour.
   *
   * @param rate the events in a unit of time, at least 0
   * @param symbols distinct names
   * @param probabilities a row for each state and a column for each symbol; rows sum to 1
   */
  static Sensor events(double[] rate, List<String> symbols, double[][] probabilities) {
    return builder(Family.named("events"))
        .symbols(symbols)
        .numbers("rate", rate)
        .vectors("probabilities", probabilities)
        .build();
  }

  /**
   * {@return a sensor whose reading is the index of a symbol}
   *
   * @param symbols distinct names
   * @param probabilities a row for each state and a column for each symbol; rows sum to 1
   */
  static Sensor categorical(List<String> symbols, double[][] probabilities) {
    return builder(Family.named("categorical"))
        .symbols(symbols)
        .vectors("probabilities", probabilities)
        .build();
  }

  /**
   * {@return a sensor of several jointly Gaussian values, any of which may be missing}
   *
   * @param mean a row for each state
   * @param covariance one symmetric positive definite matrix, or one for each state
   */
  static Sensor multivariateGaussian(double[][] mean, double[][]... covariance) {
    return builder(Family.named("multivariate-gaussian"))
        .vectors("mean", mean)
        .matrices("covariance", covariance)
        .build();
  }

  /**
   * {@return the sensor of dZ = mean(X) dt + sigma dV, for a chain in continuous time}
   *
   * @param reads what a reading holds
   * @param mean the drift of Z
   * @param sigma the noise in Z per root unit of time, positive
   */
  static Sensor integrating(Reads reads, double[] mean, double... sigma) {
    return builder(Family.named("integrating"))
        .reads(reads)
        .numbers("mean", mean)
        .numbers("sigma", sigma)
        .build();
  }

  /**
   * {@return a sensor known only by its density, which unlike a {@link Family} has nothing to fit,
   * and cannot be simulated}
   *
   * @param density the law of a reading in each state
   */
  static Sensor of(LogDensity density) {
    return builder(new Custom(density)).build();
  }

  /** {@return the family; that of a sensor given by its log density is named "custom"} */
  Family family();

  /** {@return the kind as a model file spells it, or "custom"} */
  String kind();

  /** {@return the number of values in a reading} */
  int width();

  /** {@return what each of them may be} */
  List<ReadingColumn> readingColumns();

  /** {@return the components, numbered from 1, or the columns' sensors; none for other families} */
  Map<String, Sensor> parts();

  /** {@return the readings that mean "one of these states", with the states' names} */
  Map<String, List<String>> sets();

  /** {@return the readings that one state gives, and no other, with its name} */
  Map<String, String> codes();

  /** {@return the parameters that come row by row from a column, with its name} */
  Map<String, String> sources();

  /**
   * {@return the names of a parameter's columns or symbols; none if a state has one number}
   *
   * @param parameter one of the family's
   */
  List<String> entries(ParameterSpec parameter);

  /** {@return the names of the numeric parameters, as a model file spells them} */
  List<String> parameterNames();

  /**
   * {@return a copy of a parameter as it was given; a matrix comes row after row}
   *
   * @param name one of {@link #parameterNames()}
   */
  double[] parameter(String name);

  /**
   * {@return this sensor with one parameter replaced}
   *
   * @param name one of {@link #parameterNames()}
   * @param values laid out as {@link #parameter} gives them
   */
  Sensor withParameter(String name, double... values);

  /** {@return a categorical sensor's symbols; empty for the others} */
  List<String> symbols();

  /** {@return what an integrating sensor reads; empty for the others} */
  Optional<Reads> reads();

  /** {@return the filter from which the response follows, if it was not given as taps} */
  Optional<Lowpass> lowpass();

  /**
   * {@return how the sensor is filtered: exactly, unless it is integrating and was told otherwise}
   */
  Method method();

  /**
   * {@return this integrating sensor, filtered by another method}
   *
   * @param method the method
   */
  Sensor withMethod(Method method);

  /**
   * {@return this integrating sensor with a noise level that varies with time}
   *
   * @param ofTime gives sigma, positive; several threads may call it at once
   */
  Sensor withSigma(DoubleUnaryOperator ofTime);

  /** {@return the function given to {@link #withSigma}, if there is one} */
  Optional<DoubleUnaryOperator> sigmaOfTime();
}
