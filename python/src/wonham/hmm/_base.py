"""What the estimators share: the chain, inference, and the loop of EM."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Any, ClassVar, Self

import numpy as np
from numpy.typing import ArrayLike

from .. import _engine, _messages
from .._engine import Array, Parameters, Rows, Sensor
from ._estimator import Estimator, generator
from ._monitor import ConvergenceMonitor

# The scores of the log-likelihood by a model file's keys, and the states' "occupancy".
Sums = dict[str, Array]
Sampler = Callable[[int], Any]

# hmmlearn calls these, where a subclass has them. The engine cannot.
_HOOKS = (
    "_accumulate_sufficient_statistics",
    "_compute_likelihood",
    "_compute_log_likelihood",
    "_do_estep",
    "_do_mstep",
    "_generate_sample_from_state",
    "_initialize_sufficient_statistics",
)


class BaseHMM(Estimator, ABC):
    """A hidden Markov model that is fitted by EM, with Dirichlet priors on the chain."""

    # The attribute that each letter of `params` stands for.
    _LETTERS: ClassVar[dict[str, str]] = {"s": "startprob_", "t": "transmat_"}

    n_components: int
    startprob_prior: Any
    transmat_prior: Any
    algorithm: str
    random_state: Any
    n_iter: int
    tol: float
    verbose: bool
    params: str
    init_params: str
    implementation: str

    n_features: Any
    startprob_: Any
    transmat_: Any
    monitor_: ConvergenceMonitor

    def __init_subclass__(cls) -> None:
        for hook in _HOOKS:
            if hook in vars(cls):
                raise TypeError(f"wonham.hmm would never call {cls.__name__}.{hook}")

    def _keep(self, arguments: dict[str, Any]) -> None:
        super()._keep(arguments)
        self.monitor_ = ConvergenceMonitor(self.tol, self.n_iter, self.verbose)

    def __setattr__(self, name: str, value: Any) -> None:
        super().__setattr__(name, value)
        if name in ("tol", "n_iter", "verbose") and hasattr(self, "monitor_"):
            setattr(self.monitor_, name, value)

    @abstractmethod
    def _init_sensor(self, X: Array) -> None:
        """Sets the emission parameters that need a start."""

    @abstractmethod
    def _sensor(self) -> Sensor:
        """Checks the emission parameters, sets ``n_features``, and describes them."""

    @abstractmethod
    def _maximise(self, sensor: Sensor, sums: Sums) -> None:
        """Moves the emission parameters to the mode of their posterior."""

    @abstractmethod
    def _sampler(self, sensor: Sensor, random: np.random.RandomState) -> Sampler:
        """Returns what draws a reading in a state."""

    @abstractmethod
    def _free_numbers(self) -> dict[str, int]:
        """Returns how many numbers each letter of the emissions stands for."""

    def score(self, X: ArrayLike, lengths: ArrayLike | None = None) -> float:
        """Returns the log-likelihood of X, whose rows are sequences of these lengths."""
        return self._infer("score", X, lengths)[0]

    def score_samples(self, X: ArrayLike, lengths: ArrayLike | None = None) -> tuple[float, Array]:
        """Returns the log-likelihood, and each row's probabilities of the states."""
        return self._infer("smooth", X, lengths)

    def predict_proba(self, X: ArrayLike, lengths: ArrayLike | None = None) -> Array:
        """Returns each row's probabilities of the states, given its whole sequence."""
        return self.score_samples(X, lengths)[1]

    def decode(
        self, X: ArrayLike, lengths: ArrayLike | None = None, algorithm: str | None = None
    ) -> tuple[float, Array]:
        """Returns the best path's log density, and the path.

        With "map" it gives each row's likeliest state, after the sum of their probabilities.
        """
        if one_of("algorithm", algorithm or self.algorithm, ("viterbi", "map")) == "viterbi":
            return self._infer("decode", X, lengths)
        beliefs = self.predict_proba(X, lengths)
        return float(beliefs.max(axis=1).sum()), beliefs.argmax(axis=1)

    def predict(self, X: ArrayLike, lengths: ArrayLike | None = None) -> Array:
        """Returns the states that ``decode`` finds."""
        return self.decode(X, lengths)[1]

    def aic(self, X: ArrayLike, lengths: ArrayLike | None = None) -> float:
        """Returns Akaike's information criterion."""
        return -2 * self.score(X, lengths) + 2 * sum(self._all_free_numbers().values())

    def bic(self, X: ArrayLike, lengths: ArrayLike | None = None) -> float:
        """Returns the Bayesian information criterion."""
        deviance = -2 * self.score(X, lengths)
        return deviance + math.log(np.shape(X)[0]) * sum(self._all_free_numbers().values())

    def get_stationary_distribution(self) -> Array:
        """Returns the chain's stationary law, which must be unique."""
        self._require("transmat_")
        return _engine.stationary(self._laws("transmat_", self.n_components, self.n_components))

    def sample(
        self, n_samples: int = 1, random_state: Any = None, currstate: int | None = None
    ) -> tuple[Array, Array]:
        """Draws readings and their states, from ``currstate`` on if that is given."""
        model = self._check()
        # The draws are NumPy's, in hmmlearn's order, so that a seed gives the same data.
        random = generator(self.random_state if random_state is None else random_state)
        draw = self._sampler(model.sensor, random)
        moves = model.transitions.cumsum(axis=1)
        state = pick(model.initial.cumsum(), random) if currstate is None else currstate
        if not 0 <= state < self.n_components or n_samples < 1:
            raise ValueError("n_samples must be 1 or more, and currstate the number of a state")
        states, readings = [state], [draw(state)]
        for _ in range(n_samples - 1):
            states.append(pick(moves[states[-1]], random))
            readings.append(draw(states[-1]))
        return np.array(readings), np.array(states, dtype=np.int64)

    def fit(self, X: ArrayLike, lengths: ArrayLike | None = None) -> Self:
        """Starts what ``init_params`` names, and improves what ``params`` names by EM."""
        matrix = _matrix(X)
        self._check_arguments()
        rows = self._rows(matrix, lengths)
        self._init(matrix, lengths)
        model = self._check()
        self._check_width(matrix)
        self.monitor_._reset()
        for _ in range(self.n_iter):
            log_likelihood, sums = _engine.infer("expect", model, self.n_components, rows)
            if "s" in self.params:
                self.startprob_ = mode(sums["initial"], self.startprob_prior, model.initial)
            if "t" in self.params:
                moves = np.zeros_like(model.transitions)
                moves[model.transitions > 0] = sums["transitions"]
                self.transmat_ = mode(moves, self.transmat_prior, model.transitions)
            self._maximise(model.sensor, sums)
            self.monitor_.report(log_likelihood)
            if self.monitor_.converged:
                break
            model = self._check()
        return self

    def __sklearn_is_fitted__(self) -> bool:
        return all(hasattr(self, name) for name in self._LETTERS.values())

    def _infer(
        self, task: _engine.Task, X: ArrayLike, lengths: ArrayLike | None
    ) -> tuple[float, Array]:
        model = self._check()
        matrix = _matrix(X)
        self._check_width(matrix)
        return _engine.infer(task, model, self.n_components, self._rows(matrix, lengths))

    def _rows(self, X: Array, lengths: ArrayLike | None) -> Rows:
        counts = None if lengths is None else np.asarray(lengths)
        if counts is not None and not (
            counts.ndim == 1
            and counts.sum() == len(X)
            and counts.min() > 0
            and not (counts % 1).any()
        ):
            raise ValueError(
                f"lengths must be positive whole numbers that sum to the {len(X)} rows"
            )
        if X.dtype.kind == "f" and np.isnan(X.min()):
            raise ValueError("X holds NaN; wonham.fit and wonham.Model take missing readings")
        return Rows(X, counts)

    def _check_width(self, X: Array) -> None:
        if X.shape[1] != self.n_features:
            raise ValueError(f"X has {X.shape[1]} columns, and the model {self.n_features}")

    def _check_and_set_n_features(self, X: Array) -> None:
        if getattr(self, "n_features", None) is None:
            self.n_features = X.shape[1]
        self._check_width(X)

    def _check_arguments(self) -> None:
        for name, least in (("n_components", 1), ("n_iter", 0)):
            count = getattr(self, name)
            if not isinstance(count, int | np.integer) or count < least:
                raise ValueError(f"{name} must be a whole number from {least}, not {count!r}")
        for name in ("params", "init_params"):
            if not set(getattr(self, name)) <= self._LETTERS.keys():
                letters = "".join(self._LETTERS)
                raise ValueError(
                    f"{name} takes letters of {letters!r}, not {getattr(self, name)!r}"
                )

    def _init(self, X: Array, lengths: object = None) -> None:
        self._check_and_set_n_features(X)
        random = generator(self.random_state)
        flat = np.full(self.n_components, 1 / self.n_components)
        if self._needs_start("s"):
            self.startprob_ = random.dirichlet(flat)
        if self._needs_start("t"):
            self.transmat_ = random.dirichlet(flat, size=self.n_components)
        free = sum(n for letter, n in self._all_free_numbers().items() if letter in self.params)
        if X.size < free:
            _messages.show([], [f"{X.size} readings cannot determine {free} free parameters"])
        self._init_sensor(X)

    def _needs_start(self, letter: str) -> bool:
        name = self._LETTERS[letter]
        if letter in self.init_params and hasattr(self, name):
            _messages.show([f"{name} is set, and is replaced since init_params has {letter!r}"])
        return letter in self.init_params or not hasattr(self, name)

    def _all_free_numbers(self) -> dict[str, int]:
        n = self.n_components
        return {"s": n - 1, "t": n * (n - 1)} | self._free_numbers()

    def _require(self, *names: str) -> None:
        for name in names:
            if not hasattr(self, name):
                from sklearn.exceptions import NotFittedError

                raise NotFittedError(
                    f"this {type(self).__name__} has no {name}; fit it, or set that"
                )

    def _check(self) -> Parameters:
        """Checks every parameter, and returns the model that they make."""
        n = self.n_components
        # The engine's arithmetic is scaled and cannot underflow, so it is both of these.
        one_of("implementation", self.implementation, ("log", "scaling"))
        one_of("algorithm", self.algorithm, ("viterbi", "map"))
        return Parameters(
            self._laws("startprob_", n), self._laws("transmat_", n, n), self._sensor()
        )

    def _numbers(self, name: str, *shape: int | None) -> Array:
        """Returns an attribute as floats of some shape, in which None is any length."""
        self._require(name)
        values = np.asarray(getattr(self, name), dtype=np.float64, order="C")
        if len(shape) != values.ndim or any(
            found == 0 or wanted not in (None, found)
            for wanted, found in zip(shape, values.shape, strict=True)
        ):
            wanted = ", ".join("any" if one is None else str(one) for one in shape)
            raise ValueError(f"{name.lstrip('_')} must have shape ({wanted}), not {values.shape}")
        if not isinstance(getattr(self, name), np.ndarray):
            setattr(self, name, values)
        return values

    def _laws(self, name: str, *shape: int | None) -> Array:
        values = self._numbers(name, *shape)
        totals = values.sum(axis=-1, keepdims=True)
        if not (abs(totals - 1).max() <= 1.001e-5 and values.min() >= 0):
            raise ValueError(
                f"{name} must hold probabilities that sum to 1, and its sums are {totals.ravel()}"
            )
        return values / totals  # type: ignore[no-any-return]


def one_of(name: str, value: Any, choices: tuple[str, ...]) -> str:
    if value not in choices:
        raise ValueError(f"{name} must be one of {choices}, not {value!r}")
    return str(value)


def pick(cumulative: Array, random: np.random.RandomState) -> int:
    """Draws an index, given the running sums of its probabilities."""
    return int(cumulative.searchsorted(random.rand() * cumulative[-1], side="right"))


def mode(counts: Array, prior: ArrayLike, before: Array, *, keeps_zeros: bool = True) -> Array:
    """Returns the mode of each row's Dirichlet posterior. A row with no weight stays as it was."""
    weights = np.maximum(counts + (np.asarray(prior) - 1), 0)
    weights = np.where(before > 0, weights, 0) if keeps_zeros else weights
    return ratio(weights, weights.sum(axis=-1, keepdims=True), before)


def ratio(numerator: Array, denominator: Array, before: Array) -> Array:
    """Divides, and leaves what has no data as it was."""
    if denominator.all():
        return numerator / denominator
    with np.errstate(all="ignore"):
        return np.where(denominator != 0, numerator / denominator, before)


def _matrix(X: ArrayLike) -> Array:
    matrix = np.asarray(X)
    if matrix.dtype.kind == "c" or np.ma.is_masked(X):
        raise ValueError("X must hold real numbers, none of them masked")
    if matrix.ndim != 2 or matrix.size == 0:
        raise ValueError(
            f"X must have shape (n_samples, n_features), not {matrix.shape};"
            " for one feature, use X.reshape(-1, 1)"
        )
    return matrix if matrix.dtype.kind in "iuf" else matrix.astype(np.float64)
