"""A model, as a model file holds it."""

import json
import os
import re
from collections.abc import Mapping
from typing import Any, TypeAlias

import numpy as np

from . import _engine, _messages

_MOST_LINES_SHOWN = 30


class Model:
    """A chain and a sensor. It is immutable, and it pickles as the text of its model file.

    ``Model({...})`` and ``Model(**keys)`` take a model file's keys, with arrays for lists if you
    like. ``model["rates"]`` gives a key back, as an array where it is one. Each method is the
    function of the same name.
    """

    _about: _engine.Description

    def __init__(self, keys: Mapping[str, Any] | None = None, /, **more: Any) -> None:
        if keys is not None and not isinstance(keys, Mapping):
            raise ValueError("Model takes a dict of a model file's keys; for a path, use load")
        text = json.dumps(_plain({**(keys or {}), **more}), ensure_ascii=False)
        # JSON has no word for infinity.
        text = re.sub(r'("(?:[^"\\]|\\.)*")|Infinity', lambda found: found[1] or "1e999", text)
        try:
            self._read(text, is_path=False)
        except ValueError as fault:
            raise ValueError(re.sub(r"^model(, line \d+|:\d+)?: ", "", str(fault))) from None

    def _read(self, source: str, *, is_path: bool) -> "Model":
        self._about = _engine.describe(source, is_path)
        _messages.show(self._about.notes)
        return self

    @classmethod
    def from_yaml(cls, text: str) -> "Model":
        """Reads the text of a model file."""
        return cls.__new__(cls)._read(text, is_path=False)

    def to_yaml(self) -> str:
        """Returns the text of the model file."""
        return self._about.text

    def to_dict(self) -> dict[str, Any]:
        """Returns the keys of the model file."""
        return dict(json.loads(_engine.as_json(self._about.text)))

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes the model file, whole or not at all: YAML, or JSON if the name ends so."""
        _engine.save(self._about.text, os.path.abspath(os.path.expanduser(path)))

    @property
    def states(self) -> list[str]:
        """The states' names, in the order of their numbers."""
        return _engine.state_names(self._about.text)

    def __getitem__(self, key: str) -> Any:
        return _arrays(self.to_dict()[key])

    def __contains__(self, key: object) -> bool:
        return key in self.to_dict()

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Model) and other.to_yaml() == self.to_yaml()

    def __hash__(self) -> int:
        return hash(self.to_yaml())

    def __reduce__(self) -> tuple[Any, ...]:
        return Model.from_yaml, (self.to_yaml(),)

    def __repr__(self) -> str:
        about = self._about
        time = "continuous" if about.continuous else "discrete"
        body = re.split(r"^(?:fit|reduction):", about.text, flags=re.MULTILINE)[0].splitlines()
        lines = [
            "  " + (line if len(line) < 100 else line[:96] + " ...")
            for line in body
            if line and not line.startswith(("format:", "#"))
        ]
        shown = lines[:_MOST_LINES_SHOWN] + ["  ..."] * (len(lines) > _MOST_LINES_SHOWN)
        states = f"{about.states:,} state" + "s" * (about.states != 1)
        return "\n".join([f"Model of {states} in {time} time, {about.sensor} sensor", *shown])

    def score(self, data: Any, **options: Any) -> Any:
        """Returns the log-likelihood."""
        return _commands.score(self, data, **options)

    def filter(self, data: Any, **options: Any) -> Any:
        """Returns each row's belief given the rows so far."""
        return _commands.filter(self, data, **options)

    def smooth(self, data: Any, **options: Any) -> Any:
        """Returns each row's belief given all rows."""
        return _commands.smooth(self, data, **options)

    def decode(self, data: Any, **options: Any) -> Any:
        """Returns the most probable path, its dwells, or sampled paths."""
        return _commands.decode(self, data, **options)

    def residuals(self, data: Any, **options: Any) -> Any:
        """Returns one-step pseudo-residuals."""
        return _commands.residuals(self, data, **options)

    def forecast(self, data: Any, steps: int | None = None, **options: Any) -> Any:
        """Returns beliefs and expected readings after the last row."""
        return _commands.forecast(self, data, steps, **options)

    def bounds(self, data: Any, **options: Any) -> Any:
        """Returns certified bounds on the filter."""
        return _commands.bounds(self, data, **options)

    def simulate(self, steps: int | None = None, **options: Any) -> Any:
        """Returns a DataFrame of rows drawn from the model."""
        return _commands.simulate(self, steps, **options)

    def check(self, **options: Any) -> dict[str, Any]:
        """Returns the chain's properties."""
        return _commands.check(self, **options)

    def reduce(self, **options: Any) -> "Model":
        """Returns the model with low-rank bounding matrices."""
        return _commands.reduce(self, **options)


ModelLike: TypeAlias = Model | Mapping[str, Any] | str | os.PathLike[str]


def load(path: str | os.PathLike[str]) -> Model:
    """Reads a model file."""
    return Model.__new__(Model)._read(os.path.abspath(os.path.expanduser(path)), is_path=True)


def as_model(source: Any) -> Model:
    """Returns the model that a path, a dict, a Fit or an Analysis has."""
    own = getattr(source, "model", source)
    if isinstance(own, Model):
        return own
    return load(source) if isinstance(source, str | os.PathLike) else Model(source)


def _plain(value: Any) -> Any:
    if isinstance(value, Mapping):
        return {str(key): _plain(each) for key, each in value.items()}
    if hasattr(value, "tocoo"):
        raise ValueError("give a sparse matrix by its entries, as a model file does")
    if hasattr(value, "__array__"):
        value = np.asarray(value).tolist()
    if isinstance(value, list | tuple | range):
        return [_plain(each) for each in value]
    if isinstance(value, float) and value.is_integer() and 0 < abs(value) < 1e15:
        return int(value)  # R has no other numbers.
    if value is None or isinstance(value, str | int | float):
        return value
    if isinstance(value, os.PathLike):
        return os.path.abspath(value)
    raise ValueError(f"a model holds numbers, texts, lists and dicts, not a {type(value).__name__}")


def _arrays(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _arrays(each) for key, each in value.items()}
    if not isinstance(value, list):
        return value
    cells = np.array(value, dtype=object)
    if all(isinstance(cell, int | float) for cell in cells.flat):
        return cells.astype(float)
    return [_arrays(each) for each in value]


from . import _commands  # noqa: E402  (It needs the names above.)
