format: 1
states: [low, high]
values: [1, 3]
transitions: [[-1, 1], [2, -2]]
sensor: {kind: gaussian, sd: 1}
