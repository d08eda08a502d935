"""Finds the hidden state behind a noisy signal.

Each command of ``wonham`` is a function here, and its flags are keywords: ``--max-iterations 5``
is ``max_iterations=5``. ``wonham.hmm`` has the estimators of hmmlearn.
"""

import importlib
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from . import hmm, plot
    from ._commands import (
        bounds,
        check,
        compare,
        decode,
        filter,
        forecast,
        kernels,
        reduce,
        residuals,
        schema,
        score,
        simulate,
        smooth,
    )
    from ._fitting import Analysis, Fit, analyze, fit
    from ._messages import WonhamNote, WonhamWarning
    from ._model import Model, load

__version__ = "1.0.0"

__all__ = [
    "Analysis",
    "Fit",
    "Model",
    "WonhamNote",
    "WonhamWarning",
    "analyze",
    "bounds",
    "check",
    "compare",
    "decode",
    "filter",
    "fit",
    "forecast",
    "hmm",
    "kernels",
    "load",
    "plot",
    "reduce",
    "residuals",
    "schema",
    "score",
    "simulate",
    "smooth",
]


def __getattr__(name: str) -> Any:
    """Imports on first use, so that neither `import wonham` nor the command waits for NumPy."""
    if name in ("hmm", "plot"):
        return importlib.import_module(f"{__name__}.{name}")
    for home in ("_messages", "_model", "_commands", "_fitting") if name in __all__ else ():
        module = importlib.import_module(f"{__name__}.{home}")
        if hasattr(module, name):
            globals()[name] = getattr(module, name)
            return globals()[name]
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
