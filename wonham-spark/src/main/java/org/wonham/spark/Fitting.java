package org.wonham.spark;

import static org.apache.spark.sql.functions.size;
import static org.apache.spark.sql.types.DataTypes.BooleanType;
import static org.apache.spark.sql.types.DataTypes.DoubleType;
import static org.apache.spark.sql.types.DataTypes.IntegerType;
import static org.apache.spark.sql.types.DataTypes.LongType;
import static org.apache.spark.sql.types.DataTypes.StringType;

import java.math.BigDecimal;
import java.util.Comparator;
import java.util.List;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.slf4j.LoggerFactory;
import org.wonham.InvalidModelException;
import org.wonham.InvalidReadingException;
import org.wonham.Recording;
import org.wonham.fit.Fit;
import org.wonham.fit.Fitter;
import org.wonham.fit.UnfittableDataException;
import org.wonham.sensor.Support;
import scala.jdk.javaapi.CollectionConverters;

/** An estimator's work on one DataFrame: one model for all of it, or one for each id. */
final class Fitting {
  private static final int MOST_SYMBOLS = 10_000;

  private static final StructType EACH =
      new StructType()
          .add("model", StringType)
          .add("log_likelihood", DoubleType)
          .add("aic", DoubleType)
          .add("bic", DoubleType)
          .add("parameters", IntegerType)
          .add("observations", LongType)
          .add("converged", BooleanType)
          .add("notes", DataTypes.createArrayType(StringType));

  private final Dataset<?> data;
  private final String uid;
  private final FitPlan plan;
  private final Columns columns;

  Fitting(HiddenMarkov estimator, Dataset<?> data) {
    if (data.isStreaming()) {
      throw new IllegalArgumentException("a stream cannot be fitted; fit a batch of its past rows");
    }
    this.data = data;
    uid = estimator.uid();
    HiddenMarkov params = estimator.copy(ParamMap.empty());
    ReadingFormat assumed = check(params, data.schema()).shape;
    String[] names = params.getOrDefault(params.valueCols());
    StructField value = Columns.find(data.schema(), names[0], "valueCols");
    Support open = params.isSet(params.startText()) ? null : FitPlan.support(params);
    plan =
        new FitPlan(
            params,
            open != null && open.hasColumns() && Columns.holdsArrays(value)
                ? commonestLength(value)
                : assumed.width(),
            open == Support.SYMBOL ? symbols(value) : List.of());
    columns = new Columns(data.schema(), params, plan.shape);
  }

  /**
   * Checks the params and the schema without running a job, assuming what only the data can tell.
   */
  static FitPlan check(HiddenMarkov params, StructType schema) {
    Support support = FitPlan.support(params);
    int named = Math.max(1, params.getOrDefault(params.valueCols()).length);
    FitPlan plan =
        new FitPlan(
            params,
            support.hasColumns() ? named : 1,
            support == Support.SYMBOL ? List.of("") : List.of());
    var unused = new Columns(schema, params, plan.shape);
    return plan;
  }

  private int commonestLength(StructField field) {
    Column array = Columns.array(field);
    return data.where(array.isNotNull()).groupBy(size(array)).count().collectAsList().stream()
        .filter(row -> row.getInt(0) > 0)
        .max(Comparator.<Row>comparingLong(row -> row.getLong(1)).thenComparing(r -> r.getInt(0)))
        .map(row -> row.getInt(0))
        .orElseThrow(() -> noReadings(field));
  }

  private List<String> symbols(StructField field) {
    List<String> symbols =
        data
            .select(Columns.column(field).cast(StringType))
            .distinct()
            .limit(MOST_SYMBOLS)
            .collectAsList()
            .stream()
            .map(row -> row.isNullAt(0) ? "" : row.getString(0).strip())
            .toList();
    if (symbols.size() == MOST_SYMBOLS) {
      throw new IllegalArgumentException(
          "column '%s' has %d different symbols or more; check that it holds labels"
              .formatted(field.name(), MOST_SYMBOLS));
    }
    symbols =
        symbols.stream().filter(s -> !Symbols.MISSING.contains(s)).distinct().sorted().toList();
    if (symbols.isEmpty()) {
      throw noReadings(field);
    }
    boolean numbers = symbols.stream().allMatch(s -> s.matches("-?\\d+(\\.\\d+)?"));
    return numbers
        ? symbols.stream().sorted(Comparator.comparing(BigDecimal::new)).toList()
        : symbols;
  }

  private static IllegalArgumentException noReadings(StructField field) {
    return new IllegalArgumentException("column '" + field.name() + "' has no readings to fit");
  }

  HiddenMarkovModel pooled() {
    Fitter fitter = plan.fitter();
    try (Fleet fleet = new Fleet(data, columns, plan)) {
      Fit fit = fitter.fit(fleet, fleet.sample);
      if (fleet.setAside > 0) {
        LoggerFactory.getLogger(HiddenMarkov.class)
            .warn(
                "The fit set {} sequence(s) aside, such as {}",
                fleet.setAside,
                fleet.errors.get(0));
      }
      return HiddenMarkovModel.fitted(
          uid,
          plan.options().modelFile(fit),
          new FitSummary(fit.notes(), fleet.sequences, fleet.setAside, fleet.errors));
    }
  }

  Dataset<Row> each() {
    Output output = Output.byId(columns, EACH);
    RowLayout layout = columns.layout;
    FitPlan travelling = plan;
    return Groups.map(
        data,
        columns,
        Encoders.row(output.schema),
        rows -> List.of(fitOne(Groups.rest(rows), layout, travelling, output)).iterator());
  }

  private static Row fitOne(List<Row> rows, RowLayout layout, FitPlan plan, Output output) {
    Row first = rows.get(0);
    Fit fit;
    try {
      Recording recording = layout.recording(rows);
      fit = OneCore.call(() -> plan.fitter().fit(recording));
    } catch (InvalidReadingException fault) {
      return Output.wrap(output.failed(first, layout.setAside(rows.get((int) fault.row()), fault)));
    } catch (UnfittableDataException | InvalidModelException fault) {
      String cause = String.valueOf(fault.getMessage());
      return Output.wrap(output.failed(first, layout.setAside(first.get(RowLayout.ID), cause)));
    }
    return output.row(
        first,
        plan.options().modelFile(fit).toYaml(),
        fit.logLikelihood(),
        fit.aic(),
        fit.bic(),
        fit.parameters(),
        fit.observations(),
        fit.converged(),
        CollectionConverters.asScala(fit.notes()).toList());
  }
}
