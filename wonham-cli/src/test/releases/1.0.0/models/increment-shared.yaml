format: 1
states: [low, high]
values: [1, 3]
rates: [[-1, 1], [2, -2]]
sensor: {kind: integrating, reads: increment, sigma: 0.2}
