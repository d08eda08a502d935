"""Times hmmlearn and dynamax on a problem that the lab wrote; inference.jl is its twin.

It prints an empty line when it is warm. For each job named on its input, it then prints a line for
each peer (its name, the median nanoseconds a row, and the answer, which the lab checks against its
own) and an empty one. A peer that cannot be imported is left out.
"""

import logging
import statistics
import sys
import time
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, SupportsFloat

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Jobs = dict[str, Callable[[], SupportsFloat]]

KINDS = ["gaussian", "poisson", "categorical", "multivariate-gaussian"]


@dataclass
class Problem:
    kind: str
    initial: Array
    transitions: Array
    parameters: Array
    """A row for each state, in the order of a model file's keys."""
    sequences: Array
    """By sequence, row and column."""


def read(path: str) -> Problem:
    numbers = np.fromfile(path, ">f8").astype(float)
    kind, states, each, count, width = map(int, numbers[:5])
    initial, transitions, parameters, readings = np.split(
        numbers[5:], np.cumsum([states, states**2, states * each])
    )
    return Problem(
        KINDS[kind],
        initial,
        transitions.reshape(states, states),
        parameters.reshape(states, each),
        readings.reshape(count, -1, width),
    )


def hmmlearn_jobs(problem: Problem) -> Jobs:
    from hmmlearn import hmm

    states, given = len(problem.initial), problem.parameters
    count, rows, width = problem.sequences.shape
    readings: NDArray[Any] = problem.sequences.reshape(-1, width)
    if np.isnan(readings).any():
        return {}
    options = {"implementation": "scaling", "init_params": "", "n_iter": 1}
    if problem.kind == "poisson":
        model = hmm.PoissonHMM(states, **options)
        model.lambdas_, readings = given, readings.astype(int)
    elif problem.kind == "categorical":
        model = hmm.CategoricalHMM(states, **options)
        model.emissionprob_, readings = given, readings.astype(int)
    else:
        model = hmm.GaussianHMM(states, "diag" if width == 1 else "full", **options)
        model.means_, spread = given[:, :width], given[:, width : width + width**2]
        model.covars_ = spread**2 if width == 1 else spread.reshape(states, width, width)
    model.n_features = given.shape[1] if problem.kind == "categorical" else width
    model.startprob_, model.transmat_ = problem.initial, problem.transitions
    lengths = [rows] * count
    return {
        "LOG_LIKELIHOOD": lambda: model.score(readings, lengths),
        "SMOOTHING": lambda: model.score_samples(readings, lengths)[0],
        # The pass over the data alone, without the checks and the update that fit() adds.
        "EM_PASS": lambda: model._do_estep(readings, lengths)[1],
        "BEST_PATH": lambda: model.decode(readings, lengths)[0],
    }


def dynamax_jobs(problem: Problem) -> Jobs:
    """Its compiled recursions, on densities written out here, which beats its model classes."""
    import jax
    import jax.numpy as jnp
    from dynamax.hidden_markov_model import inference
    from jax.scipy import stats

    jax.config.update("jax_enable_x64", True)
    initial, moves, given = problem.initial, problem.transitions, jnp.array(problem.parameters)
    width = problem.sequences.shape[2]
    has_gaps = bool(np.isnan(problem.sequences).any())

    def logs(y: Any) -> Any:
        if problem.kind == "gaussian":
            each = stats.norm.logpdf(y, given[:, 0], given[:, 1])
            return jnp.where(jnp.isnan(y), 0, each) if has_gaps else each
        if problem.kind == "poisson":
            return stats.poisson.logpmf(y, given[:, 0])
        if problem.kind == "categorical":
            return jnp.log(given.T)[y[:, 0].astype(int)]
        laws = [(row[:width], row[width:].reshape(width, width)) for row in given]
        return jnp.stack([stats.multivariate_normal.logpdf(y, *law) for law in laws], 1)

    def log_likelihood(y: Any) -> Any:
        return (inference.hmm_filter(initial, moves, logs(y)).marginal_loglik,)

    def smoothing(y: Any) -> Any:
        posterior = inference.hmm_smoother(initial, moves, logs(y))
        return posterior.marginal_loglik, posterior.smoothed_probs

    def em_pass(y: Any) -> Any:
        posterior = inference.hmm_smoother(initial, moves, logs(y))
        weights, y = posterior.smoothed_probs, jnp.nan_to_num(y)
        if problem.kind == "categorical":
            sums = [jax.ops.segment_sum(weights, y[:, 0].astype(int), given.shape[1])]
        else:
            sums = [weights.sum(0), weights.T @ y, jnp.einsum("tk,ti,tj->kij", weights, y, y)]
        return posterior.marginal_loglik, posterior.trans_probs, sums

    def best_path(y: Any) -> Any:
        return (inference.hmm_posterior_mode(initial, moves, logs(y)),)

    def joint(y: Any) -> Any:
        (path,) = best_path(y)
        readings = jnp.take_along_axis(logs(y), path[:, None], 1).sum()
        return jnp.log(initial)[path[0]] + jnp.log(moves)[path[:-1], path[1:]].sum() + readings

    def job(one: Callable[[Any], Any], answer: float | None = None) -> Callable[[], float]:
        many = len(problem.sequences) > 1
        compiled = jax.jit(jax.vmap(one) if many else one)
        y = jnp.array(problem.sequences if many else problem.sequences[0])

        def run() -> float:
            results = jax.block_until_ready(compiled(y))
            return float(np.sum(results[0])) if answer is None else answer

        return run

    return {
        "LOG_LIKELIHOOD": job(log_likelihood),
        "SMOOTHING": job(smoothing),
        "EM_PASS": job(em_pass),
        "BEST_PATH": job(best_path, float(jax.vmap(joint)(problem.sequences).sum())),
    }


def main(path: str) -> None:
    warnings.simplefilter("ignore")
    logging.disable(logging.WARNING)
    problem = read(path)
    rows = problem.sequences.shape[0] * problem.sequences.shape[1]
    peers: dict[str, Jobs] = {}
    for name, jobs in [("hmmlearn", hmmlearn_jobs), ("dynamax", dynamax_jobs)]:
        try:
            peers[name] = jobs(problem)
        except ImportError:
            print(f"{name} cannot be imported, so it is left out", file=sys.stderr)
    for named in peers.values():
        for run in named.values():
            run()
    serve(peers, rows)


def serve(peers: dict[str, Jobs], rows: int) -> None:
    print(flush=True)
    for job in map(str.strip, sys.stdin):
        for name in (name for name, named in peers.items() if job in named):
            times: list[int] = []
            while sum(times) < 0.15e9:
                start = time.perf_counter_ns()
                answer = peers[name][job]()
                times.append(time.perf_counter_ns() - start)
            print(name, statistics.median_low(times) / rows, float(answer))
        print(flush=True)


if __name__ == "__main__":
    main(sys.argv[1])
