"""Writes this folder's files with h5py, SciPy, hdf5storage, pyarrow, pandas and PyNWB.

Unless its name says otherwise, each holds the times 0, 0.5, ... and the readings k * k % 7 - 1.25.
"""

from datetime import UTC, datetime
from decimal import Decimal

import h5py
import hdf5storage
import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pynwb
import scipy.io

k = np.arange(40)
time = k / 2
y = np.where(k == 3, np.nan, k * k % 7 - 1.25)
matrix = np.column_stack([time, y])

with h5py.File("plain.h5", "w", userblock_size=512) as file:
    file["cell/time"] = time
    file["cell/current"] = y.astype(">f4")
    file["cell/gain"] = 20
    file["cell/again"] = file["cell"]
    file["elsewhere"] = h5py.ExternalLink("records.h5", "rows")
with h5py.File("packed.h5", "w") as file:
    file.create_dataset("t", data=time, chunks=(16,), compression="lzf")
    file.create_dataset("y", data=y.astype("f4"), chunks=(7,), shuffle=True, fletcher32=True)
with h5py.File("latest.h5", "w", libver="latest") as file:
    file.create_dataset(
        "trace", data=matrix.T, chunks=(1, 9), maxshape=(2, None), compression="gzip"
    )
with h5py.File("records.h5", "w") as file:
    kinds = [
        ("who", h5py.string_dtype()),
        ("grade", h5py.enum_dtype({"low": 0, "high": 1}, basetype="i1")),
        ("time", "f2"),
        ("y", "f8"),
    ]
    file["rows"] = np.array([("é", 1, *row) for row in matrix], dtype=kinds)
with h5py.File("scaled.h5", "w") as file:
    file["time"] = time
    file["y"] = np.where(k == 3, -1, k * k % 7 * 2).astype("i2")
    file["y"].attrs.update(scale_factor=0.5, add_offset=-1.25, _FillValue=np.int16(-1))
with h5py.File("odd.h5", "w") as file:
    file.create_dataset("partial", (6,), "f8", chunks=(2,), fillvalue=9)[2:4] = [1, 2]
    file.create_dataset("vast", (10**12,), "f8", chunks=(1000,))
    file.create_dataset("scaleoffset", data=time, scaleoffset=2)
    file.create_dataset("unwritten", (5,), "f8")
    file["image"] = np.zeros((2, 3, 4))
with h5py.File("photons.h5", "w") as file:
    for spot in range(2):
        file[f"photon_data{spot}/timestamps"] = [8, 16, 40]
        file[f"photon_data{spot}/detectors"] = np.array([0, 1, spot], "u1")
        file[f"photon_data{spot}/nanotimes"] = [5, 6, 7]
        file[f"photon_data{spot}/timestamps_specs/timestamps_unit"] = 12.5e-9

session = pynwb.NWBFile("made up", "1", datetime(2024, 1, 31, tzinfo=UTC))
session.add_acquisition(
    pynwb.TimeSeries(
        name="patch", data=(y + 1.25) * 4, unit="pA", conversion=0.25, offset=-1.25, rate=2.0
    )
)
session.add_stimulus(pynwb.TimeSeries(name="step", data=[1, 2], unit="mV", timestamps=[3.0, 5.0]))
with pynwb.NWBHDF5IO("session.nwb", "w") as io:
    io.write(session, cache_spec=False)

cells = np.array([np.arange(2.0), np.arange(3, dtype="u1")], dtype=object)
molecules = np.array([(time[:2], y[:2]), (time, y)], dtype=[("t", "O"), ("y", "O")])
variables = {
    "matrix": matrix,
    "cell": {"time": time, "current": y.astype("f4")[:, None], "unit": "pA"},
    "traces": cells,
    "molecules": molecules,
    "visits": {"who": np.array(["ann", "bo", "ann"], object), "y": np.array([-1, 2, 3], "i8")},
    "complex": np.array([1j, 2]),
}
scipy.io.savemat("plain.mat", {"t": time, "y": y, "rate": 2.0})
scipy.io.savemat("variables.mat", variables, do_compression=True)
hdf5storage.savemat(
    "variables-7.3.mat", variables, truncate_existing=True, store_python_metadata=False
)

table = pa.table({"time": time, "y": pa.array(y, from_pandas=True)})
for codec, version in [
    ("none", 1),
    ("snappy", 1),
    ("gzip", 2),
    ("zstd", 2),
    ("brotli", 1),
    ("lz4", 2),
]:
    pq.write_table(
        table,
        f"{codec}.parquet",
        compression=codec,
        data_page_version=f"{version}.0",
        use_dictionary=["y"],
        column_encoding={"time": "BYTE_STREAM_SPLIT"},
        row_group_size=25,
        write_page_checksum=True,
    )
pd.DataFrame({"v": y}, index=time).to_parquet("index.parquet")
instants = pd.to_datetime(["2024-01-31 23:00:00.0", "2024-02-01 00:00:00.5"])
kinds = {
    "naive": instants.as_unit("ns"),
    "zoned": instants.as_unit("ms").tz_localize("Europe/Paris"),
    "day": instants.date,
    "elapsed": instants - instants[0],
    "price": [Decimal("-1.25"), None],
    "count": pa.array([4_000_000_000, 1], pa.uint32()),
    "flag": [True, False],
    "half": np.array([0.5, -2], "f2"),
    "inner": [{"a": 1.5}, None],
    "list": [[1, 2], []],
    "who": pa.array(["é", "é"]).dictionary_encode(),
}
pq.write_table(pa.table(kinds), "kinds.parquet")
pq.write_table(
    pa.table({"naive": instants, "count": [1, 2]}),
    "int96.parquet",
    use_deprecated_int96_timestamps=True,
)
