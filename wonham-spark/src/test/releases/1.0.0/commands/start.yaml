states: [low, high]
transitions: [[0.8, 0.2], [0.3, 0.7]]
sensor: {kind: gaussian, mean: [0.1, 0.9], sd: 0.3}
