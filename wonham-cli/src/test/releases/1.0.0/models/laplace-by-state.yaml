format: 1
states: [low, high]
values: [1, 3]
rates: [[-1, 1], [2, -2]]
sensor: {kind: laplace, mean: [0, 2], scale: [0.25, 0.5]}
