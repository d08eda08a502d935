format: 1
states: 3
values: [-1, 1, 3]
transitions: [[0.9, 0.1, 0], [0.06, 0.86, 0.08], [0, 0.15, 0.85]]
initial: uniform
sensor: {kind: gaussian, sd: [0.3, 0.5, 0.7]}
