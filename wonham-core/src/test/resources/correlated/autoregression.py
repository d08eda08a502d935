"""Writes autoregression.csv with statsmodels' MarkovAutoregression.

The model has means (0, 1.5), noise of deviation 0.8 and correlations (0.7, -0.3). statsmodels
conditions on the first reading, so that row has no results.
Run: python3 autoregression.py > autoregression.csv
"""

import numpy as np
from statsmodels.tsa.regime_switching.markov_autoregression import MarkovAutoregression

rng = np.random.default_rng(1)
y = np.round(np.repeat(rng.integers(0, 2, 12) * 1.5, 5) + rng.normal(0, 0.7, 60), 3)
rho = np.array([0.7, -0.3])
model = MarkovAutoregression(y, k_regimes=2, order=1, switching_ar=True, switching_variance=True)
result = model.smooth(np.r_[0.9, 0.25, 0, 1.5, 0.8**2 * (1 - rho**2), rho])
print("reading,log_likelihood,filtered_1,smoothed_1")
print(y[0], "NaN", "NaN", "NaN", sep=",")
for row in zip(
    y[1:],
    np.cumsum(result.llf_obs),
    result.filtered_marginal_probabilities[:, 0],
    result.smoothed_marginal_probabilities[:, 0],
    strict=True,
):
    print(*row, sep=",")
