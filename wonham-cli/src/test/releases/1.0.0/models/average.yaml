format: 1
states: [low, high]
values: [1, 3]
rates: [[-1, 1], [2, -2]]
sensor: {kind: integrating, reads: average, sigma: 0.15}
