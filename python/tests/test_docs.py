"""The Python examples of the README and the manual, each page's as one program."""

import re
import shutil

import pytest


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_examples_run(root, page, script, tmp_path):
    blocks = re.findall(
        r"^```python\n(.*?)^```", (root / page).read_text(), re.DOTALL | re.MULTILINE
    )
    assert blocks
    shutil.copytree(root / "examples", tmp_path / "examples")
    process = script("\n".join(blocks))
    out, err = process.communicate(timeout=180)
    assert process.returncode == 0, err
    # A comment after print gives the start of what it prints.
    for expected in re.findall(r"^print\(.*\)  # (.*)$", "".join(blocks), re.MULTILINE):
        assert f"\n{expected}" in f"\n{out}"
