format: 1
states: [low, high]
values: [1.0, 3.0]
transitions:
  - [0.92, 0.08]
  - [0.15, 0.85]
initial: stationary
sensor:
  kind: multivariate-gaussian
  mean:
    - [0.0, 1.0]
    - [2.0, 3.0]
  covariance:
    - [0.6, 0.2]
    - [0.2, 0.8]
