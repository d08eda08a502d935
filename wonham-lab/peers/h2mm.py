"""Fits three states to the colours of photon bursts with H2MM_C, and prints the log-likelihood.

The file has a header, and the columns burst, tick and detector.
"""

import os
import sys

import H2MM_C
import numpy as np

rows = np.loadtxt(sys.argv[1], delimiter=",", skiprows=1, dtype=np.int64)
cuts = np.flatnonzero(np.diff(rows[:, 0])) + 1
fit = H2MM_C.EM_H2MM_C(
    H2MM_C.factory_h2mm_model(3, int(rows[:, 2].max()) + 1),
    np.split(rows[:, 2].astype(np.uint8), cuts),
    np.split(rows[:, 1], cuts),
    num_cores=os.cpu_count(),
    print_func=None,
)
print(fit.loglik)
