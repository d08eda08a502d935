package org.wonham.internal.family;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.wonham.InvalidModelException;
import org.wonham.internal.sensor.Composite;
import org.wonham.internal.sensor.FamilySensor;
import org.wonham.sensor.Distribution;
import org.wonham.sensor.Family;
import org.wonham.sensor.Moments;
import org.wonham.sensor.ReadingColumn;
import org.wonham.sensor.Support;

/** A sensor for each named column. Each column may be missing alone. */
final class ColumnsFamily extends Composite {
  private final List<ReadingColumn> columns = new ArrayList<>();

  ColumnsFamily(Map<String, FamilySensor> parts) {
    super("columns", "a sensor for each column", Support.VECTOR, Parts.COLUMNS, parts);
    parts.forEach(
        (name, part) -> {
          if (part.family().support().hasColumns()) {
            throw new InvalidModelException(
                "sensor.columns: '"
                    + name
                    + "' is one column, and a "
                    + part.kind()
                    + " sensor reads several");
          }
          ReadingColumn own = part.readingColumns().get(0);
          columns.add(
              new ReadingColumn(name, own.support(), own.symbols(), own.ownSymbols(), own.codes()));
        });
  }

  @Override
  protected Family of(Map<String, FamilySensor> parts) {
    return new ColumnsFamily(parts);
  }

  @Override
  protected List<ReadingColumn> readingColumns() {
    return Collections.unmodifiableList(columns);
  }

  @Override
  public double[] start(Moments moments) {
    return start(new double[0], moments::column);
  }

  @Override
  protected Distribution join(double[] own, Distribution[] laws) {
    return new IndependentColumns(
        laws, columns.stream().mapToInt(ReadingColumn::means).toArray(), this::finish);
  }
}
