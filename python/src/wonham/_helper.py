"""A process that runs the engine for one that cannot have a JVM, such as a forked worker."""

import functools
import os
import pickle
import sys
import threading
from collections.abc import Callable
from typing import Any, ParamSpec, TypeVar

from . import _jvm

P = ParamSpec("P")
R = TypeVar("R")

# By the id of the process that they serve, since a fork inherits both.
_helpers: dict[int, Any] = {}
_locks: dict[int, threading.Lock] = {}


def portable(function: Callable[P, R]) -> Callable[P, R]:
    """Marks a function that calls Java. Its arguments and its result must pickle."""

    @functools.wraps(function)
    def call(*args: P.args, **kwargs: P.kwargs) -> R:
        if _jvm.is_usable():
            return function(*args, **kwargs)
        with _locks.setdefault(os.getpid(), threading.Lock()):
            failure, result = _ask((os.getcwd(), call, args, kwargs))
        if failure is not None:
            raise failure
        return result  # type: ignore[no-any-return]

    return call


def _ask(request: object) -> Any:
    import subprocess

    helper = _helpers.pop(os.getpid(), None) or subprocess.Popen(
        [sys.executable, "-P", "-c", f"import {__name__} as helper; helper.serve()"],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        env={**os.environ, "PYTHONPATH": os.pathsep.join(filter(None, sys.path))},
        start_new_session=True,
    )
    assert helper.stdin is not None and helper.stdout is not None
    try:
        pickle.dump(request, helper.stdin, pickle.HIGHEST_PROTOCOL)
        helper.stdin.flush()
        answer = pickle.load(helper.stdout)
    except BaseException as failure:
        helper.kill()
        helper.wait()
        if isinstance(failure, EOFError | OSError | pickle.UnpicklingError):
            raise RuntimeError(
                "this process cannot run a JVM, and the one that ran it in its place has ended;"
                " start workers with multiprocessing.get_context('spawn')"
            ) from None
        raise
    _helpers[os.getpid()] = helper
    return answer


def serve() -> None:
    """Answers requests on the standard streams, and ends with the process that sends them."""
    import queue

    requests: queue.SimpleQueue[Any] = queue.SimpleQueue()

    def listen() -> None:
        try:
            while True:
                requests.put(pickle.load(sys.stdin.buffer))
        except EOFError:
            pass
        except BaseException:
            sys.excepthook(*sys.exc_info())
        os._exit(0)

    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    threading.Thread(target=listen, daemon=True).start()
    while True:
        folder, function, args, kwargs = requests.get()
        answer: tuple[Exception | None, object]
        try:
            os.chdir(folder)
            answer = None, function(*args, **kwargs)
        except Exception as failure:
            answer = failure, None
        pickle.dump(answer, answers, pickle.HIGHEST_PROTOCOL)
        answers.flush()
