format: 1
states: [low, high]
values: [1.0, 3.0]
rates:
  - [-1.0, 1.0]
  - [2.0, -2.0]
initial: stationary
sensor:
  kind: integrating
  reads: increment
  sigma: [0.12, 0.2]
