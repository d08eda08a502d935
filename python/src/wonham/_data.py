"""Arrays, frames and paths as a command's DATA. The library chooses among their columns."""

import os
import re
import sys
from dataclasses import dataclass, field
from numbers import Real
from pathlib import PurePath
from typing import Any, Literal

import numpy as np

from ._engine import Array
from ._records import cells, column, npy

NAME = "(data)"

# The column that tells apart the members of a list.
MEMBER = "sequence"

# Options that name a column, and with arrays may be one.
_COLUMN_OPTIONS = ("time", "id", "sigma")


@dataclass
class Data:
    """DATA, with what it takes to give results in the same form."""

    form: Literal["array", "frame", "file"]
    options: dict[str, Any]
    paths: list[Any] = field(default_factory=list)
    table: Array | None = None

    # The rows of each member, if the data are a list.
    lengths: list[int] | None = None

    # Frames end to end, with their index, and under the names that the table has.
    frame: Any = None


def is_path(value: object) -> bool:
    return isinstance(value, str | os.PathLike)


def is_pandas(value: object) -> bool:
    pandas = sys.modules.get("pandas")
    return pandas is not None and isinstance(value, pandas.Series | pandas.DataFrame)


def unlabelled(data: Any) -> Any:
    """Returns a Series as an array, if its index only counts the rows; and all else as it is."""
    plain = is_pandas(data) and data.ndim == 1 and isinstance(data.dtype, np.dtype)
    counted = plain and data.index.dtype.kind == "i" and data.index.name is None
    return data.to_numpy() if counted else data


def members(data: Any) -> list[Any] | None:
    """Returns the sequences in a list of them. Lists of equal lists are a matrix, as in NumPy."""
    if not isinstance(data, list | tuple) or not data:
        return None
    if all(isinstance(one, list | tuple) for one in data):
        return list(data) if len({len(one) for one in data}) > 1 else None
    return list(data) if is_pandas(data[0]) or np.ndim(data[0]) > 0 else None


def readings(data: Any) -> Array:
    """Returns a vector or a matrix, with NaN for what is masked."""
    array = np.ma.filled(data.astype(float), np.nan) if hasattr(data, "mask") else np.asarray(data)
    if array.ndim not in (1, 2) or array.size == 0:
        raise ValueError(
            f"the data have shape {array.shape}; give at least one reading, in a vector,"
            " a matrix with a row for each time, a frame, a path, or a list of those"
        )
    return array


def prepare(data: Any, options: dict[str, Any]) -> Data:
    """Lays out data of any form, and adds the options that follow from it."""
    options = dict(options)
    if is_path(data) or (isinstance(data, list | tuple) and _are_paths(data)):
        return Data("file", options, [_Typed(one) for one in ([data] if is_path(data) else data)])
    if isinstance(data, dict) or (isinstance(data, np.ndarray) and data.dtype.names):
        import pandas

        prepared = prepare(pandas.DataFrame(data), options)
        prepared.form = "frame" if isinstance(data, dict) else "array"
        return prepared
    if hasattr(data, "to_pandas"):
        data = data.to_pandas()
    several = members(data)
    parts = several or [data]
    if len({is_pandas(part) for part in parts}) > 1:
        raise ValueError("a list must hold arrays or frames, not both")
    if is_pandas(parts[0]):
        frame = _frame(parts, options)
        columns = {str(name): column(frame[name]) for name in frame.columns}
    else:
        frame, columns = None, _arrays([readings(part) for part in parts], options)
    lengths = [len(part) for part in parts]
    for option in _COLUMN_OPTIONS:
        given = options.get(option)
        if given is not None and not isinstance(given, str | int | bool):
            columns[option] = _beside(option, given, lengths, several is not None)
            options[option] = option
    if several is not None:
        if options.get("id") is not None or MEMBER in columns:
            raise ValueError(
                f"each member of a list is a sequence, so there can be no id= or column '{MEMBER}'"
            )
        columns[MEMBER] = np.repeat(np.arange(1, len(parts) + 1), lengths)
        options["id"] = MEMBER
    form: Literal["array", "frame"] = "array" if frame is None else "frame"
    return Data(form, options, [NAME], npy(columns), lengths if several else None, frame)


class _Typed:
    """A path as it was typed, since that is its sequence's name."""

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self.path = os.path.expanduser(path)
        if self.path == "-":
            raise ValueError("standard input is for the command; give a path or the data")

    def __fspath__(self) -> str:
        return self.path


def _are_paths(items: list[Any] | tuple[Any, ...]) -> bool:
    """A list of texts may also be one of symbols."""
    if not items or not all(map(is_path, items)):
        return False
    first = items[0]
    return (
        isinstance(first, PurePath)
        or os.path.isfile(first)
        or bool(PurePath(first).suffix[1:2].isalpha())
        or os.sep in first
    )


def _arrays(parts: list[Array], options: dict[str, Any]) -> dict[str, Array]:
    matrices = [part.reshape(len(part), -1) for part in parts]
    width = matrices[0].shape[1]
    if any(matrix.shape[1] != width for matrix in matrices):
        raise ValueError("the arrays in a list must all have the same number of columns")
    whole = matrices[0] if len(matrices) == 1 else np.concatenate(matrices)
    names = ["y"] if width == 1 else _name_columns(list(range(width)), options)
    if all(options.get(name) is None for name in ("value", "fret")):
        others = [options[name] for name in _COLUMN_OPTIONS if isinstance(options.get(name), str)]
        options["value"] = [name for name in names if name not in others]
    if options.get("time") is None:
        options["time"] = False
    return {name: cells(whole[:, place]) for place, name in enumerate(names)}


def _frame(parts: list[Any], options: dict[str, Any]) -> Any:
    """Returns one frame whose columns have texts for names, and include an index that has data."""
    import pandas

    if all(isinstance(part, pandas.Series) for part in parts):
        names = {part.name for part in parts}
        name = parts[0].name if len(names) == 1 and isinstance(parts[0].name, str) else "y"
        # The index is to be a column too.
        name = "reading" if name in parts[0].index.names or name == "time" else name
        parts = [part.to_frame(name) for part in parts]
        options.setdefault("value", name)
    if any(not isinstance(part, pandas.DataFrame) for part in parts) or any(
        set(part.columns) != set(parts[0].columns) for part in parts
    ):
        raise ValueError("the frames in a list must all have the same columns")
    frame = parts[0].copy(deep=False) if len(parts) == 1 else pandas.concat(parts)
    if frame.empty:
        raise ValueError("the frame is empty")
    frame.columns = _name_columns(list(frame.columns), options)
    for level in reversed(range(frame.index.nlevels)):
        values = frame.index.get_level_values(level)
        # Whole numbers with no name only label the rows.
        timely = values.dtype.kind in "fMm" or values.inferred_type in (
            "period",
            "date",
            "datetime",
        )
        title = values.name if isinstance(values.name, str) else "time" if timely else None
        if title is not None and title not in frame.columns:
            frame.insert(0, title, values)
    return frame


def _name_columns(labels: list[Any], options: dict[str, Any]) -> list[str]:
    """Returns a name for each label, and puts those names in the options.

    The library would take a number for a column's place from 1, and Python users mean its label.
    """
    names = {
        label: label if isinstance(label, str) and re.search(r"[^\d\s.+-]", label) else f"y{place}"
        for place, label in enumerate(labels, 1)
    }
    if len(set(names.values())) < len(labels):
        raise ValueError(
            "two columns have one name; a column with a number is y1, y2, ... by place"
        )

    def named(option: str, label: Any) -> Any:
        if isinstance(label, bool) or not isinstance(label, str | Real):
            return label
        if label not in names and (not isinstance(label, str) or label.isdigit()):
            raise ValueError(f"{option}={label!r} is not one of the columns, which are {labels}")
        return names.get(label, label)

    for option in options.keys() & {"value", "fret", *_COLUMN_OPTIONS}:
        given = options[option]
        several = option in ("value", "fret") and np.ndim(given) == 1
        options[option] = [named(option, one) for one in given] if several else named(option, given)
    return list(names.values())


def _beside(option: str, given: Any, lengths: list[int], several: bool) -> Array:
    parts = [column(part) for part in (members(given) if several else None) or [given]]
    if any(part.ndim != 1 for part in parts) or [len(part) for part in parts] != lengths:
        raise ValueError(
            f"{option}= needs a value for each row"
            + (", in a list like the data" if several else "")
        )
    return np.concatenate(parts)


def table(frame: Any) -> Array:
    """Returns the bytes of a frame of covariates or conditions."""
    import pandas

    whole = _frame([pandas.DataFrame(frame)], {})
    return npy({name: column(whole[name]) for name in whole.columns})
