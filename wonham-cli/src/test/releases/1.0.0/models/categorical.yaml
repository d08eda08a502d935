format: 1
states: [low, high]
values: [1, 3]
transitions: [[0.92, 0.08], [0.15, 0.85]]
sensor: {kind: categorical, symbols: [ok, worn, bad], probabilities: [[0.8, 0.15, 0.05], [0.1, 0.2, 0.7]]}
