"""statsmodels' regime switching: saves Hamilton's series, or times a likelihood pass."""

import sys
import time
from pathlib import Path

import numpy as np
from statsmodels.tsa.regime_switching.markov_regression import MarkovRegression


def save_gnp(file: Path) -> None:
    """Writes the series that statsmodels keeps with its tests, which need pytest."""
    from statsmodels.tsa.regime_switching.tests.test_markov_autoregression import rgnp

    file.write_text("y\n" + "".join(f"{value}\n" for value in rgnp))


def time_pass(rows: int) -> float:
    """Returns the least time of three passes, with 3 states and 2 covariates on the moves."""
    random = np.random.default_rng(0)
    terms = np.c_[np.ones(rows), random.normal(size=(rows, 2))]
    model = MarkovRegression(random.normal(size=rows), 3, exog_tvtp=terms)
    parameters = model.start_params
    times = []
    for _ in range(3):
        start = time.perf_counter()
        model.loglike(parameters)
        times.append(time.perf_counter() - start)
    return min(times)


if __name__ == "__main__":
    if sys.argv[1] == "gnp":
        save_gnp(Path(sys.argv[2]))
    else:
        print(time_pass(int(sys.argv[2])))
