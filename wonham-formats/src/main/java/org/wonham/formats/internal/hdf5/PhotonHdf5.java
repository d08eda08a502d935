package org.wonham.formats.internal.hdf5;

import io.jhdf.api.Dataset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.wonham.io.internal.array.StoredArray;
import org.wonham.io.internal.array.StoredArray.Role;
import org.wonham.io.internal.array.Ticks;
import org.wonham.io.internal.table.Guard;

/** The photons of a Photon-HDF5 file: the time of each in seconds, and its detector. */
final class PhotonHdf5 {
  private static final String SPOT = "photon_data";
  private static final String UNIT = "/timestamps_specs/timestamps_unit";

  private PhotonHdf5() {}

  static boolean isOne(Map<String, Dataset> all) {
    return all.keySet().stream().anyMatch(path -> path.startsWith(SPOT) && path.endsWith(UNIT));
  }

  /** Each spot of several is an item of a list. All else, such as nanotimes, is read by name. */
  static List<StoredArray> arrays(Hdf5File file, Map<String, Dataset> all) {
    List<StoredArray> arrays = new ArrayList<>();
    all.forEach(
        (path, dataset) -> {
          StoredArray array = file.array(path, dataset);
          Dataset unit = all.get(array.group() + UNIT);
          if (unit == null || !array.group().startsWith(SPOT)) {
            arrays.addAll(
                array.role() == Role.UNREADABLE ? List.of() : List.of(array.as(Role.EXTRA)));
            return;
          }
          String spot = StoredArray.join(SPOT, array.group().substring(SPOT.length()));
          if (array.name().equals("timestamps")) {
            double rate = Ticks.perUnit(Hdf5File.number(unit.getData(), Double.NaN));
            Guard.require(rate > 0 && Double.isFinite(rate), "a unit of time");
            arrays.add(array.at(spot, "timestamps (s)").converted((ticks, column) -> ticks / rate));
            if (!all.containsKey(array.group() + "/detectors")) {
              // A file from one detector need not name it.
              arrays.add(
                  StoredArray.of(
                      spot,
                      "detectors",
                      array.shape(),
                      file.guard.source(),
                      (i, j, row) -> row.addInteger(0)));
            }
          } else {
            arrays.add(
                array
                    .at(spot, array.name())
                    .as(array.name().equals("detectors") ? Role.PLAIN : Role.EXTRA));
          }
        });
    return arrays;
  }
}
