package org.wonham.formats.internal.hdf5;

import io.jhdf.api.Dataset;
import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.wonham.io.internal.array.StoredArray;
import org.wonham.io.internal.array.StoredArray.Role;

/** The time series of a Neurodata Without Borders file, in their units and with their times. */
final class Nwb {
  private Nwb() {}

  /** What was acquired is the main recording. Whatever is no series is read only by name. */
  static List<StoredArray> arrays(Hdf5File file, Map<String, Dataset> all) {
    List<StoredArray> arrays = new ArrayList<>();
    all.forEach(
        (path, dataset) -> {
          StoredArray array = file.array(path, dataset);
          String group = array.group();
          Dataset stamps = all.get(group + "/timestamps");
          Dataset start = all.get(group + "/starting_time");
          if (array.name().equals("data") && (stamps != null || start != null)) {
            Role role = group.startsWith("acquisition/") ? Role.MAIN : Role.PLAIN;
            long[] extents = dataset.getDimensionsAsLong();
            // The readings come first, so that a channel's number is its column's.
            arrays.add(inUnits(array, dataset, all.get(group + "/channel_conversion")).as(role));
            StoredArray times =
                stamps != null
                    ? file.array(group + "/timestamps", stamps)
                    : counted(
                        file,
                        group,
                        extents.length == 0 ? 1 : extents[0],
                        Objects.requireNonNull(start));
            arrays.add(times.at(group, "timestamps (s)").as(role));
          } else if (array.role() != Role.UNREADABLE
              && !(array.name().equals("timestamps") && all.containsKey(group + "/data"))) {
            arrays.add(array.as(Role.EXTRA));
          }
        });
    return arrays;
  }

  private static StoredArray inUnits(StoredArray array, Dataset data, @Nullable Dataset byChannel) {
    double conversion = Hdf5File.attribute(data, "conversion", 1);
    double offset = Hdf5File.attribute(data, "offset", 0);
    Object factors = byChannel == null ? null : byChannel.getDataFlat();
    String unit = Hdf5File.text(data, "unit");
    return array
        .at(array.group(), unit.isEmpty() || array.columns() > 1 ? "data" : "data (" + unit + ")")
        .converted(
            (stored, column) ->
                stored * conversion * (factors == null ? 1 : Array.getDouble(factors, column))
                    + offset);
  }

  private static StoredArray counted(Hdf5File file, String group, long rows, Dataset start) {
    double first = Hdf5File.number(start.getData(), Double.NaN);
    double rate = Hdf5File.attribute(start, "rate", Double.NaN);
    return StoredArray.of(
        group,
        "",
        List.of(rows),
        file.guard.source(),
        (i, j, row) -> row.addBinary(first + (double) i / rate, false));
  }
}
