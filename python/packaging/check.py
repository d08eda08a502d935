"""Installs the package, from the jars that Maven has built, in target/venv, and runs pytest there.

Its arguments are pytest's.
"""

import os
import subprocess
import sys
import venv
from pathlib import Path

PACKAGE = Path(__file__).resolve().parents[1]
HOME = PACKAGE / "target/venv"
PYTHON = HOME / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def install(*arguments: str | Path) -> None:
    quietly = ("-q", "--disable-pip-version-check", "--no-compile")
    subprocess.run(
        [PYTHON, "-m", "pip", "install", *quietly, *arguments],
        env=os.environ | {"WONHAM_JARS": "built"},
        check=True,
    )


def main() -> int:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("the tests need Python 3.11 or later; name one with mvn -Dpython=PROGRAM")
    if not (PYTHON.exists() and any(PYTHON.parent.glob("pip*"))):
        venv.create(HOME, clear=True, with_pip=True, symlinks=os.name != "nt")
    install("-r", PACKAGE / "tests/requirements.txt")
    install("--no-build-isolation", "--no-deps", "--force-reinstall", PACKAGE.parent)
    return subprocess.call([PYTHON, "-m", "pytest", "-q", *sys.argv[1:]], cwd=PACKAGE.parent)


if __name__ == "__main__":
    sys.exit(main())
