"""Matplotlib figures of a model beside its data. Keywords say how to read the data."""

from statistics import NormalDist
from typing import Any

import numpy as np

from . import _data, _tables
from ._call import call
from ._engine import Array, Outcome
from ._model import ModelLike

__all__ = ["dwells", "residuals", "trace"]

_MOST_QUANTILES = 2000
_LAGS = 30


def trace(model: ModelLike, data: Any, ax: Any = None, *, sequence: int = 0, **options: Any) -> Any:
    """Draws one sequence's readings, less any baseline, and the best path. Returns the Axes."""
    prepared, outcome = _examine(model, data, options)
    columns = outcome.columns
    starts = _starts(outcome)
    if not 0 <= sequence < len(starts) - 1:
        raise ValueError(f"sequence counts from 0 to {len(starts) - 2}, so it cannot be {sequence}")
    rows = slice(starts[sequence], starts[sequence + 1])
    times = _times(prepared, outcome, rows)
    ax = _axes(1, (9, 3)) if ax is None else ax
    for place, name in enumerate(name for name in columns if name.startswith("reading")):
        first = place == 0
        ax.plot(times, columns[name][rows], color="0.65", lw=0.6, label="reading" * first)
        level = columns[name.replace("reading", "level")][rows]
        ax.plot(times, level, drawstyle="steps-post", lw=1.4, label="best path" * first)
    ax.set_xlabel(outcome.time_column or "time", parse_math=False)
    ax.set_ylabel("reading")
    ax.legend(loc="upper right")
    return ax


def dwells(model: ModelLike, data: Any, ax: Any = None, **options: Any) -> Any:
    """Draws the dwells at each level, with the numbers that the model expects. Returns the Axes."""
    levels = [one for one in _examine(model, data, options)[1].dwells if len(one.durations)]
    if not levels:
        raise ValueError("there are no whole dwells to draw, or the model gives them no one law")
    ax = _axes(1, (6, 4)) if ax is None else ax
    for place, level in enumerate(levels):
        counts = np.histogram(level.durations, level.edges)[0]
        ax.stairs(counts, level.edges, fill=True, alpha=0.35, color=f"C{place}")
        centres = np.sqrt(level.edges[1:] * level.edges[:-1])
        expected = -np.diff(level.survival) * len(level.durations)
        ax.plot(centres, expected, ".-", color=f"C{place}", label=f"state {level.name}")
    ax.set(xscale="log", xlabel="dwell", ylabel="dwells (line: expected)")
    for text in ax.legend().get_texts():
        text.set_parse_math(False)
    return ax


def residuals(model: ModelLike, data: Any, axes: Any = None, **options: Any) -> Any:
    """Draws the residuals' quantiles and their autocorrelation. Returns the two Axes."""
    outcome = _examine(model, data, options)[1]
    found = [one for name, one in outcome.columns.items() if name.startswith("residual")]
    if not found:
        raise ValueError("there are no residuals for symbols, or for over 256 states")
    # Gaps between sequences and columns keep pairs within one of them.
    gap = np.full(_LAGS, np.nan)
    parts = [part for one in found for part in np.split(one, _starts(outcome)[1:-1])]
    values = np.concatenate([piece for part in parts for piece in (part, gap)])
    known = np.sort(values[~np.isnan(values)])
    ranks = np.unique(np.linspace(0, len(known) - 1, _MOST_QUANTILES).round().astype(int))
    normal = [NormalDist().inv_cdf((rank + 0.5) / len(known)) for rank in ranks]
    axes = _axes(2, (9, 3.5)) if axes is None else axes
    axes[0].axline((0, 0), slope=1, color="0.65", lw=1)
    axes[0].plot(normal, known[ranks], ".", ms=3)
    axes[0].set(xlabel="normal quantile", ylabel="residual")
    values -= known.mean()
    lags = range(1, _LAGS + 1)
    chance = 1.96 / np.sqrt(len(known))
    axes[1].axhspan(-chance, chance, color="0.9")
    axes[1].bar(lags, [np.nansum(values[k:] * values[:-k]) / np.nansum(values**2) for k in lags])
    axes[1].set(xlabel="lag, in rows", ylabel="autocorrelation")
    return axes


def _examine(model: ModelLike, data: Any, options: dict[str, Any]) -> tuple[_data.Data, Outcome]:
    prepared = _data.prepare(data, options)
    return prepared, call("decode", [model], prepared, prepared.options, diagnose=True)


def _starts(outcome: Outcome) -> Array:
    """Returns where each sequence starts in the table, and where the last ends."""
    name, first = next(iter(outcome.columns.items()))
    changes: Any = [] if name == "time" else np.flatnonzero(first[1:] != first[:-1]) + 1
    return np.array([0, *changes, len(first)])


def _times(data: _data.Data, outcome: Outcome, rows: slice) -> Any:
    times = outcome.columns["time"][rows]
    if times.dtype != object:
        return times
    import pandas

    if data.frame is not None and outcome.time_column in data.frame.columns:
        own = data.frame[outcome.time_column].iloc[outcome.lines[rows] - 1]
        if isinstance(own.dtype, pandas.DatetimeTZDtype):
            return own
    return _tables.dates(times)


def _axes(count: int, size: tuple[float, float]) -> Any:
    from matplotlib import pyplot

    return pyplot.subplots(1, count, figsize=size, layout="constrained")[1]
