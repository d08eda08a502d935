"""Results come in the form of the data, and are the same in all."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import wonham


def by_hand(y):
    """The forward-backward recursion for the `model` fixture."""
    moves = np.array([[0.95, 0.05], [0.1, 0.9]])
    z = (y[:, None] - [0, 1]) / 0.3
    densities = np.nan_to_num(np.exp(-(z**2) / 2) / (0.3 * np.sqrt(2 * np.pi)), nan=1)
    filtered, belief, total = [], np.array([2 / 3, 1 / 3]), 0
    for row in densities:
        total += np.log(belief @ row)
        filtered.append(belief * row / (belief @ row))
        belief = filtered[-1] @ moves
    smoothed = [filtered[-1]]
    for row in filtered[-2::-1]:
        smoothed.append(row * (moves @ (smoothed[-1] / (row @ moves))))
    return total, np.array(filtered), np.array(smoothed[::-1])


@pytest.mark.parametrize("form", [np.asarray, list, np.ma.masked_invalid, lambda y: y[:, None]])
def test_arrays_give_arrays(model, y, form):
    total, filtered, smoothed = by_hand(y)
    assert model.score(form(y)) == pytest.approx(total, abs=1e-9)
    assert_allclose(model.filter(form(y)), filtered, atol=1e-12)
    assert_allclose(model.smooth(form(y)), smoothed, atol=1e-12)
    path = model.decode(form(y))
    assert path.dtype == np.int64
    assert np.mean(path == smoothed.argmax(axis=1)) > 0.98


@pytest.mark.parametrize("options", [{}, {"threads": 1}])
def test_a_list_gives_a_list(model, y, options):
    parts = [y[:100], y[100:101], y[:100:-2]]
    for found, part in zip(model.smooth(parts, **options), parts, strict=True):
        assert_allclose(found, by_hand(part)[2], atol=1e-12)
    assert_allclose(model.score(parts, by_sequence=True), [by_hand(part)[0] for part in parts])
    frames = model.decode([pd.Series(part, range(7, 7 + len(part))) for part in parts])
    for found, path in zip(frames, model.decode(parts, **options), strict=True):
        assert found.index[0] == 7
        assert found["state"].tolist() == [model.states[state] for state in path]


@pytest.mark.parametrize(
    "index",
    [
        pd.date_range("2024-03-30", periods=600, freq="h", tz="Europe/Paris", name="when"),
        pd.period_range("1950Q1", periods=600, freq="Q"),
        pd.to_timedelta(np.arange(600), "ms"),
        pd.Index(np.arange(600) * 0.5),
        pd.Index(np.arange(600)[::-1]),
        pd.Index([f"row {k}" for k in range(600)]),
    ],
)
def test_a_series_keeps_its_index(model, y, index):
    beliefs = model.smooth(pd.Series(y, index, dtype="Float64"))
    assert beliefs.index.equals(index)
    assert list(beliefs) == ["time", "p_shut", "p_open", "mean", "map", "median"]
    assert_allclose(beliefs[["p_shut", "p_open"]], by_hand(y)[2], atol=1e-12)


@pytest.mark.parametrize(
    "index",
    [
        pd.date_range("2024-03-30", periods=12, freq="h", tz="Europe/Paris"),
        pd.date_range("2024-01-01", periods=12, freq="MS"),
        pd.period_range("1950Q1", periods=12, freq="Q"),
        pd.to_timedelta(np.arange(12), "s"),
    ],
)
def test_a_forecast_goes_on_from_the_index(model, y, index):
    ahead = model.forecast(pd.Series(y[:10], index[:10]), 2)
    assert ahead["time"].tolist() == index[10:].tolist()


@pytest.mark.parametrize("command", ["filter", "smooth", "decode"])
def test_shuffled_rows_of_several_ids_get_their_own_results(model, y, command):
    frame = pd.DataFrame({"cell": np.arange(600) // 200, "t": np.arange(600) % 200, "y": y})
    expected = pd.concat([getattr(model, command)(part) for _, part in frame.groupby("cell").y])
    shuffled = frame.sample(frac=1, random_state=1)
    with pytest.warns(wonham.WonhamNote, match="sorted"):
        found = getattr(model, command)(shuffled, id="cell")
    assert found.index.equals(shuffled.index)
    assert_array_equal(found[["cell", "time"]], shuffled[["cell", "t"]])
    pd.testing.assert_frame_equal(found.iloc[:, 2:].sort_index(), expected.iloc[:, 1:])


def test_dates_give_rates_their_intervals(y):
    keys = {"values": [0, 1], "rates": [[-1, 1], [2, -2]], "time_unit": "h"}
    model = wonham.Model(keys, sensor={"kind": "gaussian", "sd": 0.3})
    hours = np.cumsum(np.random.default_rng(2).integers(1, 90, 600)) / 64
    dates = pd.Timestamp("2024-10-26", tz="Europe/Paris") + pd.to_timedelta(hours, "h")
    expected = model.score(y, time=hours)
    assert expected != pytest.approx(model.score(y, dt=0.7))
    assert model.score(pd.Series(y, dates)) == pytest.approx(expected, abs=1e-8)
    days = pd.date_range("2024", periods=1200)[::2]
    assert model.score(pd.Series(y, days.date, name="time")) == pytest.approx(model.score(y, dt=48))
    frame = pd.DataFrame({"a": y, "noise": 1.0, "at": dates})
    assert model.score(frame, time="at", value="a") == pytest.approx(expected, abs=1e-8)
    assert model.score(y, dt=0.7) == pytest.approx(model.score(y, time=0.7 * np.arange(600)))


@pytest.mark.parametrize("labels", [None, [0, 1], ["2", "1"], ["", "1.5"]])
def test_numbers_are_labels_of_columns(model, y, labels):
    table = np.column_stack([np.arange(600), y])
    data, (time, value) = pd.DataFrame(table, columns=labels) if labels else table, labels or (0, 1)
    assert model.score(data, value=value, time=False) == pytest.approx(model.score(y))
    assert model.score(data, time=time) == pytest.approx(model.score(y))
    with pytest.raises(ValueError, match="not one of the columns"):
        model.score(data, value=2)


def test_symbols_are_matched_by_name():
    model = wonham.Model(
        transitions=[[0.5, 0.5], [0.5, 0.5]],
        sensor={"kind": "categorical", "symbols": ["2", "é"], "probabilities": [[0.1, 0.9]] * 2},
    )
    for symbols in (["é", None, "2"], pd.Series(["é", None, "2"], dtype="category")):
        assert model.score(symbols) == pytest.approx(np.log(0.9 * 0.1))
    assert model.score(np.array([2, 2])) == pytest.approx(np.log(0.01))


def test_dwells_and_samples(model, y):
    path = model.decode(y)
    dwells = model.decode(y, dwells=True)
    assert_array_equal(np.repeat(dwells["state"] == "open", dwells["rows"]), path)
    dated = model.decode(pd.Series(y, pd.date_range("2024", periods=600)), dwells=True)
    assert dated["start"][1] == pd.Timestamp("2024") + pd.Timedelta(days=dwells["rows"][0])
    drawn = model.decode(y, samples=200, seed=3)
    assert_allclose(drawn.mean(axis=0), by_hand(y)[2][:, 1], atol=0.15)


def test_paths_follow_the_working_folder(model, y, tmp_path, monkeypatch):
    expected = model.score(y)
    monkeypatch.chdir(tmp_path)
    pd.DataFrame({"t": np.arange(600) + 10**18 + 1, "y": y}).to_csv("é.csv", index=False)
    model.save("model.json")
    assert wonham.score("model.json", "é.csv") == pytest.approx(expected)
    assert model.decode(tmp_path / "é.csv")["time"][0] == 10**18 + 1
    assert model.smooth(y, output="beliefs.parquet") is None
    assert len(model.decode("beliefs.parquet", value="mean")) == 600


@pytest.mark.parametrize(
    ("data", "options", "message"),
    [
        (np.array([]), {}, "at least one reading"),
        (np.zeros((2, 2, 2)), {}, "shape"),
        (np.zeros((5, 2)), {}, "column"),
        (np.array([0, np.inf]), {}, "at index 1"),
        (pd.Series([0, "high"]), {}, "row 2"),
        (np.array([1j]), {}, "complex"),
        (pd.DataFrame({"a": [1], "b": [1], "c": [1]}), {}, "--value"),
        (np.zeros(3), {"time": [1, 2]}, "a value for each row"),
        (np.zeros(3), {"lga": 2}, "Unknown option"),
        (np.zeros(3), {"lga": None}, "Unknown option"),
        (np.zeros(3), {"digits": 3}, "output="),
        (np.zeros(3), {"dt": -1}, "--dt"),
        ("absent.csv", {}, "no such file"),
        (None, {}, "shape"),
    ],
)
def test_bad_input_is_a_plain_value_error(model, data, options, message):
    with pytest.raises(ValueError, match=message) as caught:
        model.smooth(data, **options)
    assert type(caught.value) is ValueError
    assert caught.value.__context__ is None or caught.value.__suppress_context__
    assert "java." not in str(caught.value)
