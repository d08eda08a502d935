"""What a user of pandas and hmmlearn would run in place of `wonham fit --states 3`.

Arguments: DATA, hmmlearn's implementation (log, its default, or scaling), and the log-likelihood
that it must reach. It stops by its own rule. Its own random transitions often end at a poor
maximum, so it is given sticky ones to start from.
"""

import sys

import numpy as np
import pandas as pd
from hmmlearn.hmm import GaussianHMM

readings = pd.read_csv(sys.argv[1])[["y"]].to_numpy()
model = GaussianHMM(
    3, "tied", implementation=sys.argv[2], init_params="mc", n_iter=1000, random_state=0
)
model.startprob_ = np.full(3, 1 / 3)
model.transmat_ = 0.1 + 0.7 * np.eye(3)
reached = model.fit(readings).monitor_.history[-1]
if reached < float(sys.argv[3]) - 0.1:
    sys.exit(f"hmmlearn ended at {reached}, short of {sys.argv[3]}")
