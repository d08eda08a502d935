"""The estimators whose emissions are symbols or counts."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._engine import Array, Sensor
from ._base import BaseHMM, Sampler, Sums, mode, pick, ratio
from ._estimator import generator


def _require_counts(X: Array) -> None:
    if not X.min() >= 0 or (X.dtype.kind == "f" and not (np.isfinite(X) & (X == X.round())).all()):
        raise ValueError("X must hold whole numbers, none of them negative")


class _Symbols(BaseHMM):
    """Emissions that have a probability for each state and symbol."""

    _LETTERS = BaseHMM._LETTERS | {"e": "emissionprob_"}

    emissionprob_: Any

    def _probabilities(self) -> Array:
        laws = self._laws("emissionprob_", self.n_components, getattr(self, "n_features", None))
        self.n_features = laws.shape[1]
        return laws

    def _free_numbers(self) -> dict[str, int]:
        return {"e": self.n_components * (self.n_features - 1)}

    def _init_sensor(self, X: Array) -> None:
        if self._needs_start("e"):
            weights = generator(self.random_state).rand(self.n_components, self.n_features)
            self.emissionprob_ = weights / weights.sum(axis=1, keepdims=True)

    def _maximise(self, sensor: Sensor, sums: Sums) -> None:
        if "e" in self.params:
            before = sensor.parameters["probabilities"]
            counts = sums["sensor.probabilities"].reshape(before.shape)
            prior = getattr(self, "emissionprob_prior", 1)
            self.emissionprob_ = mode(counts, prior, before, keeps_zeros=False)


class CategoricalHMM(_Symbols):
    """A hidden Markov model whose X is one column of symbols from 0, as hmmlearn's.

    Attributes:
        startprob_, transmat_: the first state's law, and the transition matrix.
        emissionprob_: by state and symbol.
        monitor_: the last fit's ConvergenceMonitor.
    """

    def __init__(
        self,
        n_components: int = 1,
        startprob_prior: ArrayLike = 1.0,
        transmat_prior: ArrayLike = 1.0,
        *,
        emissionprob_prior: ArrayLike = 1.0,
        n_features: int | None = None,
        algorithm: str = "viterbi",
        random_state: Any = None,
        n_iter: int = 10,
        tol: float = 1e-2,
        verbose: bool = False,
        params: str = "ste",
        init_params: str = "ste",
        implementation: str = "log",
    ) -> None:
        self._keep(locals())

    def _check_width(self, X: Array) -> None:
        if X.shape[1] != 1:
            raise ValueError(f"X must be one column of symbols, and it has {X.shape[1]}")

    def _check_and_set_n_features(self, X: Array) -> None:
        _require_counts(X)
        if self.n_features is None:
            given = "e" not in self.init_params and hasattr(self, "emissionprob_")
            self.n_features = np.shape(self.emissionprob_)[-1] if given else int(X.max()) + 1
        if X.max() >= self.n_features:
            raise ValueError(f"X has the symbol {X.max()}, and n_features is {self.n_features}")

    def _sensor(self) -> Sensor:
        laws = self._probabilities()
        return Sensor("categorical", {"probabilities": laws}, symbols=self.n_features)

    def _sampler(self, sensor: Sensor, random: np.random.RandomState) -> Sampler:
        cumulative = sensor.parameters["probabilities"].cumsum(axis=1)
        return lambda state: [pick(cumulative[state], random)]


class MultinomialHMM(_Symbols):
    """A hidden Markov model whose X has a column of counts for each symbol, as hmmlearn's.

    Attributes:
        startprob_, transmat_: the first state's law, and the transition matrix.
        emissionprob_: by state and symbol.
        monitor_: the last fit's ConvergenceMonitor.
    """

    n_trials: Any

    def __init__(
        self,
        n_components: int = 1,
        n_trials: ArrayLike | None = None,
        startprob_prior: ArrayLike = 1.0,
        transmat_prior: ArrayLike = 1.0,
        algorithm: str = "viterbi",
        random_state: Any = None,
        n_iter: int = 10,
        tol: float = 1e-2,
        verbose: bool = False,
        params: str = "ste",
        init_params: str = "ste",
        implementation: str = "log",
    ) -> None:
        self._keep(locals())

    def _check_and_set_n_features(self, X: Array) -> None:
        super()._check_and_set_n_features(X)
        _require_counts(X)
        totals = X.sum(axis=1)
        if self.n_trials is None:
            self.n_trials = totals
        elif np.shape(self.n_trials) not in ((), totals.shape) or np.any(totals != self.n_trials):
            raise ValueError("each row of X must sum to n_trials")

    def _sensor(self) -> Sensor:
        return Sensor("multinomial", {"probabilities": self._probabilities()})

    def _sampler(self, sensor: Sensor, random: np.random.RandomState) -> Sampler:
        trials = np.unique(-1 if self.n_trials is None else self.n_trials)
        if len(trials) != 1 or trials[0] < 0:
            raise ValueError("to be sampled, a MultinomialHMM needs one n_trials")
        return lambda state: random.multinomial(
            trials[0], sensor.parameters["probabilities"][state]
        )


class PoissonHMM(BaseHMM):
    """A hidden Markov model with independent Poisson counts, and the arguments of hmmlearn's.

    Attributes:
        startprob_, transmat_: the first state's law, and the transition matrix.
        lambdas_: the mean count, by state and column.
        monitor_: the last fit's ConvergenceMonitor.
    """

    _LETTERS = BaseHMM._LETTERS | {"l": "lambdas_"}

    lambdas_prior: Any
    lambdas_weight: Any
    lambdas_: Any

    def __init__(
        self,
        n_components: int = 1,
        startprob_prior: ArrayLike = 1.0,
        transmat_prior: ArrayLike = 1.0,
        lambdas_prior: ArrayLike = 0.0,
        lambdas_weight: ArrayLike = 0.0,
        algorithm: str = "viterbi",
        random_state: Any = None,
        n_iter: int = 10,
        tol: float = 1e-2,
        verbose: bool = False,
        params: str = "stl",
        init_params: str = "stl",
        implementation: str = "log",
    ) -> None:
        self._keep(locals())

    def _sensor(self) -> Sensor:
        means = self._numbers("lambdas_", self.n_components, None)
        self.n_features = means.shape[1]
        parts = [Sensor("poisson", {"mean": column}) for column in means.T]
        return Sensor("columns", parts=parts) if parts[1:] else parts[0]

    def _free_numbers(self) -> dict[str, int]:
        return {"l": self.n_components * self.n_features}

    def _init_sensor(self, X: Array) -> None:
        _require_counts(X)
        if self._needs_start("l"):
            mean, variance, shape = X.mean(), X.var(), (self.n_components, self.n_features)
            random = generator(self.random_state)
            self.lambdas_ = (
                random.gamma(mean**2 / variance, variance / mean, shape)
                if variance > 0
                else np.full(shape, mean)
            )

    def _maximise(self, sensor: Sensor, sums: Sums) -> None:
        if "l" in self.params:
            keys = [f"sensor.columns.y{k + 1}" for k in range(len(sensor.parts))] or ["sensor"]
            rows = sums["occupancy"][:, None]
            counts = np.column_stack([sums[f"{key}.mean"] for key in keys]) + rows * self.lambdas_
            prior, weight = self._prior(self.lambdas_prior), self._prior(self.lambdas_weight)
            means = ratio(np.maximum(counts, 0), rows, self.lambdas_)
            # As in hmmlearn, the prior is weighed against all the rows, and not the state's own.
            self.lambdas_ = (prior + rows.sum() * means) / (weight + rows.sum())

    def _prior(self, given: ArrayLike) -> Array:
        """A vector has an entry for each column if it can, and otherwise for each state."""
        values = np.asarray(given, dtype=np.float64)
        by_state = values.shape == (self.n_components,) and self.n_components != self.n_features
        return values[:, None] if by_state else values

    def _sampler(self, sensor: Sensor, random: np.random.RandomState) -> Sampler:
        return lambda state: random.poisson(self.lambdas_[state])
