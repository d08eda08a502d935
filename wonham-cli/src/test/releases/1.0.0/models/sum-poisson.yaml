format: 1
chains:
  - {name: kettle, states: [idle, hot], values: [1, 9], rates: [[-0.7, 0.7], [2, -2]]}
  - {name: fridge, states: 2, values: [0, 3], rates: [[-0.6, 0.6], [0.5, -0.5]]}
sensor: {kind: poisson}
