format: 1
states: [low, high]
values: [1, 3]
transitions: [[0.92, 0.08], [0.15, 0.85]]
sensor: {kind: categorical, symbols: [a, b], probabilities: [[0.5, 0.3], [0, 1]]}
