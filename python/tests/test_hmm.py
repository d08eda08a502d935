"""wonham.hmm beside hmmlearn itself."""

import inspect
import pickle

import numpy as np
import pytest
from hmmlearn import hmm as theirs
from numpy.testing import assert_allclose, assert_array_equal
from sklearn.base import clone
from sklearn.exceptions import NotFittedError
from sklearn.model_selection import GridSearchCV
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler

import wonham
from wonham import hmm as ours

TYPES = ("spherical", "diag", "full", "tied")
CASES = [
    *(
        (name, kind, width)
        for name in ("GaussianHMM", "GMMHMM")
        for kind in TYPES
        for width in (1, 3)
    ),
    *(("PoissonHMM", None, width) for width in (1, 2)),
    ("CategoricalHMM", None, 4),
    ("MultinomialHMM", None, 4),
]
LEARNED = ("startprob_", "transmat_", "means_", "_covars_", "weights_", "lambdas_", "emissionprob_")
LENGTHS = [150, 1, 49, 200]
CLOSE = {"rtol": 1e-9, "atol": 1e-9}

every_case = pytest.mark.parametrize(("name", "kind", "width"), CASES)


def covariances(random, kind, outer, width):
    if kind in ("spherical", "diag"):
        return random.uniform(0.5, 2, outer + (width,) * (kind == "diag"))
    roots = random.normal(size=(*(outer[:-1] if kind == "tied" else outer), width, width))
    return roots @ np.swapaxes(roots, -1, -2) + np.eye(width)


def make(package, name, kind, width, seed=0, **arguments):
    random = np.random.RandomState(seed)
    arguments |= {"covariance_type": kind} if kind else {}
    arguments |= {"GMMHMM": {"n_mix": 2}, "MultinomialHMM": {"n_trials": 6}}.get(name, {})
    model = getattr(package, name)(3, **{"init_params": ""} | arguments)
    model.startprob_ = np.array([0.6, 0.4, 0])
    model.transmat_ = np.array([[0.83, 0.17, 0], [0.07, 0.81, 0.12], [0.21, 0.05, 0.74]])
    if kind:
        outer = (3, 2) if name == "GMMHMM" else (3,)
        model.means_ = random.normal(0, 3, (*outer, width))
        model.covars_ = covariances(random, kind, outer, width)
    if name == "GMMHMM":
        model.weights_ = random.dirichlet([5, 5], 3)
    elif name == "PoissonHMM":
        model.lambdas_ = random.uniform(1, 12, (3, width))
    elif not kind:
        model.emissionprob_ = random.dirichlet([2] * width, 3)
    return model


def priors(name, kind, width):
    chain = {"startprob_prior": np.array([2, 3, 4.0]), "transmat_prior": 1.5 + 3 * np.eye(3)}
    matrices = kind in ("full", "tied")
    normal = {"means_prior": 0.5, "means_weight": 2.0, "covars_weight": 5.0}
    normal["covars_prior"] = 0.7 * np.eye(width) + 0.1 if matrices else 0.7
    own = {
        "GaussianHMM": normal,
        "GMMHMM": normal | {"weights_prior": np.array([2, 4.0])},
        "PoissonHMM": {"lambdas_prior": 3.0, "lambdas_weight": 2.0},
        "CategoricalHMM": {"emissionprob_prior": np.arange(1, 13.0).reshape(3, 4)},
    }
    return chain | own.get(name, {})


def data(name, kind, width):
    return make(theirs, name, kind, width).sample(sum(LENGTHS), random_state=1)[0]


def assert_same_parameters(mine, reference, **tolerance):
    for attribute in (*LEARNED, *["covars_"] * isinstance(mine, ours.GMMHMM)):
        if hasattr(reference, attribute):
            expected = getattr(reference, attribute)
            assert_allclose(getattr(mine, attribute), expected, **tolerance, err_msg=attribute)


@every_case
@pytest.mark.parametrize("lengths", [None, LENGTHS])
def test_inference_is_hmmlearns(name, kind, width, lengths):
    mine, reference = (make(package, name, kind, width) for package in (ours, theirs))
    X = data(name, kind, width)
    for method in ("score", "predict_proba", "aic", "bic"):
        assert_allclose(
            getattr(mine, method)(X, lengths), getattr(reference, method)(X, lengths), **CLOSE
        )
    assert_array_equal(mine.predict(X, lengths), reference.predict(X, lengths))
    for algorithm in ("viterbi", "map"):
        found, expected = (one.decode(X, lengths, algorithm) for one in (mine, reference))
        assert_allclose(found[0], expected[0], **CLOSE)
        assert_array_equal(found[1], expected[1])
    assert_allclose(mine.get_stationary_distribution(), reference.get_stationary_distribution())


@every_case
@pytest.mark.parametrize("style", ["plain", "priors", "some"])
@pytest.mark.filterwarnings("ignore:an iteration lowered")
def test_each_iteration_is_hmmlearns(name, kind, width, style):
    arguments = priors(name, kind, width) if style != "plain" else {}
    arguments |= (
        {"params": {"GaussianHMM": "tm", "GMMHMM": "tc"}.get(name, "s")} if style == "some" else {}
    )
    mine, reference = (
        make(package, name, kind, width, seed=5, n_iter=1, **arguments)
        for package in (ours, theirs)
    )
    X = data(name, kind, width)
    for _ in range(4):
        assert_same_parameters(mine.fit(X, LENGTHS), reference.fit(X, LENGTHS), **CLOSE)
        assert_allclose(mine.monitor_.history, reference.monitor_.history, **CLOSE)


@every_case
def test_a_seed_gives_hmmlearns_samples_and_fit(name, kind, width):
    X, states = make(ours, name, kind, width).sample(400, random_state=1)
    expected = make(theirs, name, kind, width).sample(400, random_state=1)
    assert_allclose(X, expected[0], **CLOSE)
    assert_array_equal(states, expected[1])
    arguments = {"random_state": 3, "n_iter": 4} | ({"covariance_type": kind} if kind else {})
    arguments |= {"n_mix": 2} if name == "GMMHMM" else {}
    mine, reference = (getattr(one, name)(2, **arguments).fit(X) for one in (ours, theirs))
    assert_same_parameters(mine, reference, rtol=1e-7, atol=1e-9)
    assert mine.monitor_.iter == reference.monitor_.iter


@pytest.mark.parametrize("name", ["CategoricalHMM", "PoissonHMM"])
def test_where_paths_tie_ours_is_as_probable_as_hmmlearns(name):
    """Symbols repeat, so such paths as 1 1 2 1 and 1 2 1 1 can have the very same density."""
    for seed in range(10):
        mine, reference = (make(one, name, None, 2, seed) for one in (ours, theirs))
        mine.transmat_ = reference.transmat_ = np.random.default_rng(seed).dirichlet([1] * 3, 3)
        X = reference.sample(2000, random_state=seed)[0]
        path = mine.predict(X)
        moves = [mine.startprob_[path[0]], *mine.transmat_[path[:-1], path[1:]]]
        emissions = reference._compute_log_likelihood(X)[np.arange(2000), path]
        assert_allclose(np.log(moves).sum() + emissions.sum(), reference.decode(X)[0], rtol=1e-12)


def test_the_default_prior_of_spherical_components_is_hmmlearns():
    X = data("GMMHMM", "spherical", 3)
    arguments = {"n_mix": 3, "covariance_type": "spherical", "n_iter": 2, "random_state": 0}
    assert_same_parameters(*(one.GMMHMM(2, **arguments).fit(X) for one in (ours, theirs)), **CLOSE)


def test_covariances_about_fixed_means_are_the_weighted_scatter():
    """hmmlearn's are far too large here, so the reference is the definition."""
    model = make(ours, "GaussianHMM", "diag", 2, seed=5, n_iter=1, params="c", covars_prior=0)
    X = data("GaussianHMM", "diag", 2)
    weights = model.predict_proba(X).T
    expected = [np.average((X - model.means_[k]) ** 2, 0, weights[k]) for k in range(3)]
    assert_allclose(model.fit(X).covars_.diagonal(axis1=1, axis2=2), expected, **CLOSE)


def test_a_long_sequence_on_all_cores_is_hmmlearns():
    mine, reference = (make(one, "GaussianHMM", "diag", 1, n_iter=1) for one in (ours, theirs))
    reference.implementation = "scaling"  # Its logarithms lose digits on so many rows.
    X = np.random.default_rng(0).normal(3, 2, (200_000, 1))
    lengths = [120_001, 79_999]
    assert_allclose(mine.predict_proba(X, lengths), reference.predict_proba(X, lengths), **CLOSE)
    assert_same_parameters(mine.fit(X, lengths), reference.fit(X, lengths), **CLOSE)


@pytest.mark.parametrize("name", sorted({case[0] for case in CASES}))
def test_the_arguments_are_hmmlearns(name):
    mine, reference = (
        [(one.name, one.default, one.kind) for one in inspect.signature(cls).parameters.values()]
        for cls in (getattr(ours, name), getattr(theirs, name))
    )
    assert mine == reference


def test_scikit_learn_clones_searches_and_pipes():
    X = data("GaussianHMM", "full", 2)
    start = ours.GaussianHMM(random_state=0, n_iter=5)
    assert repr(clone(start)) == "GaussianHMM(n_iter=5, random_state=0)"
    search = GridSearchCV(start, {"n_components": [1, 3]}, cv=2).fit(X)
    assert search.best_params_ == {"n_components": 3}
    pipeline = make_pipeline(StandardScaler(), clone(start).set_params(n_components=3)).fit(X)
    assert_array_equal(pickle.loads(pickle.dumps(pipeline)).predict(X), pipeline.predict(X))
    with pytest.raises(NotFittedError):
        start.score(X)


@pytest.mark.parametrize("scale", [1e-6, 1, 1e3])
@pytest.mark.filterwarnings("ignore::wonham.WonhamWarning")
def test_columns_that_are_combinations_of_others_still_fit(scale):
    for seed in range(10):
        X = scale * np.random.default_rng(seed).random((12, 2)) @ [[1, 0, 1], [0, 1, 1]]
        assert np.isfinite(ours.GaussianHMM(3, "full", random_state=seed).fit(X).score(X))


def test_a_later_n_iter_counts():
    model = make(ours, "GaussianHMM", "diag", 1, seed=5, tol=-1).set_params(n_iter=15)
    assert model.fit(data("GaussianHMM", "diag", 1)).monitor_.iter == 15


def test_a_change_in_place_is_seen():
    model, X = make(ours, "GaussianHMM", "diag", 1), data("GaussianHMM", "diag", 1)
    before = model.score(X)
    model.means_[0] += 1
    assert model.score(X) < before


def test_a_state_with_no_rows_keeps_its_parameters():
    model = make(ours, "GaussianHMM", "full", 2, n_iter=3)
    model.transmat_ = np.array([[0.5, 0.5, 0], [0.5, 0.5, 0], [0.2, 0.3, 0.5]])
    means = model.means_.copy()
    X = data("GaussianHMM", "full", 2)
    assert np.isfinite(model.fit(X).score(X))
    assert_array_equal(model.means_[2], means[2])
    assert_array_equal(model.transmat_[2], [0.2, 0.3, 0.5])


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"implementation": "gpu"}, "implementation must be"),
        ({"algorithm": "beam"}, "algorithm must be"),
        ({"covariance_type": "banded"}, "covariance_type must be"),
        ({"params": "stx"}, "params takes letters"),
        ({"startprob_": [0.5, 0.1, 0.1]}, "sum to 1"),
        ({"means_": np.zeros((2, 1))}, "means_ must have shape"),
        ({"means_": np.full((3, 1), np.nan)}, "sensor.mean"),
    ],
)
def test_what_is_not_supported_is_an_error(change, message):
    model = make(ours, "GaussianHMM", "diag", 1)
    vars(model).update(change)
    with pytest.raises(ValueError, match=message):
        model.fit(data("GaussianHMM", "diag", 1))


@pytest.mark.parametrize(
    ("name", "X", "lengths", "message"),
    [
        ("GaussianHMM", [1.0, 2.0], None, "reshape"),
        ("GaussianHMM", [[1.0], [np.nan]], None, "NaN"),
        ("GaussianHMM", [[1.0], [np.inf]], None, "at index 1"),
        ("GaussianHMM", [[1.0, 2.0]], None, "2 columns"),
        ("GaussianHMM", [[1.0], [2.0]], [1, 2], "lengths"),
        ("PoissonHMM", [[1], [2], [0.5]], [2, 1], "at index 2"),
        ("CategoricalHMM", [[0], [7]], None, "at index 1"),
    ],
)
def test_bad_rows_are_refused(name, X, lengths, message):
    model = make(ours, name, "diag" * (name == "GaussianHMM"), 4 if name[0] == "C" else 1)
    with pytest.raises(ValueError, match=message):
        model.score(X, lengths)


def test_a_subclass_cannot_replace_what_is_never_called():
    with pytest.raises(TypeError, match="never call"):
        type("Own", (ours.GaussianHMM,), {"_compute_log_likelihood": None})


def test_a_start_that_is_replaced_gets_a_note():
    with pytest.warns(wonham.WonhamNote, match="transmat_ is set"):
        make(ours, "PoissonHMM", None, 1, init_params="t", n_iter=1).fit(
            data("PoissonHMM", None, 1)
        )
