"""Columns of any type as the bytes of a .npy file of records, which the library reads."""

from typing import Any

import numpy as np

from ._engine import Array


def column(values: Any) -> Array:
    """As ``cells``, for anything that NumPy or pandas can make a column of."""
    if not hasattr(values, "isna"):
        return cells(np.asarray(values))
    import pandas

    series = pandas.Series(values).infer_objects()
    if isinstance(series.dtype, pandas.CategoricalDtype):
        series = series.astype(object).infer_objects()
    if isinstance(series.dtype, pandas.PeriodDtype):
        series = series.dt.to_timestamp()
    if isinstance(series.dtype, pandas.DatetimeTZDtype):
        series = series.dt.tz_convert(None)
    if series.dtype.kind in "biuf" and series.hasnans:
        return cells(series.to_numpy(float, na_value=np.nan))
    if series.dtype.kind in "biufMm":
        return cells(series.to_numpy())
    codes, labels = pandas.factorize(series)
    return np.asarray(np.array([*(str(label).encode() for label in labels), b""])[codes])


def cells(values: Array) -> Array:
    """Returns the values in a type that the library reads, with no change to any."""
    if values.dtype.kind == "f":
        return values.astype(np.float64, copy=False)
    if values.dtype.kind in "biuMmS":
        return values
    if values.dtype.kind == "c":
        raise ValueError("the data are complex; give the real and imaginary parts as two columns")
    import pandas

    return column(pandas.Series(values, dtype=object))


def npy(columns: dict[str, Array]) -> Array:
    """Returns the file's bytes."""
    fields = [(name, values.dtype.str) for name, values in columns.items()]
    rows = len(next(iter(columns.values())))
    header = repr({"descr": fields, "fortran_order": False, "shape": (rows,)}).encode()
    header += b" " * (-(len(header) + 13) % 64) + b"\n"
    start = b"\x93NUMPY\x03\x00" + len(header).to_bytes(4, "little") + header
    whole = np.empty(len(start) + rows * np.dtype(fields).itemsize, np.uint8)
    whole[: len(start)] = np.frombuffer(start, np.uint8)
    records = whole[len(start) :].view(fields)
    for name, values in columns.items():
        records[name] = values
    return whole
