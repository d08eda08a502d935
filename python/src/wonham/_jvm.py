"""The JVM in this process: its start, its jobs, and the memory that it shares with NumPy."""

import atexit
import ctypes
import faulthandler
import functools
import gc
import os
import sys
import threading
import time
from typing import Any

from numpy.typing import NDArray

from . import _runtime

_POLL_MILLISECONDS = 50
_BAR_AFTER_SECONDS = 0.5
_STOP_MILLISECONDS = 2000
_WRITABLE = 0x200
_MOST_BYTES = 2**31 - 1

_view = ctypes.PYFUNCTYPE(ctypes.py_object, ctypes.c_void_p, ctypes.c_ssize_t, ctypes.c_int)(
    ("PyMemoryView_FromMemory", ctypes.pythonapi)
)

_lock = threading.Lock()
_owner: int | None = None
_folder = ""

# Jobs that were interrupted and have yet to end, each with the arrays that it may still touch.
_abandoned: list[tuple[Any, object]] = []


def is_usable() -> bool:
    """Whether this process has a JVM of ours, or can start one.

    A fork copies none of a JVM's threads, and a process has room for only one JVM.
    """
    if _owner is not None:
        return _owner == os.getpid()
    return "jpype" not in sys.modules or not sys.modules["jpype"].isJVMStarted()


def has_moved() -> bool:
    """Whether the working folder is another than the JVM takes it for."""
    return _owner is not None and _folder != os.getcwd()


def _start() -> None:
    global _owner, _folder
    library = _runtime.library()
    _owner, _folder = os.getpid(), os.getcwd()
    import jpype
    import jpype.config

    # The JVM raises and handles SIGSEGV in its ordinary work.
    faulthandler.disable()
    # Nothing of Wonham's needs an orderly end, and waiting for one can hang.
    jpype.config.onexit = False
    callbacks = list(gc.callbacks)
    jpype.startJVM(
        "-Xrs",  # Signals are Python's.
        "-Xss8m",  # Less would put the JVM's guard pages within the stack of Python's main thread.
        "--enable-native-access=ALL-UNNAMED",
        f"--add-modules={_runtime.MODULE}",
        *_runtime.flags(),
        jvmpath=library,
        classpath=[],
        convertStrings=True,
        interrupt=False,
    )
    # JPype would run Java's collector from Python's, which is slow, and hangs in a forked child.
    gc.callbacks[:] = callbacks
    jpype.JClass("org.wonham.VectorModule").offer()
    atexit.register(_detach)
    if hasattr(os, "register_at_fork"):
        # A child must not call the JVM even to let go of an object.
        os.register_at_fork(after_in_child=gc.freeze)


def _detach() -> None:
    """Stops the thread by which JPype enters Python after each of Java's collections.

    It would abort the process if it did so while the interpreter was ending.
    """
    if _owner == os.getpid():
        sys.modules["jpype"].JClass("org.jpype.ref.JPypeReferenceQueue").getInstance().stop()


@functools.cache
def java(name: str) -> Any:
    """Returns a class by its name within org.wonham, and starts the JVM if need be."""
    with _lock:
        if _owner is None:
            _start()
    return sys.modules["jpype"].JClass(f"org.wonham.{name}")


def share(array: NDArray[Any]) -> Any:
    """Returns a Java buffer over a contiguous array, which the caller must keep alive.

    A buffer that owned the array would hold it until Java's next collection.
    """
    if array.nbytes > _MOST_BYTES:
        raise ValueError(
            "an array of over 2 GB cannot cross at once; split the data, or use files and output="
        )
    view = _view(array.__array_interface__["data"][0], array.nbytes, _WRITABLE)
    return sys.modules["jpype"].nio.convertToDirectBuffer(view)


def copy(array: NDArray[Any]) -> Any:
    """Returns a Java array of the same shape."""
    return sys.modules["jpype"].JArray.of(array)


def finish(job: Any, shared: object, *, brief: bool = False, progress: bool = False) -> None:
    """Runs a job to its end, and raises what it failed with.

    Python takes signals only between calls, so all but a brief job runs on a thread of its own.
    """
    if _abandoned:
        _abandoned[:] = [one for one in _abandoned if not one[0].waitFor(0)]
    if brief:
        job.run()
    else:
        try:
            job.start()
            _watch(job, progress)
        except BaseException:
            _abandoned.append((job, shared))
            job.cancel()
            job.waitFor(_STOP_MILLISECONDS)
            raise
    if job.failure() is not None:
        raise failure(job)


def failure(job: Any) -> Exception:
    """Returns what a job failed with, as the exception that Python has for it."""
    kinds = {"input": ValueError, "memory": MemoryError, "device": OSError}
    return kinds.get(job.failureKind(), RuntimeError)(job.failure())


def _watch(job: Any, progress: bool) -> None:
    began = time.monotonic()
    bar = None
    try:
        while not job.waitFor(_POLL_MILLISECONDS):
            if bar is None and progress and time.monotonic() - began > _BAR_AFTER_SECONDS:
                from tqdm import tqdm

                bar = tqdm(total=1, leave=False, bar_format="|{bar:20}| {elapsed} {desc}")
            if bar is not None:
                bar.n = float(job.fractionDone())
                bar.set_description_str(job.stage())
    finally:
        if bar is not None:
            bar.close()
