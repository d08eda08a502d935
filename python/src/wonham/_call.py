"""Turns a function's arguments into a command line, and runs it."""

import functools
import os
import re
import sys
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from . import _data, _engine, _messages
from ._data import Data
from ._engine import Array, Outcome

_FILES_WRITTEN = ("output", "state", "save_model", "lower", "upper")
_TABLES_READ = ("covariates", "conditions")
_MODELS_READ = ("model", "reduced")

# False means --no-NAME for these.
_NEGATED = ("time", "header", "fit", "standard_errors")


def call(
    command: str,
    models: Sequence[Any],
    data: Data | None,
    options: Mapping[str, Any],
    *,
    diagnose: bool = False,
    quiet: bool = False,
) -> Outcome:
    """Runs a command, and shows its notes and warnings unless it is to be quiet."""
    from ._model import as_model

    options = dict(options)
    progress = options.pop("progress", None)
    texts = {
        "(model)" if len(models) == 1 else f"(model {place})": as_model(model).to_yaml()
        for place, model in enumerate(models, 1)
    }
    places: list[Any] = [*texts, *(data.paths if data else ())]
    tables: dict[str, Array] = {} if not data or data.table is None else {_data.NAME: data.table}
    flags: list[str] = []
    for name, value in options.items():
        if value is not None and name in _MODELS_READ:
            texts[f"({name})"] = as_model(value).to_yaml()
            value = f"({name})"
        elif _data.is_path(value) and name in _FILES_WRITTEN + _TABLES_READ:
            value = os.path.abspath(os.path.expanduser(value))
        elif value is not None and name in _TABLES_READ:
            tables[f"({name})"] = _data.table(value)
            value = f"({name})"
        flags += _flags(command, name, value)
    outcome = _engine.run(
        [command, *flags, "--", *places],
        texts,
        tables,
        _is_watched() if progress is None else bool(progress),
        diagnose,
    )
    if not quiet:
        _messages.show(outcome.notes, outcome.warnings)
    return outcome


def _is_watched() -> bool:
    return "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())


def _flags(command: str, name: str, value: Any) -> list[str]:
    flag = "--" + name.replace("_", "-")
    if isinstance(value, bool | np.bool_) and name in _NEGATED:
        return [f"--no-{flag[2:]}"] if not value else [flag] if name == "header" else []
    if value is None or (isinstance(value, bool | np.bool_) and not value):
        # An option that asks for nothing goes no further, unless it is to be refused.
        return [] if name in _NEGATED or flag in _known_flags(command) else [flag]
    if isinstance(value, bool | np.bool_):
        return [flag]
    if name == "states" and np.ndim(value) == 1:
        return [f"{flag}={_span(list(value))}"]
    if isinstance(value, Mapping):
        value = [f"{key}={_word(each)}" for key, each in value.items()]
    if name == "effect" and isinstance(value, list | tuple):
        return [f"{flag}={each}" for each in value]
    return [f"{flag}={_word(value)}"]


@functools.cache
def _known_flags(command: str) -> set[str]:
    return set(re.findall(r"--[\w-]+", _engine.run([command, "--help"], {}, {}).text))


def _span(counts: list[Any]) -> str:
    if not counts or any(b != a + 1 for a, b in zip(counts, counts[1:], strict=False)):
        raise ValueError(f"states takes a number, or a range such as range(1, 5), not {counts}")
    return f"{_word(counts[0])}..{_word(counts[-1])}"


def _word(value: Any) -> str:
    if isinstance(value, list | tuple | range | np.ndarray):
        return ",".join(map(_word, value))
    if isinstance(value, float | np.floating):
        number = float(value)  # R has no other numbers, so it may stand for a whole one.
        return str(int(number)) if number.is_integer() and abs(number) < 1e15 else repr(number)
    return str(value)
