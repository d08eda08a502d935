"""Times Wonham's own Python package, for the study `python`.

With a problem's file it answers as inference.py does. With none it prints what the package costs
to start and on small data, and how its memory grows.
"""

import copy
import os
import statistics
import subprocess
import sys
import time
import warnings
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from inference import Jobs, read, serve

import wonham

ITERATIONS = 10

START = """
import time
began = time.perf_counter()
import wonham
imported = time.perf_counter()
import numpy as np
{}
print(imported - began, time.perf_counter() - began)
"""
FIRST = {
    "`Model.smooth`": "wonham.load('examples/nile.yaml').smooth(np.full(100, 900.0))",
    "`wonham.fit`": "wonham.fit(np.arange(100) // 25 % 2 + np.sin(np.arange(100) ** 2) / 9, 2)",
    "`GaussianHMM.score`": "m = wonham.hmm.GaussianHMM(1); m.startprob_, m.transmat_ = [1], [[1]]\n"
    "m.means_, m.covars_ = [[0]], [[1]]; m.score(np.zeros((100, 1)))",
}


def estimator(package: Any, initial: Any, transitions: Any, means: Any, sd: Any) -> Any:
    model = package.GaussianHMM(len(initial), init_params="", n_iter=ITERATIONS, tol=-np.inf)
    model.startprob_, model.transmat_ = initial, transitions
    model.means_, model.covars_ = means[:, None], sd[:, None] ** 2
    return model


def long_jobs(path: str) -> None:
    problem = read(path)
    means, sd = problem.parameters.T[:2]
    X = problem.sequences[0]
    start = partial(estimator, wonham.hmm, problem.initial, problem.transitions, means, sd)
    sensor = {"kind": "gaussian", "sd": sd[0]}
    model = wonham.Model(
        initial=problem.initial, transitions=problem.transitions, values=means, sensor=sensor
    )
    one = start()
    estimators: Jobs = {
        "score": lambda: one.score(X),
        "smooth": lambda: one.predict_proba(X)[-1, 0],
        "EM": lambda: start().fit(X).monitor_.history[0],
    }
    own: Jobs = {
        "score": lambda: model.score(X),
        "smooth": lambda: model.smooth(X)[-1, 0],
        "fit": lambda: wonham.fit(X, len(means)).log_likelihood,
    }
    for job in [*estimators.values(), *own.values()]:
        # The lab warms Java until its compilers are idle, and three seconds hold only two fits.
        repeat(job, 3)
        for _ in range(10):
            job()
    serve({"wonham.hmm": estimators, "wonham": own}, len(X))


def repeat(job: Callable[[], object], seconds: float) -> float:
    """Returns the median time of a job."""
    times = []
    began = last = time.perf_counter()
    while last - began < seconds:
        job()
        times.append(time.perf_counter() - last)
        last += times[-1]
    return statistics.median(times)


def starts() -> None:
    print("\n| In a new process, s | `import wonham` | To the result |\n|---|--:|--:|")
    root = os.path.join(os.path.dirname(__file__), "../..")
    for name, line in FIRST.items():
        command = [sys.executable, "-P", "-c", START.format(line)]
        times = [subprocess.check_output(command, cwd=root).split() for _ in range(7)]
        imported, first = np.median(np.array(times, dtype=float), axis=0)
        print(f"| {name} | {imported:.3f} | {first:.2f} |")


def small(package: Any) -> tuple[Any, Any]:
    transitions = np.full((3, 3), 0.05) + 0.85 * np.eye(3)
    model = estimator(package, np.full(3, 1 / 3), transitions, np.arange(3.0), np.full(3, 0.5))
    return model, model.sample(100, random_state=0)[0]


def short_jobs() -> None:
    from hmmlearn import hmm

    print("\n| 100 rows, 3 states | µs | Times as fast as hmmlearn | As its `scaling` |")
    print("|---|--:|--:|--:|")
    models = [small(package)[0] for package in (wonham.hmm, hmm, hmm)]
    models[2].implementation = "scaling"
    X = small(hmm)[1]

    def call(model: Any, method: str) -> object:
        return getattr(copy.copy(model) if method == "fit" else model, method)(X)

    for method in ("score", "predict_proba", "predict", "fit"):
        jobs = [partial(call, model, method) for model in models]
        repeat(jobs[0], 5)
        times = np.array([[repeat(job, 0.15) for job in jobs] for _ in range(9)])
        usual, scaled = np.median(times[:, 1:] / times[:, :1], axis=0)
        print(f"| `{method}` | {np.median(times[:, 0]) * 1e6:.0f} | {usual:.1f} | {scaled:.1f} |")


def memory() -> None:
    """Reads Linux's count of resident pages."""
    model, X = small(wonham.hmm)
    own = wonham.load(os.path.join(os.path.dirname(__file__), "../../examples/nile.yaml"))

    def changed() -> None:
        model.means_[0] += 1e-9
        model.predict_proba(X)

    jobs: dict[str, Callable[[], object]] = {
        "`predict_proba`, a new model each time": changed,
        "`Model.smooth` with an option": lambda: own.smooth(X + 900, lag=3),
    }
    print("\n| Resident MB after calls | 20,000 | 40,000 | 60,000 | 80,000 | 100,000 |")
    print("|---|" + "--:|" * 5)
    for name, job in jobs.items():
        sizes = []
        for _ in range(5):
            for _ in range(20_000):
                job()
            with open("/proc/self/statm") as pages:
                sizes.append(int(pages.read().split()[1]) * os.sysconf("SC_PAGESIZE") >> 20)
        print(f"| {name} | {' | '.join(map(str, sizes))} |")


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    if sys.argv[1:]:
        long_jobs(sys.argv[1])
    else:
        starts()
        short_jobs()
        memory()
