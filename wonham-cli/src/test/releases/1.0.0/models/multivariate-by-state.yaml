format: 1
states: [low, high]
values: [1, 3]
rates: [[-1, 1], [2, -2]]
sensor: {kind: multivariate-gaussian, mean: [[0, 1], [2, 3]], covariance: [[[0.5, 0.2], [0.2, 0.8]], [[0.9, -0.3], [-0.3, 0.4]]]}
