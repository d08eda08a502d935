format: 1
states: [low, high]
values: [1, 3]
rates: [[-1, 1], [2, -2]]
sensor: {kind: gaussian, sd: [0.3, 0.5], correlation: [0.6, -0.3]}
