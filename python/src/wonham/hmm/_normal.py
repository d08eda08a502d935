"""Normal laws, one for each state, as GaussianHMM and each component of GMMHMM have them."""

from typing import Any, NamedTuple

import numpy as np

from .._engine import Array, Sensor
from ._base import Sums

COVARIANCE_TYPES = ("spherical", "diag", "full", "tied")

_TINY = np.finfo(float).tiny

# Added to the diagonal of a covariance that has lost its rank.
_JITTER = 1e-7
_LEAST_PIVOT = 1e-12

# k-means only gives a start, and on all of a long recording would take far longer than the fit.
_MOST_CLUSTERED = 20_000


class Moments(NamedTuple):
    """Sums over the rows, weighted by each state's probability, about its present mean."""

    deviations: Array
    scatter: Array


def describe(means: Array, covariances: Array) -> Sensor:
    """Takes a row of variances for each state, or a matrix for each."""
    if not covariances.min() >= 0 and covariances.ndim == 2:
        raise ValueError("covars_ must be positive")
    if means.shape[1] == 1:
        sd = np.sqrt(np.maximum(covariances.ravel(), _TINY))
        return Sensor("gaussian", {"mean": means[:, 0], "sd": sd})
    if covariances.ndim == 2:
        sd = np.sqrt(np.maximum(covariances, _TINY))
        return Sensor("multivariate-gaussian", {"mean": means, "sd": sd})
    return Sensor("multivariate-gaussian", {"mean": means, "covariance": _definite(covariances)})


def _definite(matrices: Array) -> Array:
    """Lifts a covariance that has lost its rank, or has kept it only by rounding."""
    if _least_pivot(matrices) > _LEAST_PIVOT:
        return matrices
    return np.array([_lifted(one) for one in matrices])


def _lifted(matrix: Array) -> Array:
    unit = np.eye(len(matrix))
    matrix = matrix if _least_pivot(matrix) > 0 else matrix + _JITTER * unit
    # Beside large variances the jitter is lost. The library refuses what no margin mends.
    for margin in (0, 1e-11, 1e-8):
        lifted = matrix * (1 + margin * unit)
        if _least_pivot(lifted) > _LEAST_PIVOT:
            break
    return lifted


def _least_pivot(matrices: Array) -> float:
    """Returns the least share of a column's variance that the earlier columns leave."""
    try:
        pivots = np.linalg.cholesky(matrices).diagonal(0, -2, -1)
    except np.linalg.LinAlgError:
        return 0
    return float((pivots**2 / matrices.diagonal(0, -2, -1)).min())


def moments(sensor: Sensor, sums: Sums, key: str, rows: Array, *, full: bool) -> Moments:
    """Undoes the scaling of the scores. The scatter is a matrix a state, or else its diagonal."""
    n = len(rows)
    pull = sums[f"{key}.mean"].reshape(n, -1)
    if "covariance" in sensor.parameters:
        matrices = sensor.parameters["covariance"]
        excess = sums[f"{key}.covariance"].reshape(matrices.shape)
        return Moments(
            np.einsum("sij,sj->si", matrices, pull), excess + rows[:, None, None] * matrices
        )
    variances = sensor.parameters["sd"].reshape(n, -1) ** 2
    scatter = variances * (sums[f"{key}.sd"].reshape(n, -1) + rows[:, None])
    return Moments(variances * pull, scatter[:, :, None] if full else scatter)


def product(a: Array, b: Array, *, full: bool) -> Array:
    """Returns the outer products of rows, or else their diagonals."""
    return a[..., :, None] * b[..., None, :] if full else a * b


def symmetric(matrices: Array) -> Array:
    return (matrices + np.swapaxes(matrices, -1, -2)) / 2  # type: ignore[no-any-return]


def free_numbers(covariance_type: str, width: int) -> int:
    """Returns how many numbers one covariance has."""
    return {"spherical": 1, "diag": width}.get(covariance_type, width * (width + 1) // 2)


def roots(sensor: Sensor) -> Array:
    """Returns for each state the matrix by which NumPy colours standard normals."""
    matrices = sensor.parameters.get("covariance")
    if matrices is None:
        sd = sensor.parameters["sd"]
        matrices = np.array([np.diag(one**2) for one in sd.reshape(len(sd), -1)])
    _, values, vectors = np.linalg.svd(matrices)
    return np.sqrt(values)[:, :, None] * vectors  # type: ignore[no-any-return]


def spread(X: Array, min_covar: float) -> Array:
    """Returns the covariance of all the rows, with a floor on its diagonal."""
    whole: Array = np.atleast_2d(np.cov(X.T, ddof=min(1, len(X) - 1)))
    return whole + min_covar * np.eye(len(whole))


def clusters(X: Array, count: int, random_state: Any) -> tuple[Array, list[Array]]:
    """Returns the centres that k-means finds, and the rows that it gave each."""
    from sklearn.cluster import KMeans

    if len(X) > _MOST_CLUSTERED:
        X = X[np.random.default_rng(0).choice(len(X), _MOST_CLUSTERED, replace=False)]
    found = KMeans(n_clusters=count, random_state=random_state, n_init=10).fit(X)
    return found.cluster_centers_, [X[found.labels_ == label] for label in range(count)]
