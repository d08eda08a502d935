"""The ``wonham`` command, on the Java runtime that comes with the package."""

import os
import sys

from . import _runtime


def main() -> None:
    """Runs the command in place of this process."""
    flags = [*_runtime.FOR_A_COMMAND, *_runtime.flags()]
    if sys.stderr is not None and sys.stderr.isatty():
        flags.append("-Dwonham.terminal=true")
    # In the C locale Java 17 mangles every argument and file name that is not ASCII.
    locale = os.environ.get("LC_ALL") or os.environ.get("LC_CTYPE") or os.environ.get("LANG")
    if locale in (None, "", "C", "POSIX"):
        os.environ["LC_ALL"] = "C.UTF-8"
    command = [_runtime.java(), *flags, "-m", _runtime.COMMAND, *sys.argv[1:]]
    if os.name == "nt":
        import subprocess

        sys.exit(subprocess.call(command))
    os.execv(command[0], command)


if __name__ == "__main__":
    main()
