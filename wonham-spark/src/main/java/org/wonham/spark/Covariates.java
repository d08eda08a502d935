package org.wonham.spark;

import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.sql.Row;
import org.wonham.Recording;

/**
 * Where the selected rows keep the columns that a model names.
 *
 * @param readingNames what its terms call the readings; none if it has no terms
 */
record Covariates(List<Source> sources, List<String> readingNames) implements Serializable {
  /** A column, which is selected as text or as numbers, and is to be given as either. */
  record Source(String name, int place, boolean isText, boolean needsNumbers)
      implements Serializable {}

  Recording addTo(Recording plain, List<Row> rows) {
    Recording recording = readingNames.isEmpty() ? plain : plain.withReadingNames(readingNames);
    for (Source source : sources) {
      if (source.isText && !source.needsNumbers) {
        recording =
            recording.withColumn(
                source.name,
                rows.stream().map(row -> Symbols.present(row.getString(source.place))).toList());
      } else {
        recording =
            recording.withColumn(
                source.name,
                IntStream.range(0, rows.size())
                    .mapToDouble(
                        r ->
                            source.isText
                                ? Symbols.number(rows.get(r).getString(source.place), r)
                                : rows.get(r).getDouble(source.place))
                    .toArray());
      }
    }
    return recording;
  }
}
