"""The estimator whose emissions are Gaussian."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._engine import Array, Sensor
from . import _normal
from ._base import BaseHMM, Sampler, Sums, one_of, ratio

# A variance is never divided by fewer rows than this.
_FEWEST_ROWS = 1e-5


class GaussianHMM(BaseHMM):
    """A hidden Markov model with Gaussian emissions, and the arguments of hmmlearn's.

    Attributes:
        startprob_, transmat_: the first state's law, and the transition matrix.
        means_: a row for each state.
        covars_: read as a matrix for each state; set as ``covariance_type`` says.
        monitor_: the last fit's ConvergenceMonitor.
    """

    _LETTERS = BaseHMM._LETTERS | {"m": "means_", "c": "_covars_"}

    covariance_type: str
    min_covar: float
    means_prior: Any
    means_weight: Any
    covars_prior: Any
    covars_weight: Any

    means_: Any
    _covars_: Array

    def __init__(
        self,
        n_components: int = 1,
        covariance_type: str = "diag",
        min_covar: float = 1e-3,
        startprob_prior: ArrayLike = 1.0,
        transmat_prior: ArrayLike = 1.0,
        means_prior: ArrayLike = 0,
        means_weight: ArrayLike = 0,
        covars_prior: ArrayLike = 1e-2,
        covars_weight: ArrayLike = 1,
        algorithm: str = "viterbi",
        random_state: Any = None,
        n_iter: int = 10,
        tol: float = 1e-2,
        verbose: bool = False,
        params: str = "stmc",
        init_params: str = "stmc",
        implementation: str = "log",
    ) -> None:
        self._keep(locals())

    @property
    def covars_(self) -> Array:
        known = hasattr(self, "means_")
        own = self._by_state(np.shape(self.means_)[1] if known else self.n_features)
        return own[:, :, None] * np.eye(own.shape[1]) if own.ndim == 2 else own

    @covars_.setter
    def covars_(self, covars: ArrayLike) -> None:
        values = np.array(covars, dtype=np.float64)
        kind = self._kind()
        axes = {"spherical": max(1, values.ndim), "diag": 2, "tied": 2, "full": 3}[kind]
        if values.ndim != axes or (kind != "tied" and len(values) != self.n_components):
            raise ValueError(
                f"{kind} covars_ of {self.n_components} states cannot be {values.shape}"
            )
        if kind in ("spherical", "diag"):
            if not values.min() > 0:
                raise ValueError("covars_ must be positive")
        elif not (
            values.shape[-1] == values.shape[-2]
            and np.allclose(values, np.swapaxes(values, -1, -2))
            and np.linalg.eigvalsh(values).min() > 0
        ):
            raise ValueError("covars_ must be symmetric and positive definite")
        self._covars_ = values

    def _kind(self) -> str:
        return one_of("covariance_type", self.covariance_type, _normal.COVARIANCE_TYPES)

    def _by_state(self, width: int) -> Array:
        """Returns a row of variances for each state, or a matrix for each."""
        n, kind = self.n_components, self._kind()
        if kind == "spherical":
            self._require("_covars_")
            return np.broadcast_to(self._covars_.reshape(n, -1), (n, width))
        if kind == "diag":
            self._require("_covars_")
            one = self._covars_.shape == (n, 1)
            return self._numbers("_covars_", n, 1 if one else width).repeat(width if one else 1, 1)
        if kind == "tied":
            return np.array([self._numbers("_covars_", width, width)] * n)
        return self._numbers("_covars_", n, width, width)

    def _sensor(self) -> Sensor:
        means = self._numbers("means_", self.n_components, None)
        self.n_features = means.shape[1]
        own = self._by_state(self.n_features)
        return _normal.describe(means, _normal.symmetric(own) if own.ndim == 3 else own)

    def _free_numbers(self) -> dict[str, int]:
        n, kind = self.n_components, self._kind()
        each = _normal.free_numbers(kind, self.n_features)
        return {"m": n * self.n_features, "c": each if kind == "tied" else n * each}

    def _init_sensor(self, X: Array) -> None:
        n = self.n_components
        if self._needs_start("m"):
            self.means_ = _normal.clusters(X, n, self.random_state)[0]
        if self._needs_start("c"):
            whole = _normal.spread(X, self.min_covar)
            self._covars_ = {
                "spherical": np.full((n, len(whole)), abs(whole.mean())),
                "diag": np.array([np.diag(whole)] * n),
                "full": np.array([whole] * n),
                "tied": whole,
            }[self._kind()]

    def _maximise(self, sensor: Sensor, sums: Sums) -> None:
        kind, width = self._kind(), self.n_features
        full = kind in ("full", "tied")
        deviations, scatter = _normal.moments(sensor, sums, "sensor", sums["occupancy"], full=full)
        rows = sums["occupancy"][:, None]
        before = np.asarray(self.means_, dtype=np.float64)
        prior, weight = self._prior("means_prior"), self._prior("means_weight")
        shift = np.zeros_like(before)
        if "m" in self.params:
            shift = ratio(deviations + weight * (prior - before), rows + weight, shift)
            self.means_ = before + shift
        if "c" not in self.params:
            return
        scatter = scatter + _normal.product(shift, rows * shift - 2 * deviations, full=full)
        offset = self.means_ - prior
        scatter += _normal.product(weight * offset, offset, full=full)
        belief = self._prior("covars_weight")
        if not full:
            divisor = np.maximum(rows + np.maximum(belief - 1, 0), _FEWEST_ROWS)
            variances = (self._prior("covars_prior") + np.maximum(scatter, 0)) / divisor
            pooled = variances.mean(axis=1, keepdims=True).repeat(width, axis=1)
            self._covars_ = pooled if kind == "spherical" else variances
            return
        scatter, extra = _normal.symmetric(scatter), np.maximum(belief - width, 0)
        if kind == "tied":
            if extra.ndim:
                raise ValueError("a tied covariance takes one covars_weight")
            self._covars_ = (self.covars_prior + scatter.sum(axis=0)) / (rows.sum() + extra)
        else:
            scatter += self._prior("covars_prior", axes=3)
            self._covars_ = ratio(scatter, (rows + extra)[:, :, None], self._covars_)

    def _prior(self, name: str, axes: int = 2) -> Array:
        """A vector has an entry for each feature if it can, and otherwise for each state."""
        values = np.asarray(getattr(self, name), dtype=np.float64)
        by_state = values.shape == (self.n_components,) and (
            self.n_components != self.n_features or name == "covars_weight"
        )
        return values.reshape(-1, *[1] * (axes - 1)) if by_state else values

    def _sampler(self, sensor: Sensor, random: np.random.RandomState) -> Sampler:
        means, roots = np.asarray(self.means_), _normal.roots(sensor)
        return lambda state: means[state] + random.standard_normal(self.n_features) @ roots[state]
