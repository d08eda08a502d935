format: 1
states: [long, brief, open]
transitions: [[0.95, 0.05, 0], [0.2, 0.5, 0.3], [0, 0.15, 0.85]]
fixed: [transitions]
sensor: {kind: gaussian, mean: [1, 1, 3], sd: [0.5, 0.5, 0.7], classes: [shut, shut, open]}
