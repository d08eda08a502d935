format: 1
states: [low, high]
values: [1, 3]
rates: [[-1, 1], [2, -2]]
time_unit: h
sensor: {kind: gaussian, mean: [0.5, 2.5], sd: 0.5}
