package org.wonham.spark;

import java.time.Duration;
import org.apache.spark.ml.Model;
import org.apache.spark.ml.param.BooleanParam;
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
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import org.wonham.fit.Learner;
import org.wonham.io.ModelFile;
import org.wonham.sensor.Method;
import org.wonham.spark.Inference.Kind;

/**
 * Filters, smooths, decodes and scores every sequence of a DataFrame. The rows may come in any
 * order and any partitioning. Each method checks the schema at once, and throws {@link
 * IllegalArgumentException} if it is wrong. Results have the command line's columns.
 */
public final class HiddenMarkovModel extends Model<HiddenMarkovModel>
    implements SequenceParams<HiddenMarkovModel>, DefaultParamsWritable {
  private static final long serialVersionUID = 1;

  /** What the params belong to. */
  private final String uid;

  /** The report of the fit that made this. */
  private @Nullable FitSummary summary;

  /**
   * Creates one with no model, for Spark to load or copy into. Use {@link #of} instead.
   *
   * @param uid the stage's unique name
   */
  public HiddenMarkovModel(String uid) {
    this.uid = uid;
    Columns.setDefaults(this);
    setDefault(method(), "exact");
    setDefault(result(), "filter");
    setDefault(keepCols(), new String[0]);
    setDefault(probabilities(), false);
    setDefault(lag(), Integer.MAX_VALUE);
    setDefault(learn(), false);
  }

  /**
   * {@return a stage that runs a model file's model}
   *
   * @param file the model and its unit of time
   * @throws IllegalArgumentException if the sensor is a Java function, which cannot travel
   */
  public static HiddenMarkovModel of(ModelFile file) {
    HiddenMarkovModel stage = new HiddenMarkovModel(Identifiable.randomUID("hiddenMarkov"));
    stage.set(stage.modelText(), PortableModel.text(file));
    return stage.setMethod(Choice.word(file.model().sensor().method()));
  }

  /**
   * {@return a stage that runs a model, whose rates are per second if times are timestamps}
   *
   * @param model the model
   * @throws IllegalArgumentException if the sensor is a Java function, which cannot travel
   */
  public static HiddenMarkovModel of(org.wonham.Model model) {
    return of(ModelFile.of(model));
  }

  static HiddenMarkovModel fitted(String uid, ModelFile file, FitSummary summary) {
    HiddenMarkovModel stage = new HiddenMarkovModel(uid);
    stage.set(stage.modelText(), file.toYaml());
    stage.summary = summary;
    return stage;
  }

  /** {@return a reader of what {@link #write()} saved} */
  public static MLReader<HiddenMarkovModel> read() {
    return new DefaultParamsReader<>();
  }

  /**
   * {@return a saved stage}
   *
   * @param path where it was saved
   */
  public static HiddenMarkovModel load(String path) {
    return read().load(path);
  }

  /** {@return the model, with the report of its fit if it was fitted} */
  public ModelFile modelFile() {
    return portable().file();
  }

  /** {@return whether this came straight from a fit: as in Spark ML, a summary is not saved} */
  public boolean hasSummary() {
    return summary != null;
  }

  /**
   * {@return the fit's notes, and the sequences that it set aside}
   *
   * @throws IllegalStateException unless {@link #hasSummary()}
   */
  public FitSummary summary() {
    if (summary == null) {
      throw new IllegalStateException("only a model that comes straight from a fit has a summary");
    }
    return summary;
  }

  /**
   * Gives each row's belief from the rows up to it, holding no sequence in memory.
   *
   * <p>A stream needs {@link #setIdleTimeout}, and {@link #setLateness} or a watermark of its own.
   * Its results have two more columns, {@code row} and {@code late}, and its progress reports count
   * {@code rows}, {@code late} and {@code set_aside} in the observed metrics named {@link #uid()}.
   *
   * @param data a batch or a stream
   * @return id, time, {@code p_<state>}…, {@code mean}, {@code map}, {@code median}, {@code
   *     log_likelihood}
   */
  public Dataset<Row> filter(Dataset<?> data) {
    if (!data.isStreaming()) {
      return run(Kind.FILTER, data);
    }
    Columns columns = columns(Kind.FILTER, data.schema());
    if (!isForStreams(data.schema())) {
      throw new IllegalArgumentException(
          "to filter a stream, say how long to wait for rows out of order (setLateness) and how"
              + " long a silence ends a sequence (setIdleTimeout)");
    }
    long lateness = isSet(lateness()) ? (Long) getOrDefault(lateness()) : 0;
    return streamFilter(columns).apply(data, columns, lateness, uid);
  }

  /** Whether the stage has all that it needs to filter a stream of that schema. */
  private boolean isForStreams(StructType schema) {
    return isSet(idleTimeout()) && (isSet(lateness()) || EventTime.watermarked(schema) != null);
  }

  private StreamFilter streamFilter(Columns columns) {
    boolean all = (Boolean) getOrDefault(probabilities());
    return new StreamFilter(
        portable(), columns, all, (Long) getOrDefault(idleTimeout()), plan(Kind.FILTER));
  }

  /**
   * Gives each row's belief from all rows of its sequence, or those up to {@link #setLag} ahead.
   *
   * @param data a batch
   * @return id, time, {@code p_<state>}…, {@code mean}, {@code map}, {@code median}
   */
  public Dataset<Row> smooth(Dataset<?> data) {
    return run(Kind.SMOOTH, data);
  }

  /**
   * Gives each sequence's best path.
   *
   * @param data a batch
   * @return id, time, {@code state}, {@code value}
   */
  public Dataset<Row> decode(Dataset<?> data) {
    return run(Kind.DECODE, data);
  }

  /**
   * Gives the dwells of each sequence's best path.
   *
   * @param data a batch
   * @return id, {@code start}, {@code duration}, {@code state}, {@code value}, {@code rows}, {@code
   *     censored}
   */
  public Dataset<Row> dwells(Dataset<?> data) {
    return run(Kind.DWELLS, data);
  }

  /**
   * Gives each sequence's log-likelihood, holding no sequence in memory.
   *
   * @param data a batch
   * @return id, {@code rows}, {@code log_likelihood}
   */
  public Dataset<Row> score(Dataset<?> data) {
    return run(Kind.SCORE, data);
  }

  /** Calls the method that {@link #setResult} names. */
  @Override
  public Dataset<Row> transform(Dataset<?> data) {
    return kind() == Kind.FILTER ? filter(data) : run(kind(), data);
  }

  /**
   * A schema does not say whether it is a stream's, so this gives a stream's columns if the stage
   * filters, and has the settings that a stream needs.
   */
  @Override
  public StructType transformSchema(StructType schema) {
    Columns columns = columns(kind(), schema);
    return kind() == Kind.FILTER && isForStreams(schema)
        ? streamFilter(columns).schema()
        : inference(kind(), columns).output.schema;
  }

  private Dataset<Row> run(Kind kind, Dataset<?> data) {
    Columns columns = columns(kind, data.schema());
    Inference inference = inference(kind, columns);
    return Groups.map(data, columns, Encoders.row(inference.output.schema), inference);
  }

  private Columns columns(Kind kind, StructType schema) {
    boolean byRow = kind != Kind.SCORE && kind != Kind.DWELLS;
    String[] kept = byRow ? getOrDefault(keepCols()) : new String[0];
    return new Columns(schema, this, ReadingFormat.of(modelFile()), kept);
  }

  private Inference inference(Kind kind, Columns columns) {
    boolean all = (Boolean) getOrDefault(probabilities());
    return new Inference(kind, portable(), columns, all, (Integer) getOrDefault(lag()), plan(kind));
  }

  private @Nullable LearningPlan plan(Kind kind) {
    if (!(Boolean) getOrDefault(learn())) {
      if (isSet(memory())) {
        throw new IllegalArgumentException("memory is how much a learner remembers; set learn too");
      }
      return null;
    }
    if (kind != Kind.FILTER) {
      throw new IllegalArgumentException(
          "learn goes with filter, and not with " + Choice.word(kind) + "; fit a model first");
    }
    LearningPlan plan =
        new LearningPlan(
            portable(), isSet(memory()) ? (Long) getOrDefault(memory()) : Long.MAX_VALUE);
    // A start that cannot be learned is refused before any job.
    var unused = plan.learner();
    return plan;
  }

  private Kind kind() {
    return Kind.valueOf(Choice.constant(getOrDefault(result())));
  }

  private PortableModel portable() {
    return new PortableModel(
        getOrDefault(modelText()), Method.valueOf(Choice.constant(getOrDefault(method()))));
  }

  @Override
  public String uid() {
    return uid;
  }

  @Override
  public HiddenMarkovModel copy(ParamMap extra) {
    HiddenMarkovModel copy = copyValues(new HiddenMarkovModel(uid), extra);
    copy.summary = summary;
    return copy.setParent(parent());
  }

  /** {@return the param that holds the text of the model file} */
  public Param<String> modelText() {
    return new Param<>(uid, "modelText", "the text of the model file");
  }

  /** {@return the param for an integrating sensor's filter; {@code exact} by default} */
  public Param<String> method() {
    return Choice.param(this, "method", "an integrating sensor's filter", Method.values());
  }

  /** {@return the param for what {@link #transform} gives; {@code filter} by default} */
  public Param<String> result() {
    return Choice.param(this, "result", "what transform gives", Kind.values());
  }

  /** {@return the param for the columns copied to the results; none by default} */
  public StringArrayParam keepCols() {
    return new StringArrayParam(this, "keepCols", "more columns to copy to each row's results");
  }

  /** {@return the param for giving probabilities above 64 states; false by default} */
  public BooleanParam probabilities() {
    return new BooleanParam(uid, "probabilities", "whether to give more than 64 probabilities");
  }

  /** {@return the param for how far the smoother looks ahead; all the way by default} */
  public IntParam lag() {
    return new IntParam(uid, "lag", "the rows that smooth looks ahead", ParamValidators.gtEq(0));
  }

  /** {@return the param for refitting each id's model as it is filtered; false by default} */
  public BooleanParam learn() {
    return new BooleanParam(uid, "learn", "whether filter refits each id's model as rows arrive");
  }

  /** {@return the param for the rows that a learner remembers; all by default} */
  public LongParam memory() {
    return new LongParam(
        uid,
        "memory",
        "the rows that a learner remembers",
        ParamValidators.gtEq(Learner.LEAST_MEMORY));
  }

  /** {@return the param for a stream's watermark delay, in milliseconds} */
  public LongParam lateness() {
    return new LongParam(
        uid, "lateness", "a stream's watermark delay, in milliseconds", ParamValidators.gtEq(0));
  }

  /** {@return the param for the silence that ends a streamed sequence, in milliseconds} */
  public LongParam idleTimeout() {
    return new LongParam(
        uid,
        "idleTimeout",
        "the silence that ends a streamed sequence, in milliseconds",
        ParamValidators.gt(0));
  }

  /**
   * {@return this stage}
   *
   * @param name {@code exact}, {@code proximal}, {@code proximal-explicit} or {@code
   *     euler-maruyama}
   */
  public HiddenMarkovModel setMethod(String name) {
    return (HiddenMarkovModel) set(method(), name);
  }

  /**
   * {@return this stage}
   *
   * @param name {@code filter}, {@code smooth}, {@code decode}, {@code dwells} or {@code score}
   */
  public HiddenMarkovModel setResult(String name) {
    return (HiddenMarkovModel) set(result(), name);
  }

  /**
   * {@return this stage}
   *
   * @param names columns that filter, smooth and decode copy to their results, after the time
   */
  public HiddenMarkovModel setKeepCols(String... names) {
    return (HiddenMarkovModel) set(keepCols(), names.clone());
  }

  /**
   * {@return this stage}
   *
   * @param all whether to give the probabilities even if there are more than 64
   */
  public HiddenMarkovModel setProbabilities(boolean all) {
    return (HiddenMarkovModel) set(probabilities(), all);
  }

  /**
   * {@return this stage}
   *
   * @param rows how many rows after its own a smoothed belief uses
   */
  public HiddenMarkovModel setLag(int rows) {
    return (HiddenMarkovModel) set(lag(), rows);
  }

  /**
   * {@return this stage}
   *
   * @param learns whether {@link #filter} takes the model as a start, and gives each id a {@link
   *     Learner}. Its results then have a column {@code model}: a model file's text where the model
   *     changes, and null elsewhere
   */
  public HiddenMarkovModel setLearn(boolean learns) {
    return (HiddenMarkovModel) set(learn(), learns);
  }

  /**
   * {@return this stage}
   *
   * @param rows about how many a learner remembers, so that it follows parameters that drift
   */
  public HiddenMarkovModel setMemory(long rows) {
    return (HiddenMarkovModel) set(memory(), rows);
  }

  /**
   * {@return this stage}
   *
   * @param delay how far behind the stream's latest time a row may come and still be put in order
   */
  public HiddenMarkovModel setLateness(Duration delay) {
    return (HiddenMarkovModel) set(lateness(), delay.toMillis());
  }

  /**
   * {@return this stage}
   *
   * @param silence a gap in event time after which an id's filter is dropped, and starts afresh
   */
  public HiddenMarkovModel setIdleTimeout(Duration silence) {
    return (HiddenMarkovModel) set(idleTimeout(), silence.toMillis());
  }
}
