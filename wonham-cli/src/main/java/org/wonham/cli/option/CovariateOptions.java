package org.wonham.cli.option;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.wonham.Model;
import org.wonham.Recording;
import org.wonham.cli.terminal.UsageException;
import org.wonham.io.DataReader;
import org.wonham.io.DataSet;
import org.wonham.io.ReadOptions;
import picocli.CommandLine.Option;

/** The options that give covariates where there are no data: a table, and values that stay put. */
public final class CovariateOptions {
  public static final String AT = "Values of covariates, such as age=50,sex=F.";

  @Option(
      names = "--covariates",
      order = 10,
      paramLabel = "TABLE",
      description = "A table with the covariates, and perhaps the time, of each row to be made.")
  public @Nullable String table;

  @Option(names = "--at", order = 11, paramLabel = "COLUMN=VALUE", description = AT)
  List<String> at = new ArrayList<>();

  /** Splits what was typed after {@code --at}, and checks it against a model. */
  public static Map<String, String> values(List<String> typed, Model model) {
    Map<String, String> values = new LinkedHashMap<>();
    for (String pair :
        typed.stream().flatMap(pairs -> Arrays.stream(pairs.split(",(?=[^,]*=)", -1))).toList()) {
      int sign = pair.indexOf('=');
      if (sign <= 0
          || values.put(pair.substring(0, sign).strip(), pair.substring(sign + 1).strip())
              != null) {
        throw new UsageException(
            "--at takes each column once, with its value, as in age=50,sex=F; not '" + pair + "'");
      }
    }
    try {
      var unused = model.at(values);
    } catch (IllegalArgumentException fault) {
      throw new UsageException("--at: " + fault.getMessage());
    }
    return values;
  }

  public Map<String, String> constants(Model model) {
    return values(at, model);
  }

  /** Reads the table, but for the columns that come from elsewhere. */
  public DataSet read(ReadOptions options, Model model, List<String> supplied) {
    List<String> skipped =
        Stream.concat(supplied.stream(), constants(model).keySet().stream()).toList();
    try (DataReader reader =
        DataReader.open(List.of(Objects.requireNonNull(table)), options.withoutReadings(skipped))) {
      return DataSet.read(reader);
    }
  }

  /** Returns some rows with the constants, and the columns of as many rows of a table. */
  public static Recording filled(
      Recording rows, Map<String, String> constants, @Nullable Recording table) {
    Recording filled = rows;
    double[] column = new double[rows.rows()];
    for (String name : table == null ? List.<String>of() : table.columnNames()) {
      Objects.requireNonNull(table).copyColumn(name, 0, column.length, column);
      filled =
          filled.hasColumn(name) ? filled : filled.withColumn(name, column, table.labels(name));
    }
    for (Map.Entry<String, String> constant : constants.entrySet()) {
      boolean isNumber = constant.getValue().matches("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?");
      Arrays.fill(column, isNumber ? Double.parseDouble(constant.getValue()) : 0);
      filled =
          filled.withColumn(
              constant.getKey(), column, isNumber ? List.of() : List.of(constant.getValue()));
    }
    return filled;
  }
}
