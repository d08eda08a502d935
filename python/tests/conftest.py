import os
import subprocess
import sys
import textwrap
from pathlib import Path

import numpy as np
import pytest

import wonham

os.environ["MPLBACKEND"] = "Agg"


@pytest.fixture(scope="session")
def root():
    return Path(__file__).resolve().parents[2]


@pytest.fixture(scope="session")
def model():
    return wonham.Model(
        states=["shut", "open"],
        values=[0, 1],
        transitions=np.array([[0.95, 0.05], [0.1, 0.9]]),
        sensor={"kind": "gaussian", "sd": 0.3},
    )


@pytest.fixture(scope="session")
def y():
    random = np.random.default_rng(1)
    readings = np.cumsum(random.random(600) < 0.06) % 2 + random.normal(0, 0.3, 600)
    readings[[5, 300]] = np.nan
    readings.flags.writeable = False
    return readings


@pytest.fixture
def script(tmp_path):
    """Starts a program in a process of its own, with no Java on the PATH."""

    def start(source):
        path = tmp_path / "program.py"
        path.write_text(textwrap.dedent(source))
        return subprocess.Popen(
            [sys.executable, path],
            cwd=tmp_path,
            env={"PATH": "", "LANG": "C.UTF-8", "MPLBACKEND": "Agg", "HOME": str(tmp_path)},
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            text=True,
        )

    started = []
    yield lambda source: started.append(start(source)) or started[-1]
    for process in started:
        process.kill()
        process.communicate()
