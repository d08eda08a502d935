format: 1
states: [low, high]
values: [1, 3]
transitions: [[0.92, 0.08], [0.15, 0.85]]
sensor: {kind: poisson, sd: 1}
