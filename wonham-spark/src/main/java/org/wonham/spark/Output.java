package org.wonham.spark;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import org.wonham.io.ResultTable;

/** A table of results: columns copied from the input, the results, and perhaps an error. */
final class Output implements Serializable {
  private static final long serialVersionUID = 1;
  private static final Map<Class<?>, DataType> TYPES =
      Map.of(
          Double.class,
          DataTypes.DoubleType,
          Long.class,
          DataTypes.LongType,
          String.class,
          DataTypes.StringType,
          Boolean.class,
          DataTypes.BooleanType);

  final StructType schema;

  private final int[] copied;
  private final int width;

  private Output(Columns columns, int[] copied, List<StructField> inputs, StructType results) {
    StructType made =
        columns.layout.setsAside() ? results.add("error", DataTypes.StringType) : results;
    List<StructField> fields = new ArrayList<>();
    for (StructField input : inputs) {
      if (fields.stream().anyMatch(field -> field.name().equalsIgnoreCase(input.name()))
          || List.of(made.fieldNames()).stream().anyMatch(input.name()::equalsIgnoreCase)) {
        throw new IllegalArgumentException(
            "the results would have two columns named '"
                + input.name()
                + "'; rename the input's, or leave it out of keepCols");
      }
      fields.add(field(input.name(), input.dataType()));
    }
    fields.addAll(List.of(made.fields()));
    this.schema = DataTypes.createStructType(fields);
    this.copied = copied;
    this.width = fields.size();
  }

  /** Results that follow the id, the time and the kept columns. */
  static Output of(Columns columns, ResultTable table, boolean learns, StructField... more) {
    List<String> names = table.columns();
    // A dwell's start is a result, which a bad sequence does not have.
    boolean byRow = names.get(0).equals("time");
    List<StructField> inputs = new ArrayList<>(List.of(columns.id));
    List<StructField> results = new ArrayList<>();
    if (byRow) {
      inputs.add(columns.time);
    } else {
      results.add(field(names.get(0), columns.time.dataType()));
    }
    inputs.addAll(columns.kept);
    int[] copied = new int[inputs.size()];
    Arrays.setAll(copied, i -> i <= RowLayout.TIME ? i : columns.layout.firstKept() + i - 2);
    for (int i = 1; i < names.size(); i++) {
      results.add(field(names.get(i), Objects.requireNonNull(TYPES.get(table.type(i)))));
    }
    if (learns) {
      results.add(field(LearningPlan.COLUMN, DataTypes.StringType));
    }
    results.addAll(List.of(more));
    return new Output(columns, copied, inputs, DataTypes.createStructType(results));
  }

  static StructField field(String name, DataType type) {
    return DataTypes.createStructField(name, type, true);
  }

  /** Results that follow the id alone. */
  static Output byId(Columns columns, StructType results) {
    return new Output(columns, new int[] {RowLayout.ID}, List.of(columns.id), results);
  }

  int width() {
    return width;
  }

  /** The cells of a row whose results are yet to be filled in. */
  @Nullable Object[] cells(Row input) {
    @Nullable Object[] cells = new Object[width];
    for (int i = 0; i < copied.length; i++) {
      cells[i] = input.get(copied[i]);
    }
    return cells;
  }

  /** The cells of one of a table's rows. */
  @Nullable Object[] cells(Row input, ResultTable.Rows results, int row) {
    @Nullable Object[] cells = cells(input);
    cells[RowLayout.TIME] = input.get(RowLayout.TIME);
    results.write(row, new Filler(cells, Math.max(copied.length, RowLayout.TIME + 1)));
    return cells;
  }

  Row row(Row input, Object... results) {
    @Nullable Object[] cells = cells(input);
    System.arraycopy(results, 0, cells, copied.length, results.length);
    return wrap(cells);
  }

  @Nullable Object[] failed(Row input, @Nullable String error) {
    @Nullable Object[] cells = cells(input);
    cells[width - 1] = error;
    return cells;
  }

  static Row wrap(@Nullable Object[] cells) {
    return RowFactory.create(cells);
  }

  private static final class Filler implements ResultTable.Cells {
    private final @Nullable Object[] cells;
    private int next;

    Filler(@Nullable Object[] cells, int first) {
      this.cells = cells;
      this.next = first;
    }

    @Override
    public Filler number(double value) {
      return put(value);
    }

    @Override
    public Filler integer(long value) {
      return put(value);
    }

    @Override
    public Filler text(String value) {
      return put(value);
    }

    @Override
    public Filler flag(boolean value) {
      return put(value);
    }

    private Filler put(Object value) {
      cells[next++] = value;
      return this;
    }
  }
}
