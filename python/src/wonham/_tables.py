"""A command's table of results, in the form that its data had."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ._data import MEMBER, Data
from ._engine import Array, Outcome

Columns = dict[str, Array]


def records(columns: Columns) -> Array:
    """Returns a structured array."""
    plain = [one.astype(str) if one.dtype == object else one for one in columns.values()]
    fields = [(name, one.dtype) for name, one in zip(columns, plain, strict=True)]
    return np.asarray(np.rec.fromarrays(plain, np.dtype(fields)))


def shaped(
    outcome: Outcome,
    data: Data,
    *,
    by_row: bool = True,
    ahead: bool = False,
    as_array: Callable[[Columns], Array] = records,
) -> Any:
    """Returns a frame or an array, or a list of them; None if the table went to a file.

    Args:
        by_row: whether a row of results stands for one row of the data, whose label it gets.
        ahead: whether the rows come after those of the data.
    """
    columns = dict(outcome.columns)
    if not columns:
        return None
    if data.form == "file":
        return frame(columns)
    rows = None if ahead else outcome.lines - 1
    if rows is not None and by_row and np.any(np.diff(rows) < 0):
        order = np.lexsort([rows, *([columns["sample"]] if "sample" in columns else [])])
        rows, columns = rows[order], {name: one[order] for name, one in columns.items()}
    member = None if data.lengths is None else columns.pop(MEMBER).astype(int)
    whole: Any = columns
    if data.form == "frame":
        whole = _restored(frame(columns), data, outcome.time_column, rows, by_row)
    if member is None or data.lengths is None:
        return whole if data.form == "frame" else as_array(whole)
    order = np.argsort(member, kind="stable")
    parts = np.split(order, np.searchsorted(member[order], np.arange(2, len(data.lengths) + 1)))
    if data.form == "array":
        return [as_array({name: one[part] for name, one in columns.items()}) for part in parts]
    return [
        whole.iloc[part] if by_row and not ahead else whole.iloc[part].reset_index(drop=True)
        for part in parts
    ]


def frame(columns: Columns) -> Any:
    import pandas

    return pandas.DataFrame(columns, copy=False)


def _restored(result: Any, data: Data, time: str | None, rows: Array | None, by_row: bool) -> Any:
    """Puts back the data's own times, ids and index, which went to the library as plain values."""
    source = data.frame
    has_id = data.options.get("id") is not None and data.lengths is None
    time_place = result.columns[int(has_id)]
    times = source[time] if time in source.columns else None
    if has_id and data.options["id"] in source.columns:
        result[result.columns[0]] = ids(result.iloc[:, 0], data, rows)
    if rows is None:
        if times is not None:
            result[time_place] = _like(result[time_place], times)
        return result
    if times is not None:
        result[time_place] = times.array.take(rows)
    if by_row:
        result.index = (
            source.index.take(rows)
            if len(rows) != len(source) or np.any(np.diff(rows) != 1)
            else source.index
        )
    return result


def ids(texts: Any, data: Data, rows: Array | None = None) -> Any:
    """Returns ids as the frame has them, given the library's texts."""
    column = data.frame[data.options["id"]]
    if rows is not None:
        return column.array.take(rows)
    own = {str(one): one for one in column.unique()}
    own |= {
        text[:-2]: one
        for text, one in own.items()
        if isinstance(one, float) and text.endswith(".0")
    }
    return [own.get(text, text) for text in texts]


def _like(texts: Any, times: Any) -> Any:
    """Reads the dates that the library wrote, as the kind that some others are."""
    import pandas

    if isinstance(times.dtype, pandas.PeriodDtype):
        return pandas.to_datetime(texts, format="ISO8601").dt.to_period(times.dt.freq)
    if times.dtype.kind == "M":
        return pandas.to_datetime(texts, format="ISO8601", utc=True).dt.tz_convert(times.dt.tz)
    return pandas.to_timedelta(texts) if times.dtype.kind == "m" else texts


def dates(texts: Array) -> Any:
    """Returns a file's times as dates if they are ISO 8601, and otherwise the rows' numbers."""
    import pandas

    try:
        return pandas.to_datetime(texts, format="ISO8601")
    except ValueError:
        return np.arange(len(texts))
