format: 1
chains:
  - {name: kettle, states: [idle, hot], values: [1, 9], transitions: [[0.95, 0.05], [0.2, 0.8]]}
  - {name: fridge, states: 2, values: [0, 3], transitions: [[0.9, 0.1], [0.12, 0.88]]}
fixed: [chains.kettle]
sensor: {kind: laplace, scale: 0.7}
