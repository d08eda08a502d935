"""The commands that take a model.

``model`` is a Model, a path or a dict of a model file's keys. ``data`` is an array, a Series, a
DataFrame, a path, or a list of those. Keywords are the command's flags.
"""

import json
import math
import os
import tempfile
from typing import Any

import numpy as np

from . import _data, _engine, _tables
from ._call import call
from ._engine import Array
from ._model import Model, ModelLike, as_model


def score(model: ModelLike, data: Any, **options: Any) -> Any:
    """Returns the log-likelihood of all the data, or with ``by_sequence=True`` of each sequence."""
    model = as_model(model)
    direct = _direct("score", model, _data.unlabelled(data), options)
    if direct is not None and math.isfinite(direct):
        return float(direct)
    prepared = _prepared(data, options)
    outcome = call("score", [model], prepared, prepared.options)
    if not outcome.columns:
        return float(outcome.text) if outcome.text else None
    *named, values = outcome.columns.values()
    if prepared.form == "array" or prepared.lengths is not None:
        return values
    import pandas

    index = None
    if named:
        own = prepared.frame is not None and prepared.options["id"] in prepared.frame.columns
        labels = _tables.ids(named[0], prepared) if own else named[0]
        index = pandas.Index(labels, name=next(iter(outcome.columns)))
    return pandas.Series(values, index, name="log_likelihood")


def filter(model: ModelLike, data: Any, **options: Any) -> Any:
    """Returns each row's belief given the rows so far; for an array, as a rows × states matrix."""
    return _beliefs("filter", as_model(model), data, options)


def smooth(model: ModelLike, data: Any, **options: Any) -> Any:
    """Returns each row's belief given all rows; for an array, as a rows × states matrix."""
    return _beliefs("smooth", as_model(model), data, options)


def _beliefs(command: _engine.Task, model: Model, data: Any, options: dict[str, Any]) -> Any:
    direct = _direct(command, model, data, options)
    if direct is not None:
        return direct
    prepared = _prepared(data, options)
    if prepared.form == "array":
        prepared.options["probabilities"] = True

    def matrix(columns: _tables.Columns) -> Array:
        shares = [one for name, one in columns.items() if name.startswith("p_")]
        whole = shares and not options.get("changes") and not options.get("skip_bad_rows")
        return np.column_stack(shares) if whole else _tables.records(columns)

    outcome = call(command, [model], prepared, prepared.options)
    return _tables.shaped(outcome, prepared, as_array=matrix)


def decode(model: ModelLike, data: Any, **options: Any) -> Any:
    """Returns the most probable path; for an array, as the states' numbers from 0.

    ``dwells=True`` gives a row for each stay, and ``samples=N`` paths drawn from the posterior.
    """
    own = as_model(model)
    direct = _direct("decode", own, data, options)
    if direct is not None:
        return direct
    prepared = _prepared(data, options)
    outcome = call("decode", [own], prepared, prepared.options)
    if options.get("dwells"):
        return _tables.shaped(outcome, prepared, by_row=False)

    def path(columns: _tables.Columns) -> Array:
        states = np.fromiter(map(numbers.__getitem__, columns["state"]), np.int64)
        return states.reshape(int(options["samples"]), -1) if "sample" in columns else states

    names = own.states if prepared.form == "array" else []
    numbers = {name: number for number, name in enumerate(names)}
    return _tables.shaped(outcome, prepared, as_array=path)


def residuals(model: ModelLike, data: Any, **options: Any) -> Any:
    """Returns one-step pseudo-residuals, which are standard normal if the model is right.

    A frame of results also has the best path, and each row's reading and level.
    """
    prepared = _prepared(data, options)
    outcome = call("decode", [model], prepared, prepared.options, diagnose=True)
    names = [name for name in outcome.columns if name.startswith("residual")]
    if not names:
        raise ValueError("there are no residuals for symbols, or for over 256 states")

    def matrix(columns: _tables.Columns) -> Array:
        return np.column_stack([columns[n] for n in names]) if names[1:] else columns[names[0]]

    return _tables.shaped(outcome, prepared, as_array=matrix)


def forecast(model: ModelLike, data: Any, steps: int | None = None, **options: Any) -> Any:
    """Returns the beliefs and the expected readings of some rows after the last."""
    prepared = _prepared(data, options | {"steps": steps})
    outcome = call("forecast", [model], prepared, prepared.options)
    return _tables.shaped(outcome, prepared, ahead=True)


def bounds(model: ModelLike, data: Any, **options: Any) -> Any:
    """Returns certified bounds on the filter of a large chain, or on its forecasts."""
    prepared = _prepared(data, options)
    outcome = call("bounds", [model], prepared, prepared.options)
    return _tables.shaped(outcome, prepared, ahead=options.get("steps") is not None)


def simulate(model: ModelLike, steps: int | None = None, **options: Any) -> Any:
    """Returns a DataFrame of rows drawn from the model: new ones each time, unless seeded."""
    _refuse_formats(options)
    if options.get("seed") is None:
        options["seed"] = int(np.random.default_rng().integers(2**62))
    columns = call("simulate", [model], None, options | {"steps": steps}).columns
    return _tables.frame(columns) if columns else None


def check(model: ModelLike, **options: Any) -> dict[str, Any]:
    """Returns the chain's properties: its stationary law, mean dwells, ratios and so on."""
    return _keys("check", [model], {"digits": 17} | options)


def compare(first: Any, second: Any) -> dict[str, Any]:
    """Returns the AIC, the BIC and the likelihood-ratio test of two fits of the same data."""
    return _keys("compare", [first, second], {})


def reduce(model: ModelLike, **options: Any) -> Model:
    """Returns the model with low-rank lower and upper matrices, for ``bounds``."""
    output = options.pop("output", None)
    reduced = Model.from_yaml(call("reduce", [model], None, options).text)
    if output is not None:
        reduced.save(output)
    return reduced


def schema() -> dict[str, Any]:
    """Returns the JSON Schema of model files."""
    return dict(json.loads(_engine.run(["schema"], {}, {}).text))


def kernels() -> str:
    """Says whether long jobs run on vector instructions, and moves all work to them."""
    return _engine.kernels()


def _keys(command: str, models: list[Any], options: dict[str, Any]) -> dict[str, Any]:
    if options.get("output") is not None:
        raise ValueError(f"{command} returns a dict, and takes no output=")
    with tempfile.TemporaryDirectory() as folder:
        path = os.path.join(folder, "keys.json")
        call(command, models, None, options | {"output": path})
        with open(path, encoding="utf-8") as file:
            return dict(json.load(file))


def _prepared(data: Any, options: dict[str, Any]) -> _data.Data:
    _refuse_formats(options)
    return _data.prepare(data, options)


def _refuse_formats(options: dict[str, Any]) -> None:
    for name in ("format", "digits"):
        if options.get(name) is not None and options.get("output") is None:
            raise ValueError(f"{name}= is for a file; give output= too")


def _direct(task: _engine.Task, model: Model, data: Any, options: dict[str, Any]) -> Any:
    """Takes evenly spaced numbers to the library with one copy; returns None for all else."""
    about = model._about
    step = options.get("dt")
    if (
        not about.takes_arrays
        or options.keys() - {"dt"}
        or (about.continuous if step is None else type(step) not in (int, float, np.float64))
        or (step is not None and not 0 < step < math.inf)
    ):
        return None
    several = _data.members(data)
    parts = several or [data]
    if not all(
        type(part) is np.ndarray
        and part.dtype.kind in "iuf"
        and part.shape[1:] in ((about.width,), () if about.width == 1 else None)
        and part.ndim
        and part.size
        for part in parts
    ):
        return None
    lengths = np.array([len(part) for part in parts]) if several else None
    readings = np.concatenate([part.reshape(len(part), -1) for part in parts]) if several else data
    rows = _engine.Rows(readings, lengths, float(step or 1))
    total, out = _engine.infer(task, about.text, about.states, rows)
    if task == "score":
        return total
    return out if lengths is None else np.split(out, np.cumsum(lengths)[:-1])
