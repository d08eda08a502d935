format: 1
states: [long, brief, open]
transitions: [[0.95, 0.05, 0], [0.2, 0.5, 0.3], [0, 0.15, 0.85]]
fixed: [transitions]
sensor: {kind: poisson, mean: [2, 2, 8], classes: [shut, shut, open]}
