"""The library's notes and warnings, as Python's."""

import os
import sys
import warnings
from collections.abc import Iterable
from types import FrameType

_PACKAGE = os.path.dirname(__file__) + os.sep


class WonhamWarning(UserWarning):
    """A doubt about a result, such as a fit that did not converge."""


class WonhamNote(WonhamWarning):
    """A choice that Wonham made, or a finding that is worth knowing."""


def show(notes: Iterable[str], doubts: Iterable[str] = ()) -> None:
    """Warns from the line that called the package."""
    level = 1
    frame: FrameType | None = sys._getframe()
    while frame is not None and frame.f_code.co_filename.startswith(_PACKAGE):
        level, frame = level + 1, frame.f_back
    for note in notes:
        warnings.warn(note, WonhamNote, stacklevel=level)
    for doubt in doubts:
        warnings.warn(doubt, WonhamWarning, stacklevel=level)
