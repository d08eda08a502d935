"""Times each peer that can be imported on a problem that the lab wrote.

Prints a line for each job: the peer, the job, the rows used of each sequence, the median
nanoseconds a row, and the answer, which the lab checks against its own.
"""

import logging
import statistics
import sys
import time
import warnings
from collections.abc import Callable
from typing import SupportsFloat

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Jobs = dict[str, Callable[[], SupportsFloat]]


def hmmlearn_jobs(transitions: Array, sd: float, sequences: Array) -> Jobs:
    from hmmlearn.hmm import GaussianHMM

    states = len(transitions)
    readings = sequences.reshape(-1, 1)
    lengths = [sequences.shape[1]] * len(sequences)
    model = GaussianHMM(states, "diag", implementation="scaling", init_params="", n_iter=1)
    model.n_features = 1
    model.startprob_ = np.full(states, 1 / states)
    model.transmat_ = transitions
    model.means_ = np.arange(1.0, states + 1).reshape(-1, 1)
    model.covars_ = np.full((states, 1), sd**2)
    return {
        "LOG_LIKELIHOOD": lambda: model.score(readings, lengths),
        "SMOOTHING": lambda: model.score_samples(readings, lengths)[0],
        # The pass over the data alone, without the checks and the update that fit() adds.
        "EM_PASS": lambda: model._do_estep(readings, lengths)[1],
        "BEST_PATH": lambda: model.decode(readings, lengths)[0],
    }


def pomegranate_jobs(transitions: Array, sd: float, sequences: Array) -> Jobs:
    from pomegranate import HiddenMarkovModel, NormalDistribution

    states = len(transitions)
    laws = [NormalDistribution(level + 1, sd) for level in range(states)]
    model = HiddenMarkovModel.from_matrix(transitions, laws, np.full(states, 1 / states))
    total: float = sum(map(model.log_probability, sequences))

    def smooth() -> float:
        for one in sequences:
            model.predict_proba(one)
        return total

    return {
        "LOG_LIKELIHOOD": lambda: sum(map(model.log_probability, sequences)),
        "SMOOTHING": smooth,
        "EM_PASS": lambda: model.summarize(list(sequences)),
        "BEST_PATH": lambda: sum(model.viterbi(one)[0] for one in sequences),
    }


def statsmodels_jobs(transitions: Array, sd: float, sequences: Array) -> Jobs:
    from statsmodels.tsa.regime_switching.markov_regression import MarkovRegression

    states = len(transitions)
    models = [MarkovRegression(one, k_regimes=states) for one in sequences]
    for model in models:
        # It moves the law that it is given twice before the first reading.
        start = np.linalg.solve((transitions @ transitions).T, np.full(states, 1 / states))
        model.initialize_known(start)
    levels = np.arange(1.0, states + 1)
    parameters = np.r_[transitions.T[:-1].ravel(), levels, sd**2]
    return {
        "LOG_LIKELIHOOD": lambda: sum(model.loglike(parameters) for model in models),
        "SMOOTHING": lambda: sum(
            np.sum(model.smooth(parameters, return_raw=True).llf_obs) for model in models
        ),
    }


def main(path: str) -> None:
    warnings.simplefilter("ignore")
    logging.disable(logging.WARNING)
    numbers = np.fromfile(path, ">f8").astype(float)
    states, count, sd = int(numbers[0]), int(numbers[1]), numbers[2]
    transitions = numbers[3 : 3 + states**2].reshape(states, states)
    sequences = numbers[3 + states**2 :].reshape(count, -1)
    # The two slow peers hold states² numbers a row, so they get the start of a long sequence.
    few = max(20, 400_000 // states**2)
    for name, jobs, rows in [
        ("hmmlearn", hmmlearn_jobs, sequences.shape[1]),
        ("pomegranate", pomegranate_jobs, min(few, sequences.shape[1])),
        ("statsmodels", statsmodels_jobs, min(few, sequences.shape[1])),
    ]:
        try:
            named = jobs(transitions, sd, np.ascontiguousarray(sequences[:, :rows]))
        except ImportError:
            print(f"{name} cannot be imported, so it is left out", file=sys.stderr)
            continue
        for job, run in named.items():
            times: list[int] = []
            while len(times) < 3 or (sum(times) < 0.6e9 and len(times) < 200):
                start = time.perf_counter_ns()
                answer = run()
                times.append(time.perf_counter_ns() - start)
            print(name, job, rows, statistics.median(times) / (count * rows), float(answer))


if __name__ == "__main__":
    main(sys.argv[1])
