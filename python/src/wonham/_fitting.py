"""The commands that learn a model, and their results."""

import html
import os
import tempfile
from pathlib import Path
from typing import Any

from . import _commands, _data
from ._call import call
from ._engine import Outcome
from ._model import Model, ModelLike

_MOST_ESTIMATES_SHOWN = 40

# The options that say how to read the data, which the other commands take too.
_READING = (
    *("time", "no_time", "value", "fret", "conditions", "id", "dt", "sigma", "channel", "sheet"),
    *("array", "day_first", "month_first", "delimiter", "decimal", "encoding", "header", "skip"),
)


class Fit:
    """A model of greatest likelihood, with what is known of its accuracy.

    Attributes:
        model: the model, whose file holds the rest under ``fit``.
        log_likelihood, aic, bic, converged: as the model file has them.
        notes, warnings: what was said while it was fitted.
    """

    def __init__(self, model: Model, outcome: Outcome) -> None:
        summary = model.to_dict()["fit"]
        self.model = model
        self.log_likelihood = float(summary["log_likelihood"])
        self.aic = float(summary["aic"])
        self.bic = float(summary["bic"])
        self.converged = bool(summary["converged"])
        self.notes = outcome.notes
        self.warnings = outcome.warnings
        self._estimates = outcome.estimates
        self._compared = outcome.compared

    @property
    def estimates(self) -> Any:
        """A DataFrame of each estimate by name, with its standard error and 95% interval."""
        import pandas

        names = ["parameter", "estimate", "standard_error", "lower", "upper", "status"]
        return pandas.DataFrame(self._estimates, columns=names).set_index("parameter")

    @property
    def comparison(self) -> Any:
        """A DataFrame of the models that were compared; empty if there was no choice."""
        import pandas

        names = ["states", "parameters", "log_likelihood", "aic", "bic", "converged"]
        return pandas.DataFrame(self._compared, columns=names)

    def _headline(self) -> str:
        model = repr(self.model).splitlines()[0].replace("Model", "Fit", 1)
        doubt = "" if self.converged else " (not converged)"
        return f"{model}: log-likelihood {self.log_likelihood:.4f}, BIC {self.bic:.4f}{doubt}"

    def __repr__(self) -> str:
        shown = self._estimates[:_MOST_ESTIMATES_SHOWN]
        width = max((len(row[0]) for row in shown), default=0)
        lines = [
            f"  {name:{width}}  {value:12.6g}  "
            + (f"({lower:.6g} to {upper:.6g})" if status == "determined" else status)
            for name, value, _, lower, upper, status in shown
        ]
        more = len(self._estimates) - len(shown)
        return "\n".join([self._headline(), *lines, *[f"  and {more} more"] * (more > 0)])

    def _repr_html_(self) -> str:
        table = self.estimates.to_html(max_rows=_MOST_ESTIMATES_SHOWN, na_rep="")
        return f"<p>{html.escape(self._headline())}</p>{table}"


class Analysis:
    """A chosen model, its states and its report, which a notebook shows.

    Attributes:
        model: the model.
        fit: its Fit; None if the model was taken as it is.
        summary: the model in a sentence, and a table of its states.
        notes, warnings: what the search chose, and where the model does not fit.
    """

    def __init__(
        self, outcome: Outcome, files: dict[str, bytes], data: Any, options: dict[str, Any]
    ) -> None:
        self.model = Model.from_yaml(files["model.yaml"].decode())
        fitted = options.get("fit", True) and not options.get("no_fit")
        self.fit = Fit(self.model, outcome) if fitted else None
        self.summary = outcome.text.rpartition("Report: ")[0].rstrip()
        self.notes = outcome.notes
        self.warnings = outcome.warnings
        self._files = files
        self._data = data
        self._reading = {name: value for name, value in options.items() if name in _READING}
        if self.model._about.continuous and not outcome.has_times:
            self._reading["dt"] = 1  # The search may choose rates by the row.

    @property
    def html(self) -> str:
        """The report: one page that loads nothing else."""
        return self._files["report.html"].decode()

    @property
    def states(self) -> Any:
        """The best path, as ``decode`` gives it."""
        return _commands.decode(self.model, self._data, **self._reading)

    @property
    def dwells(self) -> Any:
        """Its stays, as ``decode`` gives them."""
        return _commands.decode(self.model, self._data, dwells=True, **self._reading)

    def save(self, folder: str | os.PathLike[str]) -> Path:
        """Writes the command's files, and returns the report's path.

        None replaces an earlier one until all are written.
        """
        home = Path(folder).expanduser()
        inputs = self._data if isinstance(self._data, list) else [self._data]
        for path in (home / name for name in self._files):
            if path.exists() and any(
                isinstance(one, Path) and one == path.resolve() for one in inputs
            ):
                raise ValueError(f"{path}: a result would replace this file; choose another folder")
        home.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(prefix=".wonham-", dir=home) as drafts:
            for name, content in self._files.items():
                Path(drafts, name).write_bytes(content)
            for name in self._files:
                Path(drafts, name).replace((home / name).resolve())
        return home / "report.html"

    def plot_trace(self, ax: Any = None, *, sequence: int = 0) -> Any:
        """Draws one sequence's readings and best path, and returns the Axes."""
        from . import plot

        return plot.trace(self.model, self._data, ax, sequence=sequence, **self._reading)

    def plot_dwells(self, ax: Any = None) -> Any:
        """Draws the dwells at each level beside the model's law, and returns the Axes."""
        from . import plot

        return plot.dwells(self.model, self._data, ax, **self._reading)

    def plot_residuals(self, axes: Any = None) -> Any:
        """Draws the residuals' quantiles and autocorrelation, and returns the two Axes."""
        from . import plot

        return plot.residuals(self.model, self._data, axes, **self._reading)

    def __repr__(self) -> str:
        return self.summary

    def _repr_html_(self) -> str:
        # A frame keeps the report's styles and scripts apart from the notebook's.
        return (
            '<iframe title="Wonham report" sandbox="allow-scripts allow-downloads"'
            f' style="width:100%;height:720px;border:0" srcdoc="{html.escape(self.html)}"></iframe>'
        )


def fit(data: Any, states: Any = None, *, model: ModelLike | None = None, **options: Any) -> Fit:
    """Learns a model from the data.

    Args:
        data: an array, a Series, a DataFrame, a path, or a list of those.
        states: a number, or a range to compare by BIC.
        model: in place of ``states``, a start, which is also the constraints.
        options: the flags of ``wonham fit``, and ``progress``, for a bar or none.
    """
    prepared = _data.prepare(data, options)
    outcome = call("fit", [], prepared, prepared.options | {"states": states, "model": model})
    output = options.get("output")
    return Fit(Model.from_yaml(outcome.text if output is None else _text(output)), outcome)


def _text(path: str | os.PathLike[str]) -> str:
    return Path(path).expanduser().read_text(encoding="utf-8")


def analyze(data: Any, **options: Any) -> Analysis:
    """Chooses a model for the data, fits it, decodes the states and writes a report.

    Args:
        data: an array, a Series, a DataFrame, a path, or a list of those.
        options: the flags of ``wonham analyze``, and ``progress``, for a bar or none. No file is
            kept unless ``output`` names a folder.
    """
    import copy

    output = options.pop("output", None)
    prepared = _data.prepare(data, options)
    with tempfile.TemporaryDirectory() as folder:
        outcome = call("analyze", [], prepared, prepared.options | {"output": folder})
        files = {path.name: path.read_bytes() for path in Path(folder).iterdir()}
    paths = [Path(path).resolve() for path in prepared.paths if prepared.form == "file"]
    analysis = Analysis(outcome, files, paths or copy.deepcopy(data), options)
    if output is not None:
        analysis.save(output)
    return analysis
