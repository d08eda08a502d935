format: 1
states: [low, high]
values: [1.0, 3.0]
transitions:
  - [0.92, 0.08]
  - [0.15, 0.85]
initial: stationary
sensor:
  kind: laplace
  scale: 0.4
