package org.wonham.spark;

import java.io.Serializable;
import java.util.List;
import org.wonham.io.ModelFile;
import org.wonham.sensor.Sensor;

/**
 * What a model, or a fit that has none yet, asks of the rows.
 *
 * @param width the number of values in a reading
 * @param symbols a categorical sensor's; otherwise empty
 * @param timeUnit what timestamps and dates are counted in
 */
record ReadingFormat(int width, List<String> symbols, boolean integrating, String timeUnit)
    implements Serializable {
  static ReadingFormat of(ModelFile file) {
    Sensor sensor = file.model().sensor();
    return new ReadingFormat(
        sensor.width(), List.copyOf(sensor.symbols()), sensor.reads().isPresent(), file.timeUnit());
  }
}
