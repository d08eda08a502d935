package org.wonham.spark;

import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.concat;
import static org.apache.spark.sql.functions.get;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.nanvl;
import static org.apache.spark.sql.functions.size;
import static org.apache.spark.sql.functions.timestamp_diff;
import static org.apache.spark.sql.functions.unix_date;
import static org.apache.spark.sql.functions.unix_micros;
import static org.apache.spark.sql.functions.when;
import static org.apache.spark.sql.functions.xxhash64;
import static org.apache.spark.sql.types.DataTypes.BooleanType;
import static org.apache.spark.sql.types.DataTypes.ByteType;
import static org.apache.spark.sql.types.DataTypes.DateType;
import static org.apache.spark.sql.types.DataTypes.DoubleType;
import static org.apache.spark.sql.types.DataTypes.FloatType;
import static org.apache.spark.sql.types.DataTypes.IntegerType;
import static org.apache.spark.sql.types.DataTypes.LongType;
import static org.apache.spark.sql.types.DataTypes.ShortType;
import static org.apache.spark.sql.types.DataTypes.TimestampNTZType;
import static org.apache.spark.sql.types.DataTypes.TimestampType;

import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.ml.functions;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.KeyValueGroupedDataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.expressions.RowOrdering;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.wonham.io.ReadOptions;

/** Checks a DataFrame's schema, and selects from it the rows that a {@link RowLayout} reads. */
final class Columns {
  /** An optional column of text: where it is not null, it says why the row cannot be used. */
  static final String FAULT = "_wonham_fault";

  final StructField id;
  final StructField time;
  final List<StructField> kept = new ArrayList<>();
  final RowLayout layout;

  private final StructType schema;
  private final List<Column> selected = new ArrayList<>();
  private final List<Column> faults = new ArrayList<>();

  Columns(StructType schema, SequenceParams<?> params, ReadingFormat shape, String... keep) {
    this.schema = schema;
    id = find(schema, params.getOrDefault(params.idCol()), "idCol");
    require(RowOrdering.isOrderable(id.dataType()), id, "ids that Spark can sort");
    add(column(id));
    time = find(schema, params.getOrDefault(params.timeCol()), "timeCol");
    boolean dated = !(time.dataType() instanceof NumericType);
    // A NaN would sort last, and be found only when the rows before it had gone out.
    boolean floating = List.of(FloatType, DoubleType).contains(time.dataType());
    add(floating ? nanvl(column(time), lit(null).cast(time.dataType())) : column(time));
    int clock = dated ? add(microseconds()) : RowLayout.TIME;

    if (params.isSet(params.orderCol())) {
      StructField order = find(schema, params.getOrDefault(params.orderCol()), "orderCol");
      require(isWhole(order.dataType()), order, "whole numbers");
      add(column(order));
    }
    int reading = selected.size();
    boolean byName = !params.isSet(params.valueCols()) && !shape.readings().get(0).name().isEmpty();
    String[] values =
        byName
            ? shape.readings().stream().map(ReadingFormat.Reading::name).toArray(String[]::new)
            : params.getOrDefault(params.valueCols());
    addReading(values, shape);
    int sigma = params.isSet(params.sigmaCol()) ? addSigma(params, shape) : RowLayout.ABSENT;
    Covariates covariates = addCovariates(values, shape, dated);
    for (String name : keep) {
      kept.add(find(schema, name, "keepCols"));
    }
    if (!kept.isEmpty()) {
      add(xxhash64(kept.stream().map(Columns::hashable).toArray(Column[]::new)));
    }
    int firstKept = selected.size();
    kept.forEach(field -> add(column(field)));
    if (List.of(schema.fieldNames()).contains(FAULT)) {
      faults.add(col(FAULT));
    }
    layout =
        new RowLayout(
            shape,
            clock,
            dated ? 1e6 * ReadOptions.secondsPer(shape.timeUnit()) : 1,
            reading,
            sigma,
            covariates,
            firstKept,
            kept.size(),
            faults.isEmpty() ? RowLayout.ABSENT : add(coalesce(faults.toArray(Column[]::new))),
            params.isSet(params.firstInterval())
                ? (Double) params.getOrDefault(params.firstInterval())
                : Double.NaN,
            params.getOrDefault(params.handleInvalid()).equals("keep"));
  }

  static void setDefaults(SequenceParams<?> params) {
    params.setDefault(params.idCol(), "id");
    params.setDefault(params.timeCol(), "time");
    params.setDefault(params.valueCols(), new String[] {"value"});
    params.setDefault(params.handleInvalid(), "error");
  }

  /** The columns of the layout, and then any others. */
  Dataset<Row> select(Dataset<?> data, Column... more) {
    return data.select(Stream.concat(selected.stream(), Stream.of(more)).toArray(Column[]::new));
  }

  /** Groups selected rows by id. */
  static KeyValueGroupedDataset<Row, Row> byId(Dataset<Row> rows) {
    StructType key = new StructType().add(rows.schema().fields()[RowLayout.ID]);
    return rows.groupBy(at(RowLayout.ID)).as(Encoders.row(key), Encoders.row(rows.schema()));
  }

  /** The order of {@link RowLayout#compare}, for Spark's sorter. */
  Column[] order() {
    return IntStream.range(layout.clock(), layout.firstKept())
        .mapToObj(Columns::at)
        .toArray(Column[]::new);
  }

  /** A selected column, by its place in the layout. */
  static Column at(int index) {
    return col("c" + index);
  }

  static Column column(StructField field) {
    return col("`" + field.name().replace("`", "``") + "`");
  }

  /** The values of a column of arrays or ML vectors, as an array. */
  static Column array(StructField field) {
    Column column = column(field);
    return field.dataType() instanceof ArrayType
        ? column
        : when(column.isNotNull(), functions.vector_to_array(column, "float64"));
  }

  static boolean holdsArrays(StructField field) {
    return field.dataType().equals(SQLDataTypes.VectorType())
        || (field.dataType() instanceof ArrayType array
            && array.elementType() instanceof NumericType);
  }

  /** Finds a column as Spark does by default, whatever its case, but prefers the exact name. */
  static StructField find(StructType schema, String name, String param) {
    List<StructField> like =
        Arrays.stream(schema.fields()).filter(f -> f.name().equalsIgnoreCase(name)).toList();
    List<StructField> exact = like.stream().filter(f -> f.name().equals(name)).toList();
    List<StructField> found = exact.isEmpty() ? like : exact;
    if (found.size() != 1) {
      throw new IllegalArgumentException(
          "%s is '%s', but %s column has that name; the columns are %s"
              .formatted(
                  param,
                  name,
                  found.isEmpty() ? "no" : "more than one",
                  String.join(
                      ", ",
                      Arrays.stream(schema.fieldNames()).filter(n -> !n.equals(FAULT)).toList())));
    }
    return found.get(0);
  }

  private int add(Column column) {
    selected.add(column.as("c" + selected.size()));
    return selected.size() - 1;
  }

  /** Counts on the calendar where there is no zone, so the session's zone changes nothing. */
  private Column microseconds() {
    DataType type = time.dataType();
    if (type.equals(DateType)) {
      return unix_date(column(time)).cast(LongType).multiply(86_400_000_000L);
    }
    if (type.equals(TimestampNTZType)) {
      return timestamp_diff("MICROSECOND", lit(LocalDateTime.of(1970, 1, 1, 0, 0)), column(time));
    }
    require(type.equals(TimestampType), time, "numbers, timestamps or dates");
    return unix_micros(column(time));
  }

  private void addReading(String[] names, ReadingFormat shape) {
    List<StructField> fields =
        Arrays.stream(names).map(name -> find(schema, name, "valueCols")).toList();
    if (fields.size() == 1 && !shape.readsText() && holdsArrays(fields.get(0))) {
      Column array = array(fields.get(0));
      for (int i = 0; i < shape.width(); i++) {
        add(number(get(array, lit(i))));
      }
      Column cause =
          concat(
              lit("the sensor reads " + shape.width() + " value(s) a row, but the row has "),
              size(array).cast(DataTypes.StringType));
      faults.add(when(array.isNotNull().and(size(array).notEqual(shape.width())), cause));
      return;
    }
    if (fields.size() != shape.width()) {
      throw new IllegalArgumentException(
          "the sensor reads %d value(s) a row, but valueCols names %d column(s); name one for each"
              .formatted(shape.width(), fields.size()));
    }
    for (StructField field : fields) {
      DataType type = field.dataType();
      if (!shape.readsText()) {
        require(type instanceof NumericType, field, "numbers");
        add(number(column(field)));
      } else {
        require(
            type instanceof StringType || type instanceof NumericType || type.equals(BooleanType),
            field,
            "symbols: text, numbers or booleans");
        add(column(field).cast(DataTypes.StringType));
      }
    }
  }

  /** The readings and the time may also go by the names that terms give them in any table. */
  private Covariates addCovariates(String[] values, ReadingFormat shape, boolean dated) {
    List<Covariates.Source> sources = new ArrayList<>();
    List<String> readingNames =
        new ArrayList<>(
            shape.named().isEmpty() || values.length != shape.width()
                ? List.of()
                : List.of(values));
    shape
        .named()
        .forEach(
            (name, needsNumbers) -> {
              boolean absent = Arrays.stream(schema.fieldNames()).noneMatch(name::equalsIgnoreCase);
              int reading =
                  readingNames.stream().map(name::equalsIgnoreCase).toList().indexOf(true);
              if (reading >= 0) {
                readingNames.set(reading, name);
              } else if (!(absent && name.matches("y\\d*"))) {
                StructField field =
                    absent && name.equals("time")
                        ? time
                        : find(schema, name, "a column of the model");
                boolean isClock = dated && field.equals(time);
                boolean isText = !isClock && !(field.dataType() instanceof NumericType);
                Column cells =
                    isText
                        ? column(field).cast(DataTypes.StringType)
                        : number(
                            isClock
                                ? microseconds()
                                    .divide(1e6 * ReadOptions.secondsPer(shape.timeUnit()))
                                : column(field));
                sources.add(new Covariates.Source(name, add(cells), isText, needsNumbers));
              }
            });
    return new Covariates(sources, readingNames);
  }

  private int addSigma(SequenceParams<?> params, ReadingFormat shape) {
    if (!shape.integrating()) {
      throw new IllegalArgumentException(
          "sigmaCol is set, but only an integrating sensor takes a noise level for each row");
    }
    StructField sigma = find(schema, params.getOrDefault(params.sigmaCol()), "sigmaCol");
    require(sigma.dataType() instanceof NumericType, sigma, "numbers");
    return add(number(column(sigma)));
  }

  private static Column number(Column column) {
    return coalesce(column.cast(DoubleType), lit(Double.NaN));
  }

  /** Spark hashes no maps or variants, but it prints them. */
  private static Column hashable(StructField field) {
    return RowOrdering.isOrderable(field.dataType())
        ? column(field)
        : column(field).cast(DataTypes.StringType);
  }

  private static boolean isWhole(DataType type) {
    return List.of(ByteType, ShortType, IntegerType, LongType).contains(type);
  }

  private static void require(boolean holds, StructField field, String wanted) {
    if (!holds) {
      throw new IllegalArgumentException(
          "column '%s' is of type %s, but must hold %s; cast it, or choose another"
              .formatted(field.name(), field.dataType().simpleString(), wanted));
    }
  }
}
