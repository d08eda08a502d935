format: 1
states: [low, high]
values: [1.0, 3.0]
transitions:
  - [0.92, 0.08]
  - [0.15, 0.85]
initial: stationary
sensor:
  kind: gaussian
  sd: 0.4
  correlation: 0.6
