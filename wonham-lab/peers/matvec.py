"""Times NumPy's dense matrix-vector product: matvec.py SIZE ROUNDS.

Prints the median nanoseconds of the faster of xP and Px, then the BLAS libraries in use.
"""

import os
import statistics
import sys
import time
from collections.abc import Callable

import numpy as np


def median_nanos(product: Callable[[], object], rounds: int) -> float:
    times = []
    for _ in range(rounds + 1):
        start = time.perf_counter_ns()
        for _ in range(20):
            product()
        times.append((time.perf_counter_ns() - start) / 20)
    return statistics.median(times[1:])


def blas() -> str:
    """The library's own build report names what NumPy was linked to, not what it loaded."""
    try:
        with open("/proc/self/maps") as maps:
            paths = {line.split()[-1] for line in maps if "blas" in line}
    except OSError:
        return "unknown BLAS"
    return ", ".join(sorted({os.path.basename(path) for path in paths})) or "no BLAS"


size, rounds = int(sys.argv[1]), int(sys.argv[2])
random = np.random.default_rng(1)
matrix, vector, out = random.random((size, size)), random.random(size), np.empty(size)
print(
    min(
        median_nanos(lambda: np.dot(vector, matrix, out=out), rounds),
        median_nanos(lambda: np.dot(matrix, vector, out=out), rounds),
    )
)
print(blas())
