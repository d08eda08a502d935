"""The estimator whose emissions are mixtures of Gaussians."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._engine import Array, Sensor
from . import _normal
from ._base import BaseHMM, Sampler, Sums, mode, one_of, pick, ratio
from ._estimator import generator


class GMMHMM(BaseHMM):
    """A hidden Markov model with Gaussian mixture emissions, and the arguments of hmmlearn's.

    Attributes:
        startprob_, transmat_: the first state's law, and the transition matrix.
        weights_, means_: by state and component.
        covars_: by state and, unless they are tied, by component.
        monitor_: the last fit's ConvergenceMonitor.
    """

    _LETTERS = BaseHMM._LETTERS | {"m": "means_", "c": "covars_", "w": "weights_"}

    n_mix: int
    covariance_type: str
    min_covar: float
    weights_prior: Any
    means_prior: Any
    means_weight: Any
    covars_prior: Any
    covars_weight: Any

    weights_: Any
    means_: Any
    covars_: Any

    def __init__(
        self,
        n_components: int = 1,
        n_mix: int = 1,
        min_covar: float = 1e-3,
        startprob_prior: ArrayLike = 1.0,
        transmat_prior: ArrayLike = 1.0,
        weights_prior: ArrayLike = 1.0,
        means_prior: ArrayLike = 0.0,
        means_weight: ArrayLike = 0.0,
        covars_prior: ArrayLike | None = None,
        covars_weight: ArrayLike | None = None,
        algorithm: str = "viterbi",
        covariance_type: str = "diag",
        random_state: Any = None,
        n_iter: int = 10,
        tol: float = 1e-2,
        verbose: bool = False,
        params: str = "stmcw",
        init_params: str = "stmcw",
        implementation: str = "log",
    ) -> None:
        self._keep(locals())

    def _kind(self) -> str:
        return one_of("covariance_type", self.covariance_type, _normal.COVARIANCE_TYPES)

    def _shape(self) -> tuple[int, ...]:
        """Returns that of ``covars_``."""
        n, m, d = self.n_components, self.n_mix, self.n_features
        shapes = {"spherical": (n, m), "diag": (n, m, d), "full": (n, m, d, d), "tied": (n, d, d)}
        return shapes[self._kind()]

    def _sensor(self) -> Sensor:
        weights = self._laws("weights_", self.n_components, self.n_mix)
        means = self._numbers("means_", self.n_components, self.n_mix, None)
        self.n_features = means.shape[2]
        own, kind = self._numbers("covars_", *self._shape()), self._kind()
        if kind == "spherical":
            own = np.broadcast_to(own[:, :, None], means.shape)
        elif kind != "diag":
            if not abs(own - np.swapaxes(own, -1, -2)).max() <= 1e-5 * abs(own).max():
                raise ValueError("covars_ must be symmetric and positive definite")
            own = _normal.symmetric(own if kind == "full" else own[:, None].repeat(self.n_mix, 1))
        parts = [_normal.describe(means[:, k], own[:, k]) for k in range(self.n_mix)]
        return Sensor("mixture", {"weights": weights}, parts) if parts[1:] else parts[0]

    def _free_numbers(self) -> dict[str, int]:
        n, m, kind = self.n_components, self.n_mix, self._kind()
        each = _normal.free_numbers(kind, self.n_features)
        covariances = n * each if kind == "tied" else n * m * each
        # hmmlearn counts the weights of one state only.
        return {"m": n * m * self.n_features, "c": covariances, "w": m - 1}

    def _init_sensor(self, X: Array) -> None:
        n, m = self.n_components, self.n_mix
        if self._needs_start("w"):
            self.weights_ = np.full((n, m), 1 / m)
        if self._needs_start("m"):
            centres, groups = _normal.clusters(X, n, self.random_state)
            random = generator(self.random_state)
            self.means_ = np.array(
                [
                    _normal.clusters(rows, m, self.random_state)[0]
                    if len(rows) >= m
                    else random.multivariate_normal(
                        centres.mean(axis=0), _normal.spread(X, self.min_covar), size=m
                    )
                    for rows in groups
                ]
            )
        if self._needs_start("c"):
            whole = _normal.spread(X, self.min_covar)
            each = {"spherical": abs(whole.mean()), "diag": np.diag(whole)}.get(self._kind(), whole)
            self.covars_ = np.full(self._shape(), each)

    def _maximise(self, sensor: Sensor, sums: Sums) -> None:
        kind, n, m, d = self._kind(), self.n_components, self.n_mix, self.n_features
        full = kind in ("full", "tied")
        rows = sums["sensor.weights" if sensor.parts else "occupancy"].reshape(n, m)
        keys = [f"sensor.components.{k + 1}" for k in range(m)] if sensor.parts else ["sensor"]
        found = [
            _normal.moments(part, sums, keys[k], rows[:, k], full=full)
            for k, part in enumerate(sensor.parts or [sensor])
        ]
        deviations = np.stack([one.deviations for one in found], axis=1)
        prior = np.broadcast_to(self.means_prior, (n, m, d))
        weight = np.broadcast_to(self.means_weight, (n, m))[:, :, None]
        if "w" in self.params:
            self.weights_ = mode(rows, self.weights_prior, self.weights_, keeps_zeros=False)
        if "m" in self.params:
            pull = deviations + weight * (prior - self.means_)
            self.means_ = self.means_ + ratio(pull, rows[:, :, None] + weight, np.zeros(1))
        if "c" in self.params:
            # As in hmmlearn, the scatter is about the means from before this step.
            offset = self.means_ - prior
            scatter = np.stack([one.scatter for one in found], axis=1)
            self.covars_ = self._covariances(
                scatter + _normal.product(weight * offset, offset, full=full), rows
            )

    def _covariances(self, scatter: Array, rows: Array) -> Array:
        """Returns the posterior's mode. The default priors add nothing, except when spherical."""
        kind, d = self._kind(), self.n_features
        first, second = self.covars_prior, self.covars_weight
        if kind in ("full", "tied"):
            # An inverse Wishart law: a scale, and degrees of freedom.
            tied = kind == "tied"
            scatter, rows = (scatter.sum(axis=1), rows.sum(axis=1)) if tied else (scatter, rows)
            if second is not None:
                rows = rows + np.asarray(second) + d + 1 + (self.n_mix if tied else 1)
            scatter = _normal.symmetric(scatter + (0 if first is None else np.asarray(first)))
            return ratio(scatter, rows[..., None, None], self.covars_)
        # An inverse gamma law: a shape, and a scale.
        shared = d if kind == "spherical" else 1
        scatter = np.maximum(scatter, 0)
        scatter, rows = (
            (scatter.sum(2), d * rows) if kind == "spherical" else (scatter, rows[..., None])
        )
        if first is None:
            first = -(self.n_mix + 2) / 2 if kind == "spherical" else -1.5
        rows = np.maximum(rows + (shared + 2 * (np.asarray(first) + 1)), 0)
        return ratio(
            scatter + (0 if second is None else 2 * np.asarray(second)), rows, self.covars_
        )

    def _sampler(self, sensor: Sensor, random: np.random.RandomState) -> Sampler:
        roots = [_normal.roots(part) for part in sensor.parts or [sensor]]
        weights = np.cumsum(self.weights_, axis=1)

        def draw(state: int) -> Any:
            k = pick(weights[state], random)
            return self.means_[state, k] + random.standard_normal(self.n_features) @ roots[k][state]

        return draw
