package org.wonham.spark;

import org.apache.spark.ml.Estimator;
import org.apache.spark.ml.param.BooleanParam;
import org.apache.spark.ml.param.DoubleParam;
import org.apache.spark.ml.param.IntParam;
import org.apache.spark.ml.param.LongParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.param.ParamValidators;
import org.apache.spark.ml.param.StringArrayParam;
import org.apache.spark.ml.util.DefaultParamsReader;
import org.apache.spark.ml.util.DefaultParamsWritable;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructType;
import org.wonham.fit.Fitter;
import org.wonham.io.BeliefTable;
import org.wonham.io.FitOption;
import org.wonham.io.ModelFile;
import org.wonham.sensor.Family;
import org.wonham.sensor.Reads;
import org.wonham.sensor.Support;

/**
 * Fits hidden Markov models to the sequences of a DataFrame, with the core's {@link Fitter}. It
 * needs either {@link #setStates} or {@link #setStart}.
 */
public final class HiddenMarkov extends Estimator<HiddenMarkovModel>
    implements SequenceParams<HiddenMarkov>, DefaultParamsWritable {
  private static final long serialVersionUID = 1;

  /** What the params belong to. */
  private final String uid;

  /** Creates one with a name of its own. */
  public HiddenMarkov() {
    this(Identifiable.randomUID("hiddenMarkov"));
  }

  /**
   * Creates one.
   *
   * @param uid the stage's unique name
   */
  public HiddenMarkov(String uid) {
    this.uid = uid;
    Columns.setDefaults(this);
    setDefault(sensor(), Family.forReadings(Support.REAL).name());
    setDefault(continuous(), false);
    setDefault(spreadByState(), false);
    setDefault(correlation(), false);
    setDefault(freeInitial(), false);
    setDefault(timeUnit(), "s");
    setDefault(seed(), 0L);
    setDefault(standardErrors(), true);
  }

  /** {@return a reader of what {@link #write()} saved} */
  public static MLReader<HiddenMarkov> read() {
    return new DefaultParamsReader<>();
  }

  /**
   * {@return a saved estimator}
   *
   * @param path where it was saved
   */
  public static HiddenMarkov load(String path) {
    return read().load(path);
  }

  /** Fits one model to all sequences. They are cached meanwhile, and each pass is a Spark job. */
  @Override
  public HiddenMarkovModel fit(Dataset<?> data) {
    return copyValues(new Fitting(this, data).pooled().setParent(this), ParamMap.empty());
  }

  /**
   * Fits a model to each sequence.
   *
   * @param data a batch
   * @return id, {@code model} (a model file's text), {@code log_likelihood}, {@code aic}, {@code
   *     bic}, {@code parameters}, {@code observations}, {@code converged}, {@code notes}
   */
  public Dataset<Row> fitEach(Dataset<?> data) {
    return new Fitting(this, data).each();
  }

  /** Checks a schema, and returns that of the fitted model's filter. */
  @Override
  public StructType transformSchema(StructType schema) {
    FitPlan plan = Fitting.check(this, schema);
    Columns columns = new Columns(schema, this, plan.shape);
    return Output.of(columns, BeliefTable.filtered(plan.chain(), false), false).schema;
  }

  @Override
  public String uid() {
    return uid;
  }

  @Override
  public HiddenMarkov copy(ParamMap extra) {
    return defaultCopy(extra);
  }

  /** {@return the param that holds the text of the starting model's file} */
  public Param<String> startText() {
    return new Param<>(uid, "startText", "the text of the starting model's file");
  }

  /** {@return the param for the number of states, for a fit with no start} */
  public IntParam states() {
    return new IntParam(
        uid, "states", "the number of states, for a fit with no start", ParamValidators.gtEq(1));
  }

  /** {@return the param for the kind of sensor} */
  public Param<String> sensor() {
    return Choice.param(
        this, "sensor", "the kind of sensor", FitOption.SENSOR.choices().toArray(String[]::new));
  }

  /** {@return the param for what an integrating sensor reads} */
  public Param<String> reads() {
    return Choice.param(this, "reads", "what an integrating sensor reads", Reads.values());
  }

  /** {@return the param for whether to fit rates, not transitions} */
  public BooleanParam continuous() {
    return new BooleanParam(uid, "continuous", "whether to fit rates, not transitions");
  }

  /** {@return the param for whether each state has its own noise level} */
  public BooleanParam spreadByState() {
    return new BooleanParam(uid, "spreadByState", "whether each state has its own noise level");
  }

  /** {@return the param for whether Gaussian noise is correlated} */
  public BooleanParam correlation() {
    return new BooleanParam(uid, "correlation", "whether the noise is correlated");
  }

  /** {@return the param for the order of noise that is autoregressive about the levels} */
  public IntParam autoregression() {
    return new IntParam(
        uid, "autoregression", "the order of noise that is autoregressive about the levels");
  }

  /** {@return the param for whether a reading of exactly 0 has an extra probability} */
  public BooleanParam zero() {
    return new BooleanParam(uid, "zero", "whether a reading of exactly 0 has an extra probability");
  }

  /** {@return the param for how many sensors are mixed in each state} */
  public IntParam components() {
    return new IntParam(uid, "components", "how many sensors are mixed in each state");
  }

  /** {@return the param for the number of trials behind each count, or its column} */
  public Param<String> trials() {
    return new Param<>(uid, "trials", "the number of trials behind each count, or its column");
  }

  /** {@return the param for the effects to fit, each such as rates=age,sex} */
  public StringArrayParam effects() {
    return new StringArrayParam(this, "effects", "the effects to fit, each such as rates=age,sex");
  }

  /** {@return the param for whether to estimate the initial law} */
  public BooleanParam freeInitial() {
    return new BooleanParam(uid, "freeInitial", "whether to estimate the initial law");
  }

  /** {@return the param for what rates are per if times are dates} */
  public Param<String> timeUnit() {
    return new Param<>(uid, "timeUnit", "what rates are per if times are dates");
  }

  /** {@return the param for how many guesses to climb from} */
  public IntParam restarts() {
    return new IntParam(uid, "restarts", "how many guesses to climb from", ParamValidators.gtEq(1));
  }

  /** {@return the param for the seed of the guesses} */
  public LongParam seed() {
    return new LongParam(uid, "seed", "the seed of the guesses");
  }

  /** {@return the param for the most steps of a climb} */
  public IntParam maxIter() {
    return new IntParam(uid, "maxIter", "the most steps of a climb", ParamValidators.gtEq(0));
  }

  /** {@return the param for the gain left at convergence} */
  public DoubleParam tol() {
    return new DoubleParam(uid, "tol", "the gain left at convergence", ParamValidators.gt(0));
  }

  /** {@return the param for whether to find standard errors} */
  public BooleanParam standardErrors() {
    return new BooleanParam(uid, "standardErrors", "whether to find standard errors");
  }

  /**
   * {@return this estimator}
   *
   * @param start the model to climb from, which is also the fit's constraints
   */
  public HiddenMarkov setStart(ModelFile start) {
    return (HiddenMarkov) set(startText(), PortableModel.text(start));
  }

  /**
   * {@return this estimator}
   *
   * @param states at least 1
   */
  public HiddenMarkov setStates(int states) {
    return (HiddenMarkov) set(states(), states);
  }

  /**
   * {@return this estimator}
   *
   * @param kind as in model files; {@code gaussian} by default
   */
  public HiddenMarkov setSensor(String kind) {
    return (HiddenMarkov) set(sensor(), kind);
  }

  /**
   * {@return this estimator}
   *
   * @param reads {@code cumulative}, {@code increment} or {@code average}; it implies an
   *     integrating sensor
   */
  public HiddenMarkov setReads(String reads) {
    return (HiddenMarkov) set(reads(), reads);
  }

  /**
   * {@return this estimator}
   *
   * @param continuous whether to fit rates; false by default
   */
  public HiddenMarkov setContinuous(boolean continuous) {
    return (HiddenMarkov) set(continuous(), continuous);
  }

  /**
   * {@return this estimator}
   *
   * @param byState whether each state has its own noise level; false by default
   */
  public HiddenMarkov setSpreadByState(boolean byState) {
    return (HiddenMarkov) set(spreadByState(), byState);
  }

  /**
   * {@return this estimator}
   *
   * @param correlated whether Gaussian noise is correlated from row to row; false by default
   */
  public HiddenMarkov setCorrelation(boolean correlated) {
    return (HiddenMarkov) set(correlation(), correlated);
  }

  /**
   * {@return this estimator}
   *
   * @param value the order of noise that is autoregressive about the levels
   */
  public HiddenMarkov setAutoregression(int value) {
    return (HiddenMarkov) set(autoregression(), value);
  }

  /**
   * {@return this estimator}
   *
   * @param value whether a reading of exactly 0 has an extra probability
   */
  public HiddenMarkov setZero(boolean value) {
    return (HiddenMarkov) set(zero(), value);
  }

  /**
   * {@return this estimator}
   *
   * @param value how many sensors are mixed in each state
   */
  public HiddenMarkov setComponents(int value) {
    return (HiddenMarkov) set(components(), value);
  }

  /**
   * {@return this estimator}
   *
   * @param value the number of trials behind each count, or its column
   */
  public HiddenMarkov setTrials(String value) {
    return (HiddenMarkov) set(trials(), value);
  }

  /**
   * {@return this estimator}
   *
   * @param value the effects to fit, each such as rates=age,sex
   */
  public HiddenMarkov setEffects(String... value) {
    return (HiddenMarkov) set(effects(), value);
  }

  /**
   * {@return this estimator}
   *
   * @param free whether to estimate the initial law; by default it is the stationary one
   */
  public HiddenMarkov setFreeInitial(boolean free) {
    return (HiddenMarkov) set(freeInitial(), free);
  }

  /**
   * {@return this estimator}
   *
   * @param unit {@code s} (the default), {@code ms}, {@code min}, {@code h}, {@code d}, ...
   */
  public HiddenMarkov setTimeUnit(String unit) {
    return (HiddenMarkov) set(timeUnit(), unit);
  }

  /**
   * {@return this estimator}
   *
   * @param count at least 1; the default grows with the number of states
   */
  public HiddenMarkov setRestarts(int count) {
    return (HiddenMarkov) set(restarts(), count);
  }

  /**
   * {@return this estimator}
   *
   * @param seed any number; 0 by default
   */
  public HiddenMarkov setSeed(long seed) {
    return (HiddenMarkov) set(seed(), seed);
  }

  /**
   * {@return this estimator}
   *
   * @param count as in {@link Fitter#withMaxIterations}
   */
  public HiddenMarkov setMaxIter(int count) {
    return (HiddenMarkov) set(maxIter(), count);
  }

  /**
   * {@return this estimator}
   *
   * @param tolerance as in {@link Fitter#withTolerance}
   */
  public HiddenMarkov setTol(double tolerance) {
    return (HiddenMarkov) set(tol(), tolerance);
  }

  /**
   * {@return this estimator}
   *
   * @param wanted true by default; they take a pass or two for each parameter
   */
  public HiddenMarkov setStandardErrors(boolean wanted) {
    return (HiddenMarkov) set(standardErrors(), wanted);
  }
}
