format: 1
states: [low, high]
values: [1.0, 3.0]
rates:
  - [-1.0, 1.0]
  - [2.0, -2.0]
initial: stationary
sensor:
  kind: integrating
  reads: average
  sigma: 0.15
