package org.wonham.spark;

import static org.apache.spark.sql.functions.abs;
import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.concat;
import static org.apache.spark.sql.functions.count;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.max;
import static org.apache.spark.sql.functions.nanvl;
import static org.apache.spark.sql.functions.not;
import static org.apache.spark.sql.functions.trim;
import static org.apache.spark.sql.functions.when;
import static org.apache.spark.sql.types.DataTypes.DoubleType;
import static org.apache.spark.sql.types.DataTypes.LongType;
import static org.apache.spark.sql.types.DataTypes.TimestampType;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;

/**
 * Reads CSV as text, and gives types only to the columns that need them. Spark's own inference
 * would merge the ids 007 and 7, and let one bad cell turn a whole column to text.
 */
final class CsvTable {
  /** Above this, a double would lose digits of the intervals between fractional times. */
  private static final double LARGE_TIME = 1e5;

  private final Dataset<Row> text;
  private final Map<String, Column> typed = new LinkedHashMap<>();
  private final List<Column> faults = new ArrayList<>();

  private CsvTable(Dataset<Row> text) {
    this.text = text;
  }

  /** A cell that does not convert makes its sequence a bad one. */
  static Dataset<Row> read(
      SparkSession spark,
      String[] paths,
      String delimiter,
      SequenceParams<?> params,
      boolean symbols) {
    CsvTable table =
        new CsvTable(
            spark
                .read()
                .option("header", true)
                .option("sep", delimiter)
                .option("escape", "\"")
                .option("enforceSchema", false)
                .option("mode", "FAILFAST")
                .csv(paths));
    table.find(params.getOrDefault(params.idCol()), "--id");
    for (String name : params.getOrDefault(params.valueCols())) {
      StructField value = table.find(name, "--value");
      if (!symbols) {
        table.convert(value, DoubleType, "a number");
      }
    }
    if (params instanceof HiddenMarkov fit) {
      for (String name : FitParams.options(fit).columns()) {
        Arrays.stream(table.text.schema().fields())
            .filter(field -> field.name().equalsIgnoreCase(name))
            .forEach(table::convertIfNumbers);
      }
    }
    if (params.isSet(params.sigmaCol())) {
      table.convert(
          table.find(params.getOrDefault(params.sigmaCol()), "--sigma"), DoubleType, "a number");
    }
    if (params.isSet(params.orderCol())) {
      table.convert(
          table.find(params.getOrDefault(params.orderCol()), "--order"),
          LongType,
          "a whole number");
    }
    StructField time = table.find(params.getOrDefault(params.timeCol()), "--time");
    DataType type = table.typeOfTimes(time);
    table.convert(time, type, type.equals(TimestampType) ? "an ISO 8601 date" : "a finite number");
    return table
        .text
        .withColumn(Columns.FAULT, coalesce(table.faults.toArray(Column[]::new)))
        .withColumns(table.typed);
  }

  private StructField find(String name, String option) {
    return Columns.find(text.schema(), name, option);
  }

  private static Column present(StructField field) {
    Column cell = trim(Columns.column(field));
    return when(not(cell.isInCollection(Symbols.MISSING)), cell);
  }

  /** Spark's cast also takes Java's literals, and would read 30d as 30. */
  private static Column number(Column cell) {
    return when(not(cell.rlike("[0-9.][dDfF]$|[xX]")), cell.try_cast(DoubleType));
  }

  private void convert(StructField field, DataType type, String wanted) {
    Column cell = present(field);
    Column converted = type.equals(DoubleType) ? number(cell) : cell.try_cast(type);
    typed.put(field.name(), converted);
    Column cause =
        concat(
            lit("column '" + field.name() + "' holds '"),
            cell,
            lit("', which is not " + wanted + "; correct the cell"));
    faults.add(when(cell.isNotNull().and(converted.isNull()), cause));
  }

  /** A covariate is a column of numbers if most of its cells are. */
  private void convertIfNumbers(StructField field) {
    Row counts = text.agg(count(number(present(field))), count(present(field))).first();
    if (2 * counts.getLong(0) >= counts.getLong(1)) {
      convert(field, DoubleType, "a number");
    }
  }

  /** Goes by the majority of the whole column, which takes a pass over the files. */
  private DataType typeOfTimes(StructField field) {
    Column cell = present(field);
    Column number = number(cell);
    Row counts =
        text.agg(
                count(number),
                count(cell.try_cast(LongType)),
                count(when(number.isNull(), cell.try_cast(TimestampType))),
                coalesce(max(abs(nanvl(number, lit(0.0)))), lit(0.0)))
            .first();
    if (counts.getLong(2) > counts.getLong(0)) {
      return TimestampType;
    }
    if (counts.getLong(1) == counts.getLong(0)) {
      return LongType;
    }
    double largest = counts.getDouble(3);
    return largest > LARGE_TIME && largest < 1e20
        ? DataTypes.createDecimalType(38, 18)
        : DoubleType;
  }
}
