"""Each command's job, beside the command that comes with the package."""

import html
import io
import json
import pickle
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import wonham


def command(*arguments):
    program = Path(sys.executable).with_name("wonham")
    done = subprocess.run(
        [program, *map(str, arguments)], env={"PATH": ""}, capture_output=True, encoding="utf-8"
    )
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout


def test_the_command_runs_on_vector_kernels_and_has_the_packages_version():
    lines = command("--version").splitlines()
    assert lines[0] == f"wonham {wonham.__version__}"
    assert lines[2] == f"kernels: {wonham.kernels()}"


def test_every_command_is_a_function():
    listed = command("--help").partition("Commands:")[2].partition("\n\n")[0].splitlines()
    names = {line.split()[0] for line in listed if line[:3].strip()}
    assert names - set(wonham.__all__) == {"completion"}


@pytest.mark.parametrize(
    ("name", "example", "options", "flags"),
    [
        ("filter", "fedfunds", {"changes": True}, ["--changes"]),
        ("smooth", "fedfunds", {"lag": 4}, ["--lag=4"]),
        ("decode", "fedfunds", {"dwells": True}, ["--dwells"]),
        ("forecast", "fedfunds", {"steps": 3.0}, ["--steps=3"]),
        ("bounds", "wear", {"rank": 1, "alarm": 3.5}, ["--rank=1", "--alarm=3.5"]),
    ],
)
def test_a_table_is_the_commands(root, name, example, options, flags):
    files = [root / "examples" / f"{example}.{ending}" for ending in ("yaml", "csv")]
    found = getattr(wonham, name)(*files, **options)
    expected = pd.read_csv(io.StringIO(command(name, *files, *flags, "--digits=17")))
    pd.testing.assert_frame_equal(
        pd.read_csv(io.StringIO(found.to_csv(index=False))), expected, check_dtype=False
    )


def test_the_score_is_statas(root):
    frame = pd.read_csv(root / "examples/fedfunds.csv", comment="#")
    score = wonham.score(root / "examples/fedfunds.yaml", frame)
    assert score == pytest.approx(-508.63592, abs=1e-4)


def test_a_fit_recovers_the_model_and_compares(model):
    rows = model.simulate(3000, seed=2)
    fit = wonham.fit(rows["y"].to_numpy(), states=range(1, 4))
    assert fit.comparison["states"].tolist() == [1, 2, 3]
    assert_allclose(fit.model["transitions"], model["transitions"], atol=0.03)
    sd = fit.estimates.loc["sensor.sd"]
    assert sd.lower < 0.3 < sd.upper
    assert fit.model.score(rows["y"]) == pytest.approx(fit.log_likelihood)
    assert "sensor.sd" in repr(fit) and "sensor.sd" in fit._repr_html_()
    richer = wonham.fit(rows, 2, value="y", sd="per-state")
    assert wonham.compare(fit, richer)["likelihood_ratio"]["degrees_of_freedom"] == 1
    assert pickle.loads(pickle.dumps(fit)).model == fit.model


def test_covariates_come_from_frames(model):
    truth = wonham.Model(model.to_dict(), effects={"sensor.mean": {"dose": 0.5}})
    doses = pd.DataFrame({"dose": np.repeat([0, 1, 2.0], 300)})
    rows = truth.simulate(covariates=doses, seed=1)
    fit = wonham.fit(rows, model=model, effect={"sensor.mean": ["dose"]}, value="y")
    slopes = fit.estimates.filter(like="dose", axis=0)["estimate"]
    assert_allclose(slopes, [0.5] * max(1, len(slopes)), atol=0.06)
    parts = np.split(rows["y"].to_numpy(), 3)
    conditions = pd.DataFrame({"sequence": [1, 2, 3], "dose": [0, 1, 2.0]})
    expected = truth.score([part for _, part in rows.groupby("dose")], value="y")
    assert truth.score(parts, conditions=conditions) == pytest.approx(expected)


def test_only_a_seed_repeats_a_simulation(model):
    assert not model.simulate(5).equals(model.simulate(5))
    assert model.simulate(5, seed=3).equals(model.simulate(5, seed=3))


def test_check_reduce_and_schema(model, root):
    assert_allclose(model.check()["stationary"], [2 / 3, 1 / 3], rtol=1e-14)
    wear = wonham.load(root / "examples/wear.yaml")
    reduced = wear.reduce(method="rank-1")
    means = wear.filter(root / "examples/wear.csv")["mean"]
    bounded = wear.bounds(root / "examples/wear.csv", reduced=reduced)
    assert means.between(bounded["mean_lower"], bounded["mean_upper"]).all()
    assert wonham.schema() == json.loads(command("schema"))


def test_a_checkpoint_resumes(model, y, tmp_path):
    halves = [model.filter(half, state=tmp_path / "state") for half in (y[:300], y[300:])]
    assert_array_equal(np.concatenate(halves), model.filter(y))


def test_a_model_reads_well_and_refuses_in_the_librarys_words(model):
    assert repr(model).startswith("Model of 2 states in discrete time, gaussian sensor\n  states:")
    assert wonham.Model(model.to_dict()) == model
    with pytest.raises(ValueError, match=r"^transitions.*sum"):
        wonham.Model(model.to_dict(), transitions=[[0.5, 0.1], [0.5, 0.5]])


def test_notes_are_warnings_from_the_callers_line(model, y):
    with pytest.warns(wonham.WonhamWarning, match="iteration|step") as caught:
        fit = wonham.fit(y, 2, max_iterations=1, restarts=1)
    assert caught[0].filename == __file__
    assert not fit.converged


@pytest.fixture(scope="module")
def analysis(y):
    name = "</iframe><script>alert(1)</script>"
    frame = pd.DataFrame({"t": np.arange(600) / 10, name: y, "other": 1})
    return wonham.analyze(frame, time="t", value=name)


def test_an_analysis_shows_its_report_and_saves(analysis, model, y, tmp_path):
    assert repr(analysis).startswith("2 states")
    inline = analysis._repr_html_()
    assert inline.count("<") == 2
    assert html.unescape(inline.partition('srcdoc="')[2].rpartition('"')[0]) == analysis.html
    assert "the Python package" in analysis.html
    again = pickle.loads(pickle.dumps(analysis))
    assert again.save(tmp_path / "out").read_text() == analysis.html
    assert_array_equal(
        pd.read_csv(tmp_path / "out/states.csv")["state"], again.states["state"].astype(int)
    )
    assert again.dwells["rows"].sum() == 600


@pytest.mark.filterwarnings("ignore::wonham.WonhamWarning")
def test_an_analysis_with_rates_by_the_row_needs_no_step():
    random = np.random.default_rng(0)
    raw = np.cumsum(random.random(3000) < 0.03) % 2 + random.normal(0, 0.15, 3000)
    y = np.convolve(raw, [0.3, 0.5, 0.2], "valid")
    analysis = wonham.analyze(y)
    assert "rates" in analysis.model
    assert_array_equal(analysis.states, analysis.model.decode(y, dt=1))


def test_an_analysis_never_replaces_its_data(y, tmp_path):
    np.savetxt(tmp_path / "states.csv", y)
    with pytest.raises(ValueError, match="would replace"):
        wonham.analyze(tmp_path / "states.csv", states=2, output=tmp_path)
    assert_allclose(np.loadtxt(tmp_path / "states.csv"), y)


def test_plots_draw_the_data_and_the_model(analysis, y):
    readings, path = analysis.plot_trace().lines
    assert_allclose(readings.get_xydata(), np.column_stack([np.arange(600) / 10, y]))
    assert_allclose(path.get_ydata(), analysis.states["value"])
    dwells = analysis.plot_dwells()
    counts = [bars.get_data().values.sum() for bars in dwells.patches]
    assert sum(counts) == len(analysis.dwells) - 2
    assert_allclose([line.get_ydata().sum() for line in dwells.lines], counts, rtol=0.25)
    quantiles = analysis.plot_residuals()[0].lines[1].get_xydata()
    assert np.corrcoef(quantiles.T)[0, 1] > 0.99
    assert np.nanstd(analysis.model.residuals(y)) == pytest.approx(1, abs=0.05)
