"""Every call into the Java library. Only plain Python values and arrays go in or come out."""

import functools
import os
import sys
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from . import _jvm
from ._helper import portable
from ._jvm import java

Array = NDArray[Any]
Task = Literal["score", "filter", "smooth", "decode", "expect"]

# In rows × states²: such a job takes milliseconds, so Ctrl-C can wait.
_BRIEF = 100_000


@contextmanager
def _plain_errors() -> Iterator[None]:
    try:
        yield
    except Exception as thrown:
        if not isinstance(thrown, getattr(sys.modules.get("jpype"), "JException", ())):
            raise
        job = java("python.PolledJob").failedWith(thrown)
        job.run()
        raise _jvm.failure(job) from None


class Description(NamedTuple):
    """A model file's text, and what is needed of it at every call."""

    text: str
    states: int
    width: int
    continuous: bool
    sensor: str
    takes_arrays: bool
    notes: tuple[str, ...]


@functools.lru_cache(maxsize=16)
def _parsed(text: str) -> Any:
    return java("io.ModelFile").parse(text)


@portable
def describe(source: str, is_path: bool) -> Description:
    """Reads a model file, or the text of one."""
    with _plain_errors():
        file = java("python.ModelFiles").read(source) if is_path else _parsed(source)
        model = file.model()
        return Description(
            file.toYaml(),
            int(model.states()),
            int(model.sensor().width()),
            model.chain().isContinuous(),
            model.sensor().kind(),
            java("python.ModelFiles").takesArrays(model),
            tuple(file.notes()),
        )


@portable
def as_json(text: str) -> str:
    """Returns a model file's keys."""
    with _plain_errors():
        return str(_parsed(text).toJson())


@portable
def state_names(text: str) -> list[str]:
    """Returns the names of a model's states."""
    with _plain_errors():
        return list(_parsed(text).model().chain().stateNames())


@portable
def save(text: str, path: str) -> None:
    """Writes a model file, whole or not at all."""
    with _plain_errors():
        java("python.ModelFiles").write(_parsed(text), path)


@portable
def stationary(transitions: Array) -> Array:
    """Returns the stationary law of a chain in discrete time."""
    with _plain_errors():
        return np.array(java("chain.Chain").withTransitions(_jvm.copy(transitions)).stationary())


@portable
def kernels() -> str:
    """Returns the kernels of long jobs, in words."""
    with _plain_errors():
        return str(java("VectorModule").describe())


@dataclass
class Sensor:
    """A family of the catalogue with its parameters, as arrays that have a row for each state."""

    kind: str
    parameters: Mapping[str, Array] = field(default_factory=dict)
    parts: Sequence["Sensor"] = ()
    symbols: int = 0

    def key(self) -> object:
        arrays = [(name, one.shape, one.tobytes()) for name, one in self.parameters.items()]
        return self.kind, arrays, [part.key() for part in self.parts]

    def build(self) -> Any:
        builder = java("sensor.Sensor").builder(java("sensor.Family").named(self.kind))
        if self.symbols:
            builder.symbols(java("python.ModelFiles").numerals(self.symbols))
        for name, values in self.parameters.items():
            add = (builder.numbers, builder.vectors, builder.matrices)[values.ndim - 1]
            add(name, _jvm.copy(np.ascontiguousarray(values)))
        for place, part in enumerate(self.parts, 1):
            builder.part(f"y{place}", part.build())
        return builder.build()


@dataclass
class Parameters:
    """A model in discrete time, which crosses as arrays and not as text."""

    initial: Array
    transitions: Array
    sensor: Sensor


# The last models that were built from parameters, each with a copy of their numbers.
_built: list[tuple[object, Any]] = []


def _model(source: str | Parameters) -> Any:
    if isinstance(source, str):
        return _parsed(source).model()
    key = source.initial.tobytes(), source.transitions.tobytes(), source.sensor.key()
    for known, model in _built:
        if known == key:
            return model
    chain = java("chain.Chain").withTransitions(_jvm.copy(source.transitions))
    model = java("Model").of(chain.withInitial(_jvm.copy(source.initial)), source.sensor.build())
    _built[:] = [(key, model), *_built[:15]]
    return model


class Rows:
    """Evenly spaced sequences, end to end. They cross once, however many jobs take them."""

    def __init__(self, readings: Array, lengths: Array | None, step: float = 1.0) -> None:
        self.readings = np.ascontiguousarray(readings, dtype=np.float64)
        self.lengths = None if lengths is None else np.ascontiguousarray(lengths, dtype=np.int32)
        self.step = step
        self._twin: Any = None

    def __reduce__(self) -> tuple[Any, ...]:
        return Rows, (self.readings, self.lengths, self.step)

    def twin(self) -> Any:
        if self._twin is None:
            rows = java("python.ArrayRows")
            lengths = None if self.lengths is None else _jvm.copy(self.lengths)
            width = self.readings.size // len(self.readings)
            self._twin = rows(_jvm.share(self.readings), width, lengths, self.step)
        return self._twin


@portable
def infer(task: Task, source: str | Parameters, states: int, rows: Rows) -> tuple[float, Any]:
    """Returns a log-likelihood or a path's log density, and what else the task gives."""
    count = len(rows.readings)
    out: Array | None = None
    if task in ("filter", "smooth"):
        out = np.empty((count, states))
    elif task == "decode":
        out = np.empty(count, dtype=np.int64)
    with _plain_errors():
        model = _model(source)
        job = java("python.ArrayJob")(
            task, model, rows.twin(), None if out is None else _jvm.share(out)
        )
    _jvm.finish(job, (rows, out), brief=count * states**2 < _BRIEF)
    total = float(job.total())
    if task == "expect":
        sums = np.array(memoryview(job.sums()))
        return total, {key: sums[place] for key, place in _places(job.keys()).items()}
    return total, out


@functools.lru_cache(maxsize=16)
def _places(lines: str) -> dict[str, slice]:
    places, start = {}, 0
    for count, key in map(str.split, lines.splitlines()):
        places[key] = slice(start, start := start + int(count))
    return places


@dataclass
class Dwells:
    """The dwells at one level, and the share that the model expects to outlast some times."""

    name: str
    durations: Array
    edges: Array
    survival: Array


@dataclass
class Outcome:
    """All that a command gave."""

    text: str
    notes: list[str]
    warnings: list[str]
    columns: dict[str, Array]
    lines: Array
    time_column: str | None
    has_times: bool
    estimates: list[tuple[str, float, float, float, float, str]]
    compared: list[tuple[int, int, float, float, float, bool]]
    dwells: list[Dwells]


@portable
def run(
    arguments: Sequence[str | os.PathLike[str]],
    models: Mapping[str, str],
    tables: Mapping[str, Array],
    progress: bool = False,
    diagnose: bool = False,
) -> Outcome:
    """Runs a command line, in which some names stand for models and for the bytes of tables.

    A path that is not a str is taken from the working folder.
    """
    with _plain_errors():
        job = java("python.CommandJob")(diagnose)
        moved = _jvm.has_moved()
        for word in arguments:
            job.addArgument(
                os.path.abspath(word) if moved and not isinstance(word, str) else os.fspath(word)
            )
        for name, text in models.items():
            job.lendModel(name, _parsed(text))
        for name, table in tables.items():
            job.lendTable(name, _jvm.share(table))
    _jvm.finish(job, tables, progress=progress)
    return Outcome(
        job.text(),
        list(job.notes()),
        list(job.warnings()),
        {column.name(): _values(column) for column in job.columns()},
        np.array(job.lines()),
        job.timeColumn(),
        job.hasTimes(),
        [_estimate(one) for one in job.estimates()],
        [_summary(fit) for fit in job.compared()],
        [
            Dwells(one.name(), *map(np.array, (one.durations(), one.edges(), one.survival())))
            for one in job.dwells()
        ],
    )


def _values(column: Any) -> Array:
    cells = np.array(column.cells())
    kind = column.kind()
    if kind == "text":
        spelt, ends = bytes(column.labels()), np.array(column.labelEnds()).tolist()
        labels = [spelt[start:end].decode() for start, end in zip([0, *ends], ends, strict=False)]
        return np.array(labels, dtype=object).take(cells)
    return cells.view(np.float64) if kind == "number" else cells != 0 if kind == "flag" else cells


def _estimate(one: Any) -> tuple[str, float, float, float, float, str]:
    numbers = one.value(), one.standardError(), one.lower(), one.upper()
    value, error, lower, upper = map(float, numbers)
    return one.name(), value, error, lower, upper, one.status().name().lower().replace("_", " ")


def _summary(fit: Any) -> tuple[int, int, float, float, float, bool]:
    likelihood, aic, bic = map(float, (fit.logLikelihood(), fit.aic(), fit.bic()))
    return int(fit.model().states()), int(fit.parameters()), likelihood, aic, bic, fit.converged()
