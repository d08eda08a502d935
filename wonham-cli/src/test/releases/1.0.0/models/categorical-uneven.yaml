format: 1
states: [low, high]
values: [1, 3]
rates: [[-1, 1], [2, -2]]
sensor: {kind: categorical, symbols: [ok, worn, bad], probabilities: [[0.85, 0.15, 0], [0.1, 0.2, 0.7]]}
