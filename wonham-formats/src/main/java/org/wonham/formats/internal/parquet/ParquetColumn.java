package org.wonham.formats.internal.parquet;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.format.FieldRepetitionType;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.Type;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.Type.Repetition;
import org.wonham.io.internal.table.Guard;
import org.wonham.io.internal.table.InputName;
import org.wonham.io.internal.table.Limits;
import org.wonham.io.internal.table.Row;
import org.wonham.io.internal.text.Text;
import org.wonham.io.internal.text.TimeText;

/**
 * A leaf of a Parquet file's schema.
 *
 * @param name its path, with points between the steps
 * @param place its place among the leaves
 * @param cell adds the reader's value to a row
 */
record ParquetColumn(
    String name, int place, ColumnDescriptor descriptor, BiConsumer<ColumnReader, Row> cell) {
  private static final String PANDAS_INDEX = "__index_level_";

  /** The columns, but for an index of whole numbers that pandas saved. Any other comes first. */
  static List<ParquetColumn> of(FileMetaData footer, InputName source) {
    Walk walk = new Walk(footer.getSchema().iterator(), ArrowDurations.perSecond(footer));
    walk.addChildren(walk.schema.next(), List.of(), 0, 0);
    if (walk.leaves > Limits.COLUMNS) {
      throw source.error(Limits.TOO_WIDE);
    }
    return walk.columns;
  }

  private static final class Walk {
    final Iterator<SchemaElement> schema;
    final Map<String, Integer> durations;
    final List<ParquetColumn> columns = new ArrayList<>();
    int leaves;

    Walk(Iterator<SchemaElement> schema, Map<String, Integer> durations) {
      this.schema = schema;
      this.durations = durations;
    }

    void addChildren(SchemaElement parent, List<String> above, int repeated, int defined) {
      Guard.require(above.size() < Limits.NESTING, "a shallow schema");
      for (int child = 0; child < parent.getNum_children(); child++) {
        SchemaElement field = schema.next();
        List<String> path = Stream.concat(above.stream(), Stream.of(field.getName())).toList();
        int repetition =
            repeated + (field.getRepetition_type() == FieldRepetitionType.REPEATED ? 1 : 0);
        int definition =
            defined + (field.getRepetition_type() == FieldRepetitionType.REQUIRED ? 0 : 1);
        if (field.getNum_children() > 0 || !field.isSetType()) {
          addChildren(field, path, repetition, definition);
        } else {
          addLeaf(field, path, repetition, definition);
        }
      }
    }

    private void addLeaf(SchemaElement field, List<String> path, int repetition, int definition) {
      String storage = field.getType() == Type.BYTE_ARRAY ? "BINARY" : field.getType().name();
      PrimitiveType type =
          new PrimitiveType(
              Repetition.OPTIONAL,
              PrimitiveType.PrimitiveTypeName.valueOf(storage),
              field.getType_length(),
              field.getName());
      ColumnDescriptor descriptor =
          new ColumnDescriptor(path.toArray(new String[0]), type, repetition, definition);
      String name = repetition > 0 ? path.get(0) : String.join(".", path);
      Integer perSecond = field.getType() == Type.INT64 ? durations.get(name) : null;
      BiConsumer<ColumnReader, Row> cell =
          perSecond == null
              ? ParquetCells.of(field)
              : (reader, row) -> row.add(TimeText.duration(reader.getLong(), perSecond));
      int place = leaves++;
      if (!name.startsWith(PANDAS_INDEX)) {
        columns.add(new ParquetColumn(Text.tidy(name), place, descriptor, cell));
      } else if (perSecond != null || !ParquetCells.isWhole(field)) {
        columns.add(0, new ParquetColumn("index", place, descriptor, cell));
      }
    }
  }
}
